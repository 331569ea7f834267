"""The proxy variables. The stand-in for the site plays the proxy too, and no name is looked up."""

import asyncio
import os
import socket
import socketserver
import threading
from base64 import b64encode
from urllib.parse import urlsplit

import pytest
from yarl import URL

from streamgen.cli.main import main
from streamgen.oeis.client import Client
from streamgen.oeis.proxies import proxy_for
from streamgen.oeis.replies import UnavailableError
from tests.oeis_site import ENTRIES, UNWRITABLE

SECRET = "s3#c@r/e?t:é"


@pytest.fixture(autouse=True)
def _seal(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    resolve = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda _, *a, **k: resolve("127.0.0.1", *a, **k))


@pytest.fixture
def closed_port():
    """Where a request ends that should not have been made."""
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        yield closed.getsockname()[1]


@pytest.fixture
def tunnel():
    """A proxy that keeps the head of each CONNECT, and asks for other credentials."""

    class Refuse(socketserver.StreamRequestHandler):
        def handle(self):
            server.heads.append(b"".join(iter(lambda: self.rfile.readline() or b"\r\n", b"\r\n")))
            self.wfile.write(b"HTTP/1.1 407 No\r\nContent-Length: 0\r\n\r\n")

    with socketserver.TCPServer(("127.0.0.1", 0), Refuse) as server:
        server.heads = []
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


def fetch(url):
    return asyncio.run(Client(url, 0.01, 30, UNWRITABLE).entry(85))


def basic(credentials):
    return f"Basic {b64encode(credentials.encode()).decode()}"


@pytest.mark.parametrize(
    ("variables", "url", "expected"),
    [
        ({"HTTPS_PROXY": "http://p.test:3128/"}, "https://site.test", "http://p.test:3128"),
        ({"https_proxy": " p.test:3128 "}, "https://site.test", "http://p.test:3128"),
        ({"Https_Proxy": "HTTPS://[::1]:1"}, "https://site.test", "https://[::1]:1"),
        ({"https_proxy": "a.test", "HTTPS_PROXY": "b.test"}, "https://site.test", "http://a.test"),
        ({"https_proxy": "", "ALL_PROXY": "b.test"}, "https://site.test", "http://b.test"),
        ({"HTTP_PROXY": "a.test", "all_proxy": "socks5://b"}, "http://site.test", "http://a.test"),
        ({"http_proxy": "a.test"}, "https://site.test", None),
        *[
            ({"all_proxy": "p.test"}, f"https://{host}:1", None)
            for host in ("localhost", "a.localhost.", "127.0.0.2", "[::1]", "[::ffff:127.0.0.1]")
        ],
        *[
            ({"all_proxy": "socks5://p.test", "NO_PROXY": rule}, "https://a.site.test", None)
            for rule in ("*", "x, SITE.test", ".site.test", "*.site.test", "a.site.test:443")
        ],
        *[
            ({"all_proxy": "p.test", "no_proxy": rule}, "https://site.test", "http://p.test")
            for rule in ("ite.test", "site.test:80", ",", "192.0.2.0/24")
        ],
        ({"all_proxy": "p.test", "no_proxy": "192.0.2.0/24"}, "http://192.0.2.7", None),
        ({"all_proxy": "p.test", "no_proxy": "2001:db8::1"}, "http://[2001:db8::1]", None),
    ],
)
def test_which_proxy_is_chosen(monkeypatch, variables, url, expected):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    proxy = proxy_for(URL(url))
    assert (proxy and str(proxy.url)) == expected


@pytest.mark.parametrize("password", [SECRET, "s3%23c%40r%2Fe%3Ft%3A%C3%A9"])
def test_the_proxy_gets_its_password_and_nobody_gets_netrc(
    monkeypatch, site, tunnel, closed_port, tmp_path, password
):
    (tmp_path / "netrc").write_text("default login me password mine\n")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    monkeypatch.setenv("http_proxy", f"user:{password}@{urlsplit(site.url).netloc}")
    monkeypatch.setenv(
        "HTTPS_PROXY", f"http://user:{password}@127.0.0.1:{tunnel.server_address[1]}"
    )

    assert fetch(f"http://site.test:{closed_port}") == ENTRIES[0]
    [seen] = site.seen
    assert seen.headers["Proxy-Authorization"] == basic(f"user:{SECRET}")
    assert "Authorization" not in seen.headers

    with pytest.raises(UnavailableError, match=r"^the proxy wants a valid user name"):
        fetch(f"https://site.test:{closed_port}")
    [head] = tunnel.heads
    assert head.startswith(b"CONNECT site.test:") and basic(f"user:{SECRET}").encode() in head


def test_loopback_goes_direct(monkeypatch, site, tunnel):
    monkeypatch.setenv("all_proxy", f"user:{SECRET}@127.0.0.1:{tunnel.server_address[1]}")
    assert fetch(site.url) == ENTRIES[0]
    assert not tunnel.heads and "Proxy-Authorization" not in site.seen[0].headers


@pytest.mark.parametrize(
    ("value", "reason"),
    [
        ("socks5://user:{secret}@127.0.0.1:{port}", "https_proxy names a SOCKS proxy"),
        ("ftp://user:{secret}@127.0.0.1:{port}", "https_proxy is not of the form"),
        ("http://user:{secret}@127.0.0.1:99999", "https_proxy is not of the form"),
        ("http://user:{secret}@proxy test", "https_proxy is not of the form"),
        ("http://user:s3#c", "https_proxy is not of the form"),
        ("http://user:{secret}@", "https_proxy is not of the form"),
        ("http://user:{secret}@127.0.0.1:{port}", "the proxy cannot be reached"),
    ],
)
def test_a_proxy_that_cannot_be_used_is_named_without_its_password(
    monkeypatch, capsys, closed_port, tmp_path, value, reason
):
    monkeypatch.setenv("https_proxy", value.format(secret=SECRET, port=closed_port))
    url = f"https://site.test:{closed_port}"
    assert main(["oeis", "sync", "--db", str(tmp_path / "db"), "--oeis-url", url]) == 1
    message = capsys.readouterr().err.splitlines()[-1]
    assert reason in message and "s3" not in message
