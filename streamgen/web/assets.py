"""The page's own files, under addresses that let a browser keep them.

The page is asked for on every navigation. It names its scripts and styles by a hash of all the
files, as in `/static/3f9a…/main.js`, and their relative imports inherit that hash. So a browser
asks for each file once, and after an upgrade it can have neither stale files nor a mixture.
"""

import html
import json
import mimetypes
import os
import re
from hashlib import blake2b
from pathlib import Path

from aiohttp import web

_PAGE, _MAIN = "index.html", "main.js"
_FOR_EVER = "max-age=31536000, immutable"
_IMPORT = re.compile(rb'^import [^;]*"\./([\w.]+)";', re.MULTILINE)
_TYPES = {".js": "text/javascript"}
"""A browser refuses a module of another type, and some systems' tables give one."""


class Assets:
    """The files of a folder, in memory. They are read again when any of them has changed."""

    def __init__(self, folder: Path, data: object = None) -> None:
        """The page carries `data` as JSON, which spares its scripts a request."""
        self._folder = folder
        self._data = json.dumps(data).replace("<", "\\u003c")
        self._stamps: list[tuple[str, int, int, int]] = []
        self._files: dict[str, bytes] = {}
        self._pages: dict[str, str] = {}
        """The page for each view that was asked for."""
        self._version = ""

    def page(self, view: str, request: str | None = None) -> web.Response:
        """Give the page. It has a browser fetch the request and the view's modules in one round."""
        self._refresh()
        if view not in self._pages:
            self._pages[view] = self._page_for(view)
        text = self._pages[view]
        if request:
            early = f'<link rel="preload" as="fetch" crossorigin href="{html.escape(request)}">'
            text = text.replace("<title>", f"{early}\n  <title>")
        return web.Response(text=text, content_type="text/html")

    async def file(self, request: web.Request) -> web.Response:
        """Give a file of the current version. One that is asked for by that may be kept."""
        name, version = request.match_info["name"], request.match_info.get("version")
        if version != self._version:
            self._refresh()
        if name not in self._files or version not in (None, self._version):
            raise web.HTTPNotFound
        kind = _TYPES.get(Path(name).suffix) or mimetypes.guess_type(name)[0]
        headers = {"Cache-Control": _FOR_EVER} if version else {}
        return web.Response(body=self._files[name], content_type=kind, headers=headers)

    def _page_for(self, view: str) -> str:
        needed = [_MAIN, view]
        for name in needed:
            imported = map(bytes.decode, _IMPORT.findall(self._files[name]))
            needed += [each for each in imported if each not in needed]
        head = "".join(f'  <link rel="modulepreload" href="/static/{name}">\n' for name in needed)
        head += f'  <script id="data" type="application/json">{self._data}</script>\n'
        text = self._files[_PAGE].decode().replace("</head>", f"{head}</head>")
        return text.replace('="/static/', f'="/static/{self._version}/')

    def _refresh(self) -> None:
        with os.scandir(self._folder) as entries:
            found = [(each.name, each.stat()) for each in entries if each.is_file()]
        stamps = sorted((name, s.st_ino, s.st_size, s.st_ctime_ns) for name, s in found)
        if stamps != self._stamps:
            files = {name: (self._folder / name).read_bytes() for name, *_ in stamps}
            self._version = blake2b(repr(files).encode(), digest_size=8).hexdigest()
            self._stamps, self._files, self._pages = stamps, files, {}
