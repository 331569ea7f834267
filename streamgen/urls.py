"""Checking URLs, and sending the passwords in them without ever showing one."""

import os
import re
from base64 import b64encode
from urllib.parse import unquote_to_bytes, urlsplit

from streamgen.errors import InputError

_SCHEME = r"[A-Za-z][A-Za-z0-9+.-]*://"
_CREDENTIALS = re.compile(rf"(?P<scheme>{_SCHEME})?+(?P<credentials>[^/]*|[^:]*:.*)@", re.DOTALL)
"""The last @ ends a password, which may therefore hold another without an escape."""


def is_http_url(url: str) -> bool:
    """Tell whether a URL is for http or https, with a well-formed host and port."""
    try:
        parts = urlsplit(url)
        is_host = bool(re.fullmatch(rb"[\w.:%-]+", (parts.hostname or "").encode("idna")))
        return parts.scheme in ("http", "https") and is_host and parts.port != 0
    except ValueError:
        return False


def split_credentials(url: str) -> tuple[str, str | None]:
    """Return the URL without its credentials, and the `Authorization` header for them.

    >>> split_credentials("http://me:p@ss@localhost:8765/")
    ('http://localhost:8765/', 'Basic bWU6cEBzcw==')

    Raises:
        InputError: It is unclear where the password ends. The message does not quote it.
    """
    found = _CREDENTIALS.match(url)
    if not found:
        return url, None
    if "/" in found["credentials"]:
        raise InputError("write a / in the password as %2F, and an @ in the path as %40")
    return (found["scheme"] or "") + url[found.end() :], basic_authorisation(found["credentials"])


def basic_authorisation(credentials: str) -> str | None:
    """Encode the header's value for `USER:PASSWORD`, in which `%40` and the like are escapes."""
    if not credentials:
        return None
    user, _, password = os.fsencode(credentials).partition(b":")
    return f"Basic {b64encode(unquote_to_bytes(user) + b':' + unquote_to_bytes(password)).decode()}"


def masked(text: str) -> str:
    """Hide the credentials in what a user gave as an address, however malformed it is.

    >>> masked("--url=htp://me:open sesame@localhost")
    '--url=htp://***@localhost'
    """
    if ":" not in text.rpartition("@")[0]:
        return text
    return re.sub(rf"^((?:--[\w-]+=)?(?:{_SCHEME})?).*@", r"\1***@", text, flags=re.DOTALL)
