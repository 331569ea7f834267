"""The feed, when its daemon is paused, stuck, frozen, restarted or given another database."""

import re
import shutil
import signal
from contextlib import suppress
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.daemons import workers_of
from tests.web.page.conftest import PATIENCE_MS

COMPLETE = "The search is complete, so no more sequences will come."
HIDE = """hidden => {
  Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""


@pytest.fixture(scope="module")
def tab(browser):
    """A false clock stays with its tab, so these tests have their own."""
    with browser.new_page() as own:
        yield own


@pytest.fixture
def page(page):
    """Its clock can be moved on. It asks for no drawings, each of which starts a worker."""
    page.clock.install()
    page.route(re.compile("/api/.*/(models|examples)"), lambda route: route.abort())
    return page


def expect_soon(page, selector, text):
    """Move the clock from poll to poll until an element has the text."""
    for _ in range(PATIENCE_MS // 200):
        with suppress(AssertionError):
            return expect(page.locator(selector)).to_contain_text(text, timeout=200)
        page.clock.fast_forward(2000)
    return expect(page.locator(selector)).to_contain_text(text, timeout=200)


def expect_state(page, word, text):
    """The first screen, the feed and the progress say the same, and not that it is live."""
    expect_soon(page, "#feed-note", text)
    expect_soon(page, "#pulse", word)
    expect_soon(page, "#state", word)
    assert "Live" not in page.locator("#latest").inner_text()


def test_it_says_when_the_daemon_is_short_of_space_idle_stuck_frozen_gone_and_back(
    page, cli, tmp_path, wait_for
):
    def serve(*flags):
        return cli.start_serving(tmp_path, "--workers", 1, "--port", urlsplit(url).port, *flags)[0]

    page.route(
        "**/api/sequences?*", lambda route: route.fulfill(json={"results": [], "next": None})
    )
    too_much = 2 * shutil.disk_usage(tmp_path).total
    daemon, url = cli.start_serving(tmp_path, "--workers", 1, "--min-free-space", too_much)
    page.goto(url)
    expect_state(page, "Paused", "Mining is paused: the disk is nearly full")
    expect(page.locator("#feed-note")).to_contain_text(f"for {too_much // 10**6:,} MB. Make room")
    expect(page.locator("#catalogue-size")).to_have_text("Nothing mined yet")
    expect(page.locator("[data-family=relations] span")).to_have_text("none yet")

    searched = page.request.get(f"{url}/api/miss?q=1,2,5,14,42").json()["searched"]
    assert searched[0] == "The catalogue has no sequences yet."

    daemon.kill()
    daemon.wait()
    expect_state(page, "No connection", "The daemon cannot be reached.")

    daemon = serve("--family", "compositions", "--max-layer", 0)
    expect_soon(page, "#catalogue-size", "sequence")
    expect_state(page, "Not mining", "though the search is unfinished")
    daemon.kill()
    daemon.wait()

    daemon = serve("--stuck-after", 0.5)
    workers = wait_for(lambda: workers_of(daemon))
    try:
        for worker in workers:
            worker.suspend()
        expect_state(page, "Stuck", "The daemon is stuck: a job of the")
        daemon.send_signal(signal.SIGSTOP)
        expect_state(page, "Not answering", "has not answered for over 5 seconds")
        daemon.send_signal(signal.SIGCONT)
        expect_state(page, "Stuck", "The daemon is stuck")
    finally:
        for process in *workers, daemon:
            process.kill()


def test_it_is_live_only_while_the_daemon_mines_and_the_stream_is_open(page, logic):
    url = logic[0]
    status = page.request.get(f"{url}/api/status").json() | {"complete": False}
    page.route("**/api/status", lambda route: route.fulfill(json=status))
    page.route("**/healthz", lambda route: route.fulfill(json={"problems": [], "mining": True}))
    page.route("**/api/stream?*", lambda route: route.fulfill(status=429))
    page.goto(url)
    page.locator("#pulse").click()
    page.mouse.move(0, 0)
    expect_soon(page, "#feed-flow", "Connecting to the feed…")
    expect(page.locator("#feed-note")).to_have_text("The daemon is mining.")
    page.unroute("**/api/stream?*")
    expect_soon(page, "#feed-note", "Live. The daemon is mining.")
    page.clock.fast_forward("03:00")
    expect_soon(page, "#feed-note", "Nothing new for 3 minutes.")


def test_the_feed_outlives_a_restart_holds_still_when_paused_and_samples_a_flood(
    page, cli, tmp_path
):
    db, rows = tmp_path / "db", page.locator("#feed li")
    cli.mine(db, "--max-literals", 1, "--workers", 1)
    daemon, url = cli.start_serving(db, "--workers", 1)
    page.set_viewport_size({"width": 1200, "height": 2400})
    page.goto(url)
    expect(page.locator("#feed-note")).to_have_text(COMPLETE)
    expect(rows.first).to_be_visible()
    expect(page.locator("#feed-flow")).to_be_empty()
    page.get_by_role("button", name="Pause").click()
    # As the page grows, the feed could move under the pointer, which would hold it.
    page.mouse.move(0, 0)
    before = rows.all_inner_texts()
    daemon.kill()
    daemon.wait()
    cli.start_serving(db, "--workers", 1, "--max-literals", 2, "--port", url.rpartition(":")[2])
    expect(page.locator("#layers tr")).to_have_count(2)
    expect_state(page, "Search complete", COMPLETE)
    records = cli.export(db)
    new = sum(record["layer"] > 1 for record in records)
    expect_soon(page, "#feed-flow", f"You have paused this list. {new:,} more sequences since.")
    assert rows.all_inner_texts() == before

    note = page.evaluate(
        "document.getElementById('pause').click(), document.getElementById('feed-flow').textContent"
    )
    assert note == f"Showing 3 of the last {new:,} finds."
    expect(rows.first).to_have_attribute("data-id", records[-1]["id"])
    assert rows.all_inner_texts()[3:] == before[:3]


def test_it_goes_on_after_a_restart_and_starts_over_with_another_database(
    cli, page, small_search, tmp_path
):
    def serve_instead(db, *flags):
        daemon.terminate()
        daemon.wait()
        return cli.start_serving(db, *flags, "--workers", 1, "--port", urlsplit(url).port)[0]

    def expect_a_new_start(db):
        expect_soon(page, "#replaced", "has started over")
        expect(page.locator("#feed li").first).to_have_attribute(
            "data-id", cli.export(db)[-1]["id"]
        )
        expect_state(page, "Search complete", COMPLETE)

    first, other = tmp_path / "first", shutil.copytree(small_search, tmp_path / "other")
    daemon, url = cli.start_serving(first, "--max-literals", 1, "--max-size", "1K", "--workers", 1)
    page.goto(url)
    page.locator("#latest").scroll_into_view_if_needed()
    expect_state(page, "Paused", "or with --max-size none.")
    expect_soon(page, "#feed-flow", "None so far.")

    daemon = serve_instead(first, "--max-size", "none")
    expect(page.locator("#feed li").first).to_be_visible()
    expect_state(page, "Search complete", COMPLETE)
    expect(page.locator("#replaced")).to_be_hidden()

    daemon = serve_instead(other)
    expect_a_new_start(other)

    page.evaluate(HIDE, True)
    page.locator("#replaced").evaluate("notice => notice.replaceChildren()")
    daemon = serve_instead(first)
    page.evaluate(HIDE, False)
    expect_a_new_start(first)
    daemon.kill()
