"""The catalogue and the results of a search."""

from playwright.sync_api import expect

from tests.web.page.known import MARKUP, matches_in


def test_the_catalogue_is_paged_and_bad_addresses_get_a_reason(page, logic):
    url, records = logic
    page.goto(f"{url}/?q=")
    page.get_by_role("button", name="Show more").click()
    expect(page.locator("#results li")).to_have_count(40)
    expect(page.locator(":focus")).to_have_attribute("href", f"/s/{records[20]['id']}")
    page.goto(f"{url}/?q=A900001")
    expect(page.locator("#results li")).to_have_count(len(matches_in(records)))
    page.goto(f"{url}/?q=5,77,5,77,123")
    expect(page.get_by_role("status")).to_contain_text("Nothing found")
    page.goto(f"{url}/?q={MARKUP}")
    expect(page.get_by_role("alert")).not_to_be_empty()
    expect(page.locator("h1")).to_contain_text(MARKUP)
    page.goto(f"{url}/s/{'0' * 20}")
    expect(page.get_by_role("alert")).to_contain_text("no sequence has the id")


def test_a_search_that_finds_nothing_leads_to_transforms_and_a_recurrence(page, logic):
    page.goto(f"{logic[0]}/?q=7,14,28,70,182,532,1624")
    page.get_by_role("link", name="try transforms").click()
    expect(page.locator("#results .transform").first).to_contain_text("7*a(n), from n = 1")
    page.locator("#results a.terms").first.click()
    laws = ["E.g.f.: exp(x + x^2/2) proved", "(n - 1)*a(n-2) for n >= 3 proved", "Growth rate 0.0"]
    expect(page.locator("#laws li")).to_contain_text(laws)


def test_an_empty_result_says_that_the_sequences_await_comparison(page, mixed_url):
    page.goto(f"{mixed_url}/?q=&order=interest&oeis=new")
    expect(page.locator("main [role=status]")).to_contain_text("await comparison with the OEIS")
