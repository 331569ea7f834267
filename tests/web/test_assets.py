"""A browser may keep the page's files, and never has stale ones."""

import asyncio
import re

import pytest
from aiohttp import web
from aiohttp.test_utils import make_mocked_request

from streamgen.web.assets import Assets


def addresses(assets):
    text = assets.page("view.js").text
    found = re.findall(r'="/static/(\w+)/([\w.]+)"', text)
    return {name: {"version": version, "name": name} for version, name in found}


def fetch(assets, address):
    return asyncio.run(assets.file(make_mocked_request("GET", "/", match_info=address)))


def test_a_change_to_one_file_moves_them_all(tmp_path):
    (tmp_path / "index.html").write_text('<head><script src="/static/main.js"></script></head>')
    (tmp_path / "main.js").write_text('import "./other.js";')
    (tmp_path / "other.js").write_text("old")
    (tmp_path / "view.js").write_text("")
    (tmp_path / "unused.js").write_text("")
    assets = Assets(tmp_path)
    old = addresses(assets)
    assert set(old) == {"main.js", "other.js", "view.js"} and addresses(Assets(tmp_path)) == old
    kept = fetch(assets, old["other.js"])
    assert (kept.body, kept.content_type) == (b"old", "text/javascript")
    assert "immutable" in kept.headers["Cache-Control"]
    assert "Cache-Control" not in fetch(assets, {"name": "other.js"}).headers

    (tmp_path / "other.js").write_text("newer")
    new = addresses(assets)
    assert new["main.js"] != old["main.js"]
    for daemon in assets, Assets(tmp_path):
        assert fetch(daemon, new["other.js"]).body == b"newer"
        with pytest.raises(web.HTTPNotFound):
            fetch(daemon, old["other.js"])
