"""Choosing the proxy for a request from the environment.

aiohttp's `trust_env` would send the site the credentials in `.netrc`, and ignores `all_proxy`.
"""

import os
import re
from contextlib import suppress
from ipaddress import ip_address, ip_network
from typing import NamedTuple
from urllib import request

from yarl import URL

from streamgen.oeis.replies import UnavailableError
from streamgen.urls import basic_authorisation, is_http_url

_THIS_MACHINE = ("localhost", "127.0.0.0/8", "::1", "::ffff:127.0.0.0/104", "0.0.0.0", "::")
"""These are always reached directly, since a proxy would take them for its own addresses."""


class ProxyError(UnavailableError):
    """A variable names no proxy that can be used. The message never quotes its value."""


class Proxy(NamedTuple):
    url: URL
    """It has no credentials, so that no message can show them."""
    headers: dict[str, str]


def proxy_for(url: URL) -> Proxy | None:
    """Return the proxy for a request, or None if it goes direct.

    Raises:
        ProxyError: The proxy is unusable. Going direct could be what the user meant to prevent.
    """
    proxies = request.getproxies_environment()
    key = url.scheme if url.scheme in proxies else "all"
    rules = *_THIS_MACHINE, *re.findall(r"[^\s,;]+", proxies.get("no", ""))
    if key not in proxies or any(_exempts(rule, url) for rule in rules):
        return None
    text = proxies[key].strip()
    scheme, _, rest = (text if "://" in text else f"http://{text}").partition("://")
    # The last @ ends the password, which may therefore hold any character without an escape.
    credentials, _, host = rest.rpartition("@")
    with suppress(ValueError):
        if is_http_url(address := f"{scheme}://{host}"):
            header = basic_authorisation(credentials)
            return Proxy(URL(address).origin(), {"Proxy-Authorization": header} if header else {})
    variable = f"{key}_proxy" if f"{key}_proxy" in os.environ else f"{key.upper()}_PROXY"
    if scheme.lower().startswith("socks"):
        raise ProxyError(f"{variable} names a SOCKS proxy, and only HTTP proxies can be used")
    raise ProxyError(f"{variable} is not of the form [http://][USER:PASSWORD@]HOST[:PORT]")


def _exempts(rule: str, url: URL) -> bool:
    """Apply one rule of `no_proxy`. urllib knows every kind of rule but a network."""
    with suppress(ValueError):
        return ip_address(url.host or "") in ip_network(rule.strip("[]"), strict=False)
    place = f"{(url.host_subcomponent or '').rstrip('.')}:{url.port}"
    rules = {"no": rule.removeprefix("*.").rstrip(".")}
    return bool(request.proxy_bypass_environment(place, rules))  # type: ignore[attr-defined]
