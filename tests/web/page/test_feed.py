"""The feed, when its daemon is paused, restarted or given another database."""

import shutil
from urllib.parse import urlsplit

from playwright.sync_api import expect

HIDE = """hidden => {
  Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""


def test_the_feed_outlives_a_restart_holds_still_when_paused_and_samples_a_flood(
    page, cli, tmp_path
):
    db, rows = tmp_path / "db", page.locator("#feed li")
    cli.mine(db, "--max-literals", 1, "--workers", 1)
    daemon, url = cli.start_serving(db, "--workers", 1)
    page.goto(url)
    expect(page.locator("#feed-note")).to_have_text("Live.")
    page.get_by_role("button", name="Pause").click()
    # As the page grows, the feed could move under the pointer, which would hold it.
    page.mouse.move(0, 0)
    before = rows.all_inner_texts()
    daemon.kill()
    daemon.wait()
    cli.start_serving(db, "--workers", 1, "--max-literals", 2, "--port", url.rpartition(":")[2])
    expect(page.locator("#layers tr")).to_have_count(2)
    expect(page.locator("#state")).to_have_text("The search is complete.")
    records = cli.export(db)
    new = sum(record["layer"] > 1 for record in records)
    expect(page.locator("#feed-note")).to_have_text(f"Paused. {new:,} new sequences since.")
    assert rows.all_inner_texts() == before

    note = page.evaluate(
        "document.getElementById('pause').click(), document.getElementById('feed-note').textContent"
    )
    assert note == f"Live. Showing 3 of the last {new:,} finds."
    expect(rows.first).to_have_attribute("data-id", records[-1]["id"])
    assert rows.all_inner_texts()[3:] == before[:-3]


def test_it_goes_on_after_a_restart_and_starts_over_with_another_database(
    cli, page, small_search, tmp_path
):
    def serve_instead(db, *flags):
        daemon.terminate()
        daemon.wait()
        return cli.start_serving(db, *flags, "--workers", 1, "--port", urlsplit(url).port)[0]

    def expect_a_new_start(db):
        expect(page.locator("#replaced")).to_contain_text("has started over")
        expect(page.locator("#feed li").first).to_have_attribute(
            "data-id", cli.export(db)[-1]["id"]
        )
        expect(page.locator("#feed-note")).to_have_text("Live.")

    first, other = tmp_path / "first", shutil.copytree(small_search, tmp_path / "other")
    daemon, url = cli.start_serving(first, "--max-literals", 1, "--max-size", "1K", "--workers", 1)
    page.goto(url)
    expect(page.locator("#paused")).to_contain_text("or with --max-size none.")
    expect(page.locator("#feed-note")).to_have_text("Live. None yet.")

    daemon = serve_instead(first, "--max-size", "none")
    expect(page.locator("#feed li").first).to_be_visible()
    expect(page.locator("#state")).to_have_text("The search is complete.")
    expect(page.locator("#paused")).to_be_hidden()
    expect(page.locator("#replaced")).to_be_hidden()

    daemon = serve_instead(other)
    expect_a_new_start(other)

    page.evaluate(HIDE, True)
    page.locator("#replaced").evaluate("notice => notice.replaceChildren()")
    daemon = serve_instead(first)
    page.evaluate(HIDE, False)
    expect_a_new_start(first)
    daemon.kill()
