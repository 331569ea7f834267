"""A typed definition's page."""

import re
from contextlib import suppress
from math import factorial
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from tests.conftest import wait
from tests.daemons import is_gone, workers_of
from tests.web.page.known import CATALAN, NARAYANA, TOKEN
from tests.web.page.sheets import ask_for, assert_all_parts_have, button, downloaded, typed


def give_no_time(page):
    """Answer as the daemon does when it has got nowhere, which also spares it the work."""
    reply = '{"timed_out": true, "results": [], "complete": false}\n'
    page.route(re.compile("/api/(explain|equinumerous)"), lambda route: route.fulfill(body=reply))


def listens(process, url):
    with suppress(psutil.NoSuchProcess):
        return any(each.laddr.port == urlsplit(url).port for each in process.net_connections())


@pytest.fixture
def trusted(page, logic):
    """The URL of the daemon with a token, which the tab has been given."""
    page.goto(f"{logic[0]}/healthz")
    page.evaluate("token => sessionStorage.setItem('token', token)", TOKEN)
    return logic[0]


def test_the_token_is_asked_for_once_and_serves_every_part(page, logic):
    page.goto(typed(logic[0], "forall x: f(x) != x", "sentence", terms=6))
    expect(page.get_by_label("Token")).to_be_focused()
    page.keyboard.type(f"{TOKEN}\n")
    expect(page.locator("h1")).to_have_text("(∀x ¬f(x, x)) ∧ (∀x ∃=1y f(x, y))")
    expect(page.locator("#terms .terms")).to_have_text("0, 1, 8, 81, 1024, 15625")
    expect(page.locator("#terms")).to_contain_text("a(0) = 1.")
    expect(page.locator("#matches")).to_contain_text("match A900001 from the entry's")
    expect(page.locator("#reading")).to_contain_text("there are no fixed points")
    expect(page.locator("#formula msup")).to_have_text("(n−1)n")
    expect(page.locator("figcaption").first).to_have_text("× 6")
    expect(page.locator("#equinumerous")).to_contain_text("This definition is in the catalogue")
    expect(page.locator("#equinumerous")).not_to_contain_text("Proved")
    expect(page.locator(".warning, main img, [type=password]")).to_have_count(0)


def test_a_sentence_warns_and_has_an_unlabelled_page(page, trusted):
    give_no_time(page)
    page.goto(typed(trusted, "forall x: R(x,x) and symmetric", "sentence", terms=3))
    expect(page.locator(".sheet .warning")).to_contain_text("symmetric")
    expect(page.locator(".sheet")).to_contain_text("There was no time to find a formula.")
    page.goto(typed(trusted, "(V x E=1 y B(x, y)) & (V x E=1 y B(y, x))", "sentence", terms=6))
    factorials = ", ".join(str(factorial(n)) for n in range(1, 7))
    expect(page.locator("#terms .terms")).to_have_text(factorials)
    page.get_by_role("link", name="Unlabelled").click()
    expect(page.locator("#terms .terms")).to_have_text("1, 2, 3, 5, 7, 11")
    page.get_by_role("link", name="Labelled", exact=True).click()
    expect(page.locator("#terms .terms")).to_have_text(factorials)
    button(page, "Edit").click()
    expect(page.locator("#q")).to_be_focused()


def test_trees_words_and_named_objects_are_drawn_in_the_size_of_the_address(page, trusted):
    drawn = page.locator("#models figure")
    page.goto(typed(trusted, "tree(B)", "sentence", unlabelled="true", terms=10))
    expect(page.locator("#terms .terms")).to_have_text("1, 1, 1, 2, 3, 6, 11, 23, 47, 106")
    expect(drawn).to_have_count(1)
    button(page, "n = 6").click()
    expect(drawn).to_have_count(6)
    expect(drawn.first.locator(".arcs path")).to_have_count(5)
    expect(page).to_have_url(re.compile("size=6"))
    page.goto(typed(trusted, "V x V y y = x + 1 -> ~(U(x) & U(y))", "sentence"))
    expect(page.locator("#reading")).to_contain_text("y comes just after x")
    expect(drawn).to_have_count(5)
    expect(drawn.last.locator(".red")).to_have_count(2)
    for name, terms, size, count in (
        ("partitions of 2n into odd parts", "1, 2, 4, 6, 10", 3, 4),
        ("Dyck paths of semilength n-3", "0, 0, 1, 1, 2, 5", 7, 14),
        ("domino tilings of a 2 X n rectangle", "1, 2, 3, 5, 8", 5, 8),
    ):
        page.goto(typed(trusted, name, size=size))
        expect(page.locator("h1")).to_have_text(f"Number of {name}.")
        expect(page.locator("#terms .terms")).to_contain_text(terms)
        expect(drawn.locator("svg")).to_have_count(count)


def test_the_objects_of_a_total_are_written_out(page, textbook):
    page.goto(typed(textbook[0], "total number of peaks in all Dyck paths", size=2, terms=4))
    expect(page.locator("#models figure")).to_have_text(
        ["UUDD peak 1", "UDUD peak 1", "UDUD peak 2"]
    )


def test_a_name_has_its_laws_relatives_more_terms_and_triangles(page, textbook):
    page.goto(typed(textbook[0], "Dyck paths", size=3))
    expect(page.locator("#laws li").first).to_have_text("G.f.: (1 - sqrt(1 - 4*x))/(2*x) proved")
    expect(page.locator(".answers")).not_to_contain_text("No short formula")
    expect(page.locator("#matches")).to_contain_text("A000108")
    trees = page.locator("#equinumerous li", has_text="ordered rooted trees with n edges.").first
    expect(trees).to_contain_text(re.compile(r"The first \d+ terms agree. That is evidence"))
    expect(trees.locator("figure")).to_have_count(5)
    ask_for(page, 24)
    assert_all_parts_have(page, CATALAN[1:])

    page.get_by_label("By", exact=True).fill("<b>humps</b> of camels")
    button(page, "Count").click()
    expect(page.locator("#triangle [role=alert]")).to_contain_text('can be counted by "peaks"')
    button(page, "peaks").click()
    expect(page).to_have_url(re.compile("size=3&terms=24&by=peaks"))
    give_no_time(page)
    page.reload()
    expect(page.locator("#by-terms")).to_contain_text("A000108 Catalan numbers.")
    expect(page.locator("#term-table td")).to_have_count(24)
    expect(page.locator("#triangle tbody tr").nth(3).locator("td")).to_have_text(NARAYANA[3])
    page.get_by_role("link", name="This triangle's page").click()
    expect(page.locator("h1")).to_contain_text("Dyck paths of semilength n with k peaks")
    expect(button(page, "More rows")).to_be_visible()
    _, lines = downloaded(page, button(page, "Download b-file"))
    assert [line.split()[1] for line in lines[:6]] == ["1", "1", "1", "1", "3", "1"]


def test_the_draft_has_the_only_bfile_and_it_is_the_one_that_it_links(page, textbook):
    give_no_time(page)
    page.goto(typed(textbook[0], "binary words avoiding 000", terms=5))
    files = page.get_by_role("button", name="b-file")
    button(page, "Draft for the OEIS").click()
    for first in 0, 1:
        link = re.compile(rf"/(b\d+\.txt)\">Table of n, a\(n\) for n = {first}\.\.(\d+)")
        expect(page.locator("#draft pre")).to_contain_text(link)
        linked, last = link.search(page.locator("#draft pre").inner_text()).groups()
        expect(files).to_have_text([f"Download its b-file, n = {first}..{last}"])
        name, lines = downloaded(page, files)
        assert name == linked and lines[3 - first] == "3 7"
        assert [int(line.split()[0]) for line in lines] == list(range(first, int(last) + 1))
        button(page, "Close" if first else "Start at n = 1").click()
    expect(files).to_have_text(["Download b-file"])


def test_a_long_count_is_stopped_by_its_button_or_by_leaving(page, textbook):
    url = textbook[0]
    daemon = next(
        process for process in psutil.Process().children(recursive=True) if listens(process, url)
    )
    give_no_time(page)
    page.goto(typed(url, "permutations avoiding 1324", terms=3))
    ask_for(page, 30)
    expect(page.locator("#terms .terms")).to_contain_text("1, 2, 6, 23, 103, 513")
    workers = workers_of(daemon)
    button(page, "Stop").click()
    wait(lambda: any(map(is_gone, workers)))
    expect(button(page, "Go on")).to_be_focused()
    terms = page.locator("#term-table td").all_inner_texts()
    expect(page.locator("#terms [role=status]")).to_have_text(f"Stopped after {len(terms)} terms.")
    assert 6 <= len(terms) < 30
    assert_all_parts_have(page, terms)

    with page.expect_response("**/api/count"):
        button(page, "Go on").click()
    workers = workers_of(daemon)
    page.goto("about:blank")
    wait(lambda: any(map(is_gone, workers)))


def test_one_click_mends_every_part_after_the_daemon_was_down(page, textbook):
    def answer(route):
        return route.abort() if is_down else route.continue_()

    is_down, retries = True, button(page, "Try again")
    page.route(re.compile("/api/(count|explain|models|equinumerous|draft)"), answer)
    page.goto(typed(textbook[0], "Dyck paths", terms=4))
    expect(page.get_by_role("alert")).to_have_text("The daemon does not answer.")
    expect(page.locator("#q")).to_have_value("Dyck paths")
    is_down = False
    retries.click()
    expect(page.locator("#equinumerous figure").first).to_be_visible()
    expect(page.locator(".waiting")).to_have_count(0)

    is_down = True
    ask_for(page, 6)
    button(page, "n = 2").first.click()
    button(page, "peaks").click()
    button(page, "Draft a comment").click()
    expect(retries).to_have_count(4)
    expect(page.locator("#terms .terms")).to_have_text("1, 2, 5, 14")
    is_down = False
    retries.first.click()
    expect(page.locator("#terms .terms")).to_have_text("1, 2, 5, 14, 42, 132")
    expect(page.locator("#models figure")).to_have_count(2)
    expect(page.locator("#triangle tbody tr")).to_have_count(8)
    expect(page.locator("#draft pre")).to_contain_text("It appears that")
    expect(retries).to_have_count(0)


@pytest.mark.parametrize(
    ("text", "choices", "shown"),
    [
        ("binary words", {"terms": 1000}, "1,000 terms, from n = 1."),
        ("V x V y B(x, y) | ~B(x, y)", {"terms": 60}, "n = 1..57. The next has over 1,000 digits"),
        ("V x U(x) & ~U(x)", {}, "Every term so far is 0"),
        (
            "V x E y B(x, y); weight B = 1/2",
            {"by": "B", "triangle": "true", "terms": 7},
            "only whole",
        ),
    ],
)
def test_unwieldy_terms_fit_a_phone(page, textbook, text, choices, shown):
    give_no_time(page)
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(typed(textbook[0], text, **choices))
    expect(page.locator(".sheet")).to_contain_text(shown)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("#terms").bounding_box()["height"] < 500
