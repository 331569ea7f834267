"""What the page says when its daemon is paused, restarted or given another database."""

import shutil
from urllib.parse import urlsplit

from tests.web import test_page
from tests.web.test_page import expect

browser, page, pytestmark = test_page.browser, test_page.page, test_page.pytestmark
HIDE = """hidden => {
  Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""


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
