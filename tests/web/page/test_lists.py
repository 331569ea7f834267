"""The catalogue and the results of a search."""

import re
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from tests.web.page.known import MARKUP, matches_in, starting

ROWS = "#results > li"


def ids_in(page):
    return page.locator(ROWS).evaluate_all("rows => rows.map((row) => row.dataset.id)")


def address_of(page):
    return dict(parse_qsl(urlsplit(page.url).query))


def test_the_catalogue_is_paged_and_bad_addresses_get_a_reason(page, logic):
    url, records = logic
    page.goto(f"{url}/?q=")
    page.get_by_role("button", name="Show more").click()
    expect(page.locator(ROWS)).to_have_count(40)
    expect(page.locator(":focus")).to_have_attribute("href", f"/s/{records[20]['id']}")
    page.goto(f"{url}/?q=A900001&as=matches")
    expect(page.locator(ROWS)).to_have_count(len(matches_in(records)))
    expect(page.locator("#dump")).to_contain_text(MARKUP)
    page.goto(f"{url}/?q={MARKUP}")
    expect(page.get_by_role("alert").first).not_to_be_empty()
    expect(page.locator("main img")).to_have_count(0)
    page.goto(f"{url}/s/{'0' * 20}")
    expect(page.get_by_role("alert")).to_contain_text("no sequence has the id")


def test_the_best_new_trees_are_chosen_on_the_list_and_kept_in_the_address(page, textbook):
    url, records = textbook
    page.goto(f"{url}/?q=&as=words&order=newest")
    chosen = {"family": "plane-trees", "oeis": "new", "order": "interest"}
    for name, value in chosen.items():
        page.locator(f"select[name={name}]").focus()
        page.locator(f"select[name={name}]").select_option(value)
    expect(page.locator("#outcome")).to_contain_text("sequences")
    expect(page.get_by_label("Order", exact=True)).to_be_focused()
    assert address_of(page) == chosen | {"as": "words"}
    shown = [next(each for each in records if each["id"] == id) for id in ids_in(page)]
    assert {each["oeis"]["status"] for each in shown} == {"no-match"}
    interest = [each["interest"] for each in shown]
    assert interest == sorted(interest, reverse=True)
    assert all("tree" in name for name in page.locator("#results .title").all_inner_texts())
    page.reload()
    expect(page.get_by_label("Family", exact=True)).to_have_value("plane-trees")
    expect(page.locator(ROWS).first).to_have_attribute("data-id", shown[0]["id"])

    page.get_by_label("Only coincidences").check()
    expect(page.get_by_label("Order", exact=True)).to_be_disabled()
    assert "order" not in address_of(page)
    page.get_by_label("Family", exact=True).select_option("words")
    page.get_by_role("button", name="Lift all filters").click()
    expect(page.locator(ROWS)).to_have_count(20)
    expect(page.get_by_label("Family", exact=True)).to_be_focused()


def test_back_and_reload_return_to_the_same_place_in_one_request(page, textbook):
    page.route("**/api/sequences/**", lambda route: route.abort())
    page.goto(f"{textbook[0]}/?q=&order=newest")
    page.locator(".found button").click()
    expect(page.locator(ROWS)).to_have_count(40)
    link, before = page.locator(ROWS).nth(33).locator("a").first, ids_in(page)
    link.scroll_into_view_if_needed()
    height = link.bounding_box()["y"]
    link.click()
    page.wait_for_url("**/s/*")
    asked = []
    page.route("**/api/sequences?*", lambda route: (asked.append(route), route.continue_()))
    for step in page.go_back, page.reload:
        step()
        expect(link).to_be_focused()
        assert ids_in(page) == before
        assert abs(link.bounding_box()["y"] - height) < 2
    # One for each step, and perhaps more for the rest if the daemon had to cut a page short.
    assert "limit=40" in asked[0].request.url
    # The cursor is what keeps later finds from pushing these rows away.
    assert address_of(page).keys() == {"order", "from", "rows", "at"}


def test_far_down_a_list_the_address_leads_to_the_rows_around_the_place(page, mixed_url):
    page.goto(f"{mixed_url}/?q=&rows=260")
    page.locator(".found button").click()
    expect(page.locator(ROWS)).to_have_count(280)
    page.wait_for_url("**at=*")
    before, shared = ids_in(page), page.url
    page.goto("about:blank")
    page.goto(shared)
    expect(page.locator(":focus")).to_have_attribute("href", f"/s/{before[260]}")
    expect(page.locator(":focus")).to_be_in_viewport()
    after = ids_in(page)
    assert 20 < len(after) < len(before)
    assert after == before[-len(after) :]
    expect(page.locator(".found > div > .note a")).to_have_attribute("href", "/?q=")


def test_a_row_shows_the_definition_that_has_the_words(page, textbook):
    page.goto(f"{textbook[0]}/?q=dyck path&as=words")
    expect(page.locator("#results .title").first).to_have_text(
        "Number of Dyck paths of semilength n."
    )
    expect(page.locator(ROWS).first.locator(".title mark")).to_have_text(["Dyck", "paths"])


def test_catalan_numbers_show_dyck_paths_and_their_entry(page, textbook):
    url, records = textbook
    for first in "1, ", "":
        page.goto(f"{url}/?q={first}1, 2, 5, 14, 42, 132, 429, 1430")
        row = page.locator(ROWS).first
        expect(row).to_have_attribute("data-id", starting(records, [1, 2, 5, 14, 42, 132])["id"])
        expect(row).to_contain_text("Number of Dyck paths of semilength n.")
        expect(page.locator("#dump li").first).to_contain_text("A000108 Catalan numbers.")
    count = page.locator("#dump a", has_text="Count and draw")
    expect(count).to_have_attribute("href", "/?q=A900002&as=name")


def test_triangles_with_the_terms_as_row_sums_open_on_a_click(page, textbook):
    triangles = page.locator(ROWS, has_text="Your terms are the row sums")
    page.goto(f"{textbook[0]}/?q=1, 2, 5, 14, 42, 132, 429, 1430")
    expect(page.locator("#outcome")).to_contain_text("triangles with these terms as row sums")
    expect(triangles).to_have_count(0)
    page.get_by_role("button", name="Show the triangles").press("Enter")
    expect(triangles.first.locator(".title")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator(".plot title").nth(3)).to_have_text("sum of row 4 = 14")
    page.go_back()
    expect(triangles.first.locator(".title")).to_be_focused()


def test_a_list_is_rid_of_its_triangles(page, textbook):
    url, records = textbook
    triangles = {record["id"] for record in records if "rows" in record}
    page.goto(f"{url}/?q=&order=interest")
    expect(page.locator(ROWS)).to_have_count(20)
    plain = [each for each in ids_in(page) if each not in triangles]
    assert len(plain) < 20
    page.get_by_label("No triangles").check()
    expect(page).to_have_url(re.compile("triangles=exclude"))
    expect(page.locator(ROWS)).to_have_count(20)
    assert triangles.isdisjoint(ids_in(page)) and ids_in(page)[: len(plain)] == plain


def test_a_miss_says_why_and_leads_to_the_typo(page, textbook):
    url, records = textbook
    page.route("**/api/miss?*", lambda route: route.abort(), times=1)
    page.goto(f"{url}/?q=1, 2, 5, 14, 42, 123, 429, 1430")
    expect(page.locator("#outcome")).to_contain_text("Nothing found")
    page.get_by_role("button", name="Try again").click()
    expect(page.locator("#searched")).to_contain_text(f"{len(records):,} sequences")
    expect(page.locator("#dump")).to_contain_text("None of the 3 entries")
    page.get_by_role("link", name="Change term 6 (123) to 132").click()
    expect(page.locator(ROWS).first).to_contain_text("A000108")


def test_a_search_that_finds_nothing_leads_to_transforms_and_a_recurrence(page, logic):
    page.goto(f"{logic[0]}/?q=7,14,28,70,182,532,1624")
    page.get_by_role("link", name="try transforms").click()
    expect(page.locator("#results .transform").first).to_contain_text("7*a(n), from n = 1")
    page.locator("#results a.terms").first.click()
    laws = ["E.g.f.: exp(x + x^2/2) proved", "(n - 1)*a(n-2) for n >= 3 proved", "Growth: lim"]
    expect(page.locator("#laws li")).to_contain_text(laws)


def test_an_empty_result_says_that_the_sequences_await_comparison(page, mixed_url):
    page.goto(f"{mixed_url}/?q=&order=interest&oeis=new")
    expect(page.locator(".found")).to_contain_text("await comparison with the OEIS")
    page.get_by_role("button", name="Show any OEIS status").click()
    expect(page.locator(ROWS)).to_have_count(20)
