"""The box that takes anything."""

import re

from playwright.sync_api import expect

from tests.oeis_site import involutions
from tests.web.page.known import (
    LOOPLESS_MAPS,
    NARAYANA,
    starting,
)

PASTE = """(box, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def test_the_keyboard_leads_from_pasted_terms_to_their_explanation(page, logic):
    url, records = logic
    page.goto(url)
    expect(page.locator("#feed li").first).to_be_visible()
    page.keyboard.type("/[0, 1, 8, 81, 1024, ...]\n")
    expect(page.locator("#results mark")).to_have_text(["0", "1", "8", "81", "1024"])
    expect(page.locator("#results .title")).to_contain_text("there are no fixed points")
    for _ in ("skip", "brand", "box", "button", "first hit"):
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page).to_have_url(f"{url}/s/{starting(records, LOOPLESS_MAPS[:6])['id']}")
    expect(page.locator("#reading")).to_contain_text("counts the functions from a set")
    expect(page.locator("#formula msup")).to_have_text("(n−1)n")
    assert page.locator("#formula msup").evaluate("power => power instanceof MathMLElement")


def test_a_pasted_table_keeps_its_lines(page, logic):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(logic[0])
    table = "n\ta(n)\r\n" + "".join(f"{n}\t{(n - 1) ** n}\r\n" for n in range(12, 15))
    page.evaluate("text => navigator.clipboard.writeText(text)", table)
    page.locator("#q").focus()
    page.keyboard.press("Control+V")
    page.keyboard.press("Enter")
    terms = [str((n - 1) ** n) for n in range(12, 15)]
    expect(page.locator("#read-as")).to_have_text(f"Read as {', '.join(terms)}")
    expect(page.locator("#results li").first.locator("mark")).to_have_text(terms)
    expect(page.locator("#q")).to_have_value(re.compile("a.n. ⏎ 12"))
    page.goto(f"{logic[0]}/?q=A900002")
    expect(page.get_by_role("status")).to_contain_text("has no terms under this number")


def test_a_pasted_triangle_is_found_and_shown_as_one(page, textbook):
    url = textbook[0]
    page.goto(f"{url}/?q=1,1,1,1,3,1,1,6,6,1,1,10,20,10,1")
    page.locator("#results li", has_text="k leaves").locator("a.terms").first.click()
    expect(page.locator("main tbody tr").nth(3).locator("td")).to_have_text(NARAYANA[3])


def test_a_result_is_marked_if_the_paste_was_cut(page, mixed_url):
    page.goto(f"{mixed_url}/?q=1")
    lines = (f"{n} {involutions(n)} # {'.' * 900}\r\n" for n in range(1, 21))
    page.locator("#q").clear()
    page.locator("#q").evaluate(PASTE, "".join(lines))
    page.locator("#q").press("Enter")
    expect(page.locator("#results .unchecked").first).to_contain_text("only as far as n = 8")
