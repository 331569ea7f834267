"""A password in a URL is sent, and never printed."""

import asyncio
import socket
import subprocess
from base64 import b64encode

import pytest
from aiohttp import web

from streamgen.cli.main import main
from streamgen.oeis.client import Client
from tests.oeis_site import ENTRIES, UNWRITABLE, open_site

PASSWORDS = {
    "sesame": "sesame",
    "ses%40me%2F": "ses@me/",
    "ses@me": "ses@me",
    "ses#me?: 'é\\": "ses#me?: 'é\\",
}


def with_password(url, password):
    return url.replace("://", f"://me:{password}@")


def header(password):
    return f"Basic {b64encode(f'me:{password}'.encode()).decode()}"


@pytest.mark.parametrize(("typed", "meant"), PASSWORDS.items())
def test_tail_sends_it_and_does_not_print_a_refused_one(site, capsys, typed, meant):
    site.faults.extend([503, 401])
    assert main(["tail", "--url", with_password(site.url, typed)]) == 2
    assert [seen.headers["Authorization"] for seen in site.seen] == [header(meant)] * 2
    said = capsys.readouterr().err
    assert f"{site.url}: 503" in said and "valid user name and password" in said
    assert "ses" not in said


def test_tail_does_not_print_it_while_the_daemon_is_down(cli):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unused.getsockname()[1]}"
        tail = cli.start("tail", "--url", with_password(url, "sesame"), stderr=subprocess.PIPE)
        assert tail.stderr.readline().startswith(f"streamgen: {url}: ".encode())


@pytest.mark.parametrize(("typed", "meant"), PASSWORDS.items())
def test_the_oeis_client_sends_it(site, typed, meant):
    assert (
        asyncio.run(Client(with_password(site.url, typed), 0, 30, UNWRITABLE).entry(85))
        == ENTRIES[0]
    )
    assert site.seen[0].headers["Authorization"] == header(meant)


def test_it_does_not_follow_a_redirect_to_another_site(site):
    async def redirect(*_):
        raise web.HTTPFound(f"{other.url}/A000085")

    with open_site() as other:
        site.fault, site._play = "elsewhere", redirect
        assert asyncio.run(Client(with_password(site.url, "sesame"), 0, 30, UNWRITABLE).entry(85))
    assert "Authorization" in site.seen[0].headers
    assert "Authorization" not in other.seen[0].headers


@pytest.mark.parametrize(
    "line",
    [
        ("tail", "--url", "http://me:sesame@localhost:99999"),
        ("tail", "--url=htp://me:open sesame@localhost"),
        ("tail", "--url", "me:12/sesame@localhost"),
        ("tail", "--ulr", "http://me:sesame@localhost"),
        ("tail", "--json=http://me:'\\sesame\"@localhost"),
        ("tail", "http://me:sesame@localhost"),
        ("http://me:sesame@localhost",),
        ("serve", "--scheduler", "tcp://me:sesame@localhost:1"),
        ("serve", "--allow-host", "https://me:sesame@localhost"),
        ("oeis", "sync", "--oeis-url", "http://me:sesame@localhost?q=1"),
        ("oeis", "sync", "--oeis-dump", "https://me:sesame@localhost/dump"),
        ("export", "--db", "http://me:sesame@localhost"),
    ],
    ids=" ".join,
)
def test_a_usage_error_does_not_quote_it(capsys, line):
    with pytest.raises(SystemExit, match="2"):
        main(line)
    assert "sesame" not in capsys.readouterr().err


def test_nor_does_the_refusal_of_a_variable_or_a_file(tmp_path, monkeypatch, capsys):
    (tmp_path / "c.toml").write_text('allow-host = ["https://me:sesame@localhost"]')
    assert main(["serve", "--config", str(tmp_path / "c.toml")]) == 2
    monkeypatch.setenv("STREAMGEN_OEIS_URL", "ftp://me:sesame@localhost")
    assert main(["oeis", "status"]) == 2
    said = capsys.readouterr().err
    assert said.count("***@localhost") == 2 and "sesame" not in said
