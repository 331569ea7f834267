"""Headless Chromium, and real daemons for it to visit."""

import shutil
from contextlib import closing

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.conftest import Command
from tests.daemons import MIXED, TEXTBOOK
from tests.web.page.known import CATALAN, LOOPLESS_MAPS, MARKUP, PENTAGONAL, TOKEN

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE_MS = 60_000


@pytest.fixture(scope="package")
def browser():
    """Playwright runs an event loop, which must have ended before other tests start theirs."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("there is no chromium on PATH")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS)


@pytest.fixture(scope="package")
def tab(browser):
    """One for all the tests, as opening another costs more than most of them do."""
    return browser.new_page()


@pytest.fixture
def page(tab):
    """A page that must raise no error, break no policy and ask no other host."""
    problems = []

    def check_message(message):
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            problems.append(message.text)

    def check_request(request):
        if not request.url.startswith("http://127.0.0.1:"):
            problems.append(request.url)

    page = tab
    page.set_default_timeout(PATIENCE_MS)
    listeners = {
        "pageerror": lambda error: problems.append(error),
        "console": check_message,
        "request": check_request,
    }
    page.set_viewport_size({"width": 1200, "height": 900})
    for event, listener in listeners.items():
        page.on(event, listener)
    yield page
    for event, listener in listeners.items():
        page.remove_listener(event, listener)
    page.unroute_all()
    if page.url.startswith("http"):
        page.evaluate("sessionStorage.clear()")
    page.goto("about:blank")
    page.mouse.move(0, 0)
    page.context.clear_permissions()
    assert not problems


@pytest.fixture(scope="session")
def finished(tmp_path_factory, forks):
    """Serves a finished search, compared with some entries. Gives its URL and its records."""
    with closing(Command(tmp_path_factory.mktemp("logs"), forks)) as cli:

        def serve(db, search, entries, *flags):
            dump = tmp_path_factory.mktemp("dump")
            terms = (f"{number} ,{','.join(map(str, data))},\n" for number, _, data in entries)
            (dump / "stripped").write_text("".join(terms))
            (dump / "names").write_text(
                "".join(f"{number} {name}\n" for number, name, _ in entries)
            )
            cli.mine(db, *search, "--workers", 1, "--oeis-dump", dump)
            return cli.start_serving(db, "--workers", 1, *flags)[1], cli.export(db)

        yield serve


@pytest.fixture(scope="session")
def logic(finished, tmp_path_factory):
    """Relations of three literals. Counting needs the token."""
    db, entries = tmp_path_factory.mktemp("logic") / "db", [("A900001", MARKUP, LOOPLESS_MAPS)]
    return finished(db, ("--max-literals", 3), entries, "--token", TOKEN)


@pytest.fixture(scope="session")
def textbook(finished, search_with):
    """Two layers of paths, plane trees, patterns and grids."""
    entries = [
        ("A000108", "Catalan numbers.", CATALAN),
        ("A000326", "Pentagonal numbers.", PENTAGONAL),
        ("A900002", "Number of Dyck paths of semilength n.", CATALAN[1:]),
    ]
    return finished(search_with(*TEXTBOOK), (), entries)


@pytest.fixture(scope="session")
def mixed_url(tmp_path_factory, forks, search_with):
    """Two layers of six families, never compared with the OEIS."""
    with closing(Command(tmp_path_factory.mktemp("logs"), forks)) as cli:
        yield cli.start_serving(search_with(*MIXED), "--workers", 1)[1]
