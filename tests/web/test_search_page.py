"""What the page says of a search that is incomplete, in headless Chromium."""

import shutil

import pytest

from tests.oeis_site import involutions
from tests.web.test_page import browser, expect, page, pytestmark

__all__ = ["browser", "page", "pytestmark"]

PASTE = """(box, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


@pytest.fixture(scope="module")
def url(cli, mixed_search, tmp_path_factory):
    db = shutil.copytree(mixed_search, tmp_path_factory.mktemp("search") / "db")
    return cli.start_serving(db, "--workers", 1)[1]


def test_a_result_is_marked_if_the_paste_was_cut(page, url):
    page.goto(f"{url}/?q=1")
    lines = (f"{n} {involutions(n)} # {'.' * 900}\r\n" for n in range(1, 21))
    page.locator("#q").clear()
    page.locator("#q").evaluate(PASTE, "".join(lines))
    page.locator("#q").press("Enter")
    expect(page.locator("#results .unchecked").first).to_contain_text("only as far as n = 8")


def test_an_empty_result_says_that_the_sequences_await_comparison(page, url):
    page.goto(f"{url}/?q=&order=interest&oeis=new")
    expect(page.locator("main [role=status]")).to_contain_text("await comparison with the OEIS")
