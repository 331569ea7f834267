"""Who may ask: the Host, Origin and token checks, and the headers that confine the page.

Any web site can make its visitors' browsers call a loopback port. Such a call carries the site's
Origin, or, if the site has pointed its own name at loopback, that name as Host.
"""

import hmac
import ipaddress
import re
import socket
from collections.abc import Iterable
from dataclasses import dataclass, field

from aiohttp import web

from streamgen.web.replies import RefusedError

SECURITY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'self'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}

_AUTHORITY = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+))(?::[0-9]{1,5})?")


@dataclass(frozen=True, slots=True)
class WebOptions:
    """Where the server listens, and whom it trusts."""

    host: str = "127.0.0.1"
    port: int = 0
    token: str | None = field(default=None, repr=False)
    allowed_hosts: frozenset[str] = frozenset()
    """Further names, in lower case, under which clients may reach the server."""


class Guard:
    def __init__(self, options: WebOptions, addresses: Iterable[str]) -> None:
        """`addresses` are those that the server is bound to."""
        self.is_local = all(ipaddress.ip_address(address).is_loopback for address in addresses)
        self._options = options
        self._names = {"localhost", options.host, *options.allowed_hosts}
        if not self.is_local:
            self._names.add(socket.gethostname().lower())

    @property
    def why_counting_is_off(self) -> str | None:
        """Without a token, only this machine's users may count. A proxy's clients look the same."""
        if self._options.token is not None or (self.is_local and not self._options.allowed_hosts):
            return None
        where = "with --allow-host" if self.is_local else "beyond loopback"
        return f"counting on request is off: {where} it needs `serve --token`, and none was set"

    def check(self, request: web.Request) -> None:
        authority = request.headers.get("Host", "localhost").lower()
        if not self._is_ours(_host_of(authority)):
            raise RefusedError(
                403, f"this server is not {authority[:80]!r}; `serve --allow-host` adds a name"
            )
        origin = request.headers.get("Origin")
        if origin is not None:
            scheme, _, source = origin.lower().partition("://")
            is_trusted = source == authority or _host_of(source) in self._options.allowed_hosts
            if scheme not in ("http", "https") or not is_trusted:
                raise RefusedError(403, f"requests from the origin {origin[:80]!r} are refused")

    def check_token(self, request: web.Request) -> None:
        if reason := self.why_counting_is_off:
            raise RefusedError(403, reason)
        if (token := self._options.token) is None:
            return
        scheme, _, given = request.headers.get("Authorization", "").partition(" ")
        offered = given.strip().encode(errors="replace")
        if scheme.lower() != "bearer" or not hmac.compare_digest(offered, token.encode()):
            raise RefusedError(
                401,
                "counting needs the daemon's token, as `Authorization: Bearer TOKEN`",
                {"WWW-Authenticate": "Bearer"},
            )

    def _is_ours(self, host: str) -> bool:
        try:
            # An address, unlike a name, cannot be pointed at us by someone else.
            return (
                ipaddress.ip_address(host).is_loopback or not self.is_local or host in self._names
            )
        except ValueError:
            return host in self._names


def _host_of(authority: str) -> str:
    """Return the name or address without its port, or an empty string if it is malformed."""
    parts = _AUTHORITY.fullmatch(authority)
    return (parts[1] or parts[2]).removesuffix(".") if parts else ""
