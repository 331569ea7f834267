"""Which proxy the environment names for an address, read much as curl reads it.

aiohttp's `trust_env` would also send the site the credentials in `.netrc`.
"""

import os
import re
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import NamedTuple

from yarl import URL

from streamgen.oeis.replies import UnavailableError
from streamgen.urls import basic_authorisation

_HOST_AND_PORT = re.compile(r"(?P<host>\[[0-9A-Fa-f:.]+\]|[\w.-]+)(?::(?P<port>[0-9]{1,5}))?")


class ProxyError(UnavailableError):
    """A variable names no proxy that can be used. The message never quotes its value."""


class Proxy(NamedTuple):
    url: URL
    """Without the credentials, so that no message can show them."""
    headers: dict[str, str]


def proxy_for(url: URL) -> Proxy | None:
    """The proxy for a request, or None if it goes direct.

    Raises:
        ProxyError: Going direct instead could be just what the user meant to prevent.
    """
    host = (url.raw_host or "").rstrip(".")
    setting = _variable(f"{url.scheme}_proxy") or _variable("all_proxy")
    if not setting or _is_this_machine(host):
        return None
    _, exemptions = _variable("no_proxy") or ("", "")
    if any(_exempts(rule, host, url.port) for rule in re.findall(r"[^\s,;]+", exemptions.lower())):
        return None
    return _parse(*setting)


def _variable(name: str) -> tuple[str, str] | None:
    """The name as it is spelt, and the value. Lower case comes first, and empty counts as unset."""
    spellings = sorted((each for each in os.environ if each.lower() == name), reverse=True)
    return next(((each, text) for each in spellings if (text := os.environ[each].strip())), None)


def _parse(variable: str, text: str) -> Proxy:
    prefix = re.match(r"([A-Za-z][A-Za-z0-9]*)://", text)
    scheme = prefix[1].lower() if prefix else "http"
    # The last @ ends the password, which may therefore hold any character without an escape.
    credentials, _, address = text[prefix.end() if prefix else 0 :].rpartition("@")
    place = _HOST_AND_PORT.fullmatch(address.partition("/")[0])
    if scheme.startswith("socks"):
        raise ProxyError(f"{variable} names a SOCKS proxy, and only HTTP proxies can be used")
    if place and scheme in ("http", "https"):
        with suppress(ValueError):
            url = URL(f"{scheme}://{place[0]}")
            if url.port and place["host"].encode("idna"):
                header = basic_authorisation(credentials)
                return Proxy(url, {"Proxy-Authorization": header} if header else {})
    raise ProxyError(f"{variable} is not of the form [http://][USER:PASSWORD@]HOST[:PORT]")


def _is_this_machine(host: str) -> bool:
    """A proxy would take such an address for its own."""
    if address := _address(host):
        return address.is_loopback or address.is_unspecified
    return f".{host}".endswith(".localhost")


def _exempts(rule: str, host: str, port: int | None) -> bool:
    """A rule is `*`, a network, or an address or domain with an optional port."""
    if rule == "*":
        return True
    if parts := re.fullmatch(r"(\[.*\]|[^:]*):([0-9]{1,5})", rule):
        return int(parts[2]) == port and _exempts(parts[1], host, port)
    if address := _address(host):
        with suppress(ValueError):
            return address in ip_network(rule.strip("[]"), strict=False)
        return False
    return f".{host}".endswith(f".{rule.lstrip('*').strip('.')}")


def _address(host: str) -> IPv4Address | IPv6Address | None:
    with suppress(ValueError):
        address = ip_address(host)
        return (isinstance(address, IPv6Address) and address.ipv4_mapped) or address
    return None
