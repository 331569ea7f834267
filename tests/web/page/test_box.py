"""The box that takes anything."""

import re
from urllib.parse import urlencode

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
HAS_NO_SCROLLING = "box => box.scrollHeight <= box.clientHeight"


def address(url, text, **others):
    return f"{url}/?{urlencode({'q': text, **others})}"


def test_the_keyboard_leads_from_pasted_terms_to_their_explanation(page, logic):
    url, records = logic
    page.goto(url)
    expect(page.locator("#feed li").first).to_be_visible()
    page.keyboard.type("/[0, 1, 8, 81, 1024, ...]\n")
    expect(page.locator("#results mark")).to_have_text(["0", "1", "8", "81", "1024"])
    expect(page.locator("#results .title")).to_contain_text("there are no fixed points")
    hit = page.locator("#results a").first
    for _ in range(20):
        if not hit.evaluate("link => link === document.activeElement"):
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
    assert page.locator("#q").evaluate(HAS_NO_SCROLLING)
    page.keyboard.press("Enter")
    terms = [str((n - 1) ** n) for n in range(12, 15)]
    expect(page.locator("#read-as")).to_have_text(f"Read as the terms: {', '.join(terms)}")
    expect(page.locator("#results > li").first.locator("mark")).to_have_text(terms)
    expect(page.locator("#q")).to_have_value(table.replace("\r", "").strip())
    page.goto(f"{logic[0]}/?q=A900002")
    expect(page.locator("main")).to_contain_text("has no terms under this number")


def test_a_pasted_triangle_is_found_and_shown_as_one(page, textbook):
    url = textbook[0]
    page.goto(f"{url}/?q=1,1,1,1,3,1,1,6,6,1,1,10,20,10,1")
    page.locator("#results > li", has_text="k leaves").locator("a.terms").first.click()
    expect(page.locator("main tbody tr").nth(3).locator("td")).to_have_text(NARAYANA[3])


def test_a_result_is_marked_if_the_paste_was_cut(page, mixed_url):
    page.goto(f"{mixed_url}/?q=1")
    lines = (f"{n} {involutions(n)} # {'.' * 900}\r\n" for n in range(1, 21))
    page.locator("#q").clear()
    page.locator("#q").evaluate(PASTE, "".join(lines))
    page.locator("#q").press("Enter")
    expect(page.locator("#results .unchecked").first).to_contain_text("only as far as n = 8")
    expect(page.locator("#read-as")).to_contain_text("only the start of a long paste")
    page.locator("#q").clear()
    page.locator("#q").evaluate(PASTE, "12345, " * 2000)
    expect(page.locator("#q")).to_have_value(
        re.compile(r"^(12345, )+12345\n# the rest is left out$")
    )
    page.locator("#q").fill("∀" * 4000)
    page.locator("#q").press("Enter")
    expect(page.get_by_role("search").get_by_role("alert")).to_contain_text("too long for the page")


def test_every_example_is_read_as_its_kind_and_answered(page, textbook):
    expected = {
        "terms": ("the terms", "Dyck paths"),
        "triangle": ("the rows of a triangle", "k leaves"),
        "name": ("the name", re.compile(r"4\D+5\D+6\D+8\D+10\D+12")),
        "sentence": ("the sentence", re.compile(r"9\D+343\D+50625")),
        "A-number": ("the OEIS entry", re.compile(r"429\D+1430\D+4862")),
        "words": ("words", "Number of Motzkin paths of length n with"),
    }
    for place, (kind, (reading, answer)) in enumerate(expected.items()):
        page.goto(address(textbook[0], "x <"))
        expect(page.locator(".examples small")).to_have_text([*expected])
        page.locator(".examples a").nth(place).click()
        expect(page.locator("#read-as"), kind).to_contain_text(f"Read as {reading}")
        expect(page.locator("#readings + div"), kind).to_contain_text(answer)


def test_without_a_copy_of_the_oeis_no_example_is_an_a_number(page, mixed_url):
    page.goto(address(mixed_url, "x <"))
    expect(page.locator(".examples small")).to_have_text(
        ["terms", "triangle", "name", "sentence", "words"]
    )


def test_a_phrase_leads_from_words_to_its_count_and_back(page, textbook):
    page.goto(words := address(textbook[0], "Dyck paths"))
    expect(page.locator("#results > li").first).to_contain_text("Dyck paths")
    page.get_by_role("link", name="Count it: Number of Dyck paths of semilength n.").click()
    expect(page).to_have_url(re.compile("as=name"))
    expect(page.locator("#read-as")).to_contain_text("Read as the name: Number of Dyck paths")
    page.get_by_role("link", name="search the catalogue for these words").click()
    expect(page).to_have_url(f"{words}&as=words")
    expect(page.locator("#results > li").first).to_contain_text("Dyck paths")
    page.goto(address(textbook[0], "Catalan", **{"as": "name"}))
    expect(page.locator("h1")).to_have_text("It cannot be read in that way")


def test_a_near_miss_shows_the_word_at_fault(page, textbook):
    page.goto(address(textbook[0], "Dyck paths with no paeks"))
    expect(page.locator(".refusal mark")).to_have_text("paeks")
    expect(page.locator(".refusal")).to_contain_text('"peaks"')
    page.locator("#q").fill("forall x: P(x) &")
    page.locator("#q").press("Shift+Enter")
    page.keyboard.type("<b>Q(x)\n")
    expect(page.locator(".refusal code")).to_have_text("<b>Q(x)")
    expect(page.locator(".refusal")).to_contain_text("line 2")


def test_suggestions_are_chosen_by_keys_or_by_pointer(page, textbook):
    page.goto(address(textbook[0], "x <"))
    box, options = page.locator("#q"), page.locator("#suggestions").get_by_role("option")
    box.fill("binary neckl")
    expect(options.first).to_contain_text("binary necklaces")
    page.keyboard.press("ArrowDown")
    expect(box).to_have_attribute("aria-activedescendant", "suggestion-0")
    page.keyboard.press("Enter")
    expect(box).to_have_value("binary necklaces ")
    options.first.click()
    expect(box).to_have_value(re.compile(r"^binary necklaces \w"))
    expect(box).to_be_focused()
    expect(page.get_by_role("listbox")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_role("listbox")).to_be_hidden()
    box.fill("binary neckl")
    expect(options.first).to_be_visible()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Tab")
    expect(box).to_have_value("binary necklaces ")
    box.fill("binary neckl")
    expect(options.first).to_be_visible()
    page.keyboard.press("Enter")
    expect(page).to_have_url(address(textbook[0], "binary neckl"))


def test_suggestions_for_an_earlier_text_are_called_off(page, textbook):
    page.goto(address(textbook[0], "x <"))
    page.route("**/api/suggest?q=perm", lambda route: None)
    with page.expect_request("**/api/suggest?q=perm"):
        page.locator("#q").fill("perm")
    with page.expect_event("requestfailed", lambda request: request.url.endswith("q=perm")):
        page.locator("#q").fill("1, 2, 3")
    expect(page.locator("#suggestions")).to_be_hidden()


def test_the_page_stays_while_the_daemon_is_down(page, textbook):
    page.goto(first := address(textbook[0], "1,2,5,14,42"))
    link = page.locator("#results a[href^='/s/']").first
    expect(link).to_be_visible()
    page.route("**/*", lambda route: route.abort("connectionrefused"))
    link.press("Enter")
    expect(page.locator("#unreachable")).to_contain_text("The daemon does not answer.")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(link).to_be_focused()
    page.locator("#q").fill("plane trees")
    page.keyboard.press("Enter")
    box = page.get_by_role("search")
    expect(box.get_by_role("alert")).to_have_text("The daemon does not answer.")
    assert page.url == first
    page.unroute_all()
    box.get_by_role("button", name="Try again").click()
    expect(page.locator("#read-as")).to_contain_text("plane trees")
    page.go_back()
    expect(page.locator("#q")).to_have_value("1,2,5,14,42")
