"""The front page."""

import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from streamgen.explain.family_examples import family_examples
from streamgen.families import DEFAULT, NAMES
from streamgen.reading import read
from tests.daemons import MIXED
from tests.web.page.known import (
    HOW_MATCHED,
    MARKUP,
    matches_in,
    starting,
)


def test_the_front_page_shows_the_layers_and_the_latest_finds(page, logic):
    url, records = logic
    page.goto(url)
    found = [f"{sum(record['layer'] == layer for record in records):,}" for layer in (1, 2, 3)]
    expect(page.locator("#layers td:last-child")).to_have_text(found)
    expect(page.locator("#state")).to_have_text("Search complete.")
    expect(page.locator("#feed li").first).to_have_attribute("data-id", records[-1]["id"])
    page.get_by_label("Which sequences to show").select_option("In the OEIS")
    names = [f"A900001{HOW_MATCHED[match['kind']]} {MARKUP}" for match in matches_in(records)]
    expect(page.locator("#feed .name")).to_have_text(names[::-1])


def test_families_have_their_progress_names_and_drawings(page, cli, mixed_search, mixed_url):
    url, records = mixed_url, cli.export(mixed_search)
    page.goto(url)
    expect(page.locator("#layers th")).to_have_text(MIXED[1].split(","))
    page.get_by_label("Family", exact=True).select_option("trees")
    expect(page.locator("#feed li").first).to_contain_text("trees")
    expect(page.locator("#best-new-source")).to_contain_text("have not been compared with the OEIS")
    expect(page.locator("#way-new")).to_have_attribute("href", "/?q=&order=interest")
    assert not re.search(r"\bnew\b", page.locator("main").inner_text())
    page.locator("#tiles").get_by_role("link", name="cyclic words").click()
    expect(page).to_have_url(f"{url}/?q=&family=cyclic-words&order=interest")
    expect(page.locator("#results li").first).to_contain_text("of length n")
    page.goto(f"{url}/s/{starting(records, [1, 2, 3, 5, 7, 11, 15])['id']}")
    expect(page.locator("#name")).to_have_text("Number of partitions of n.")
    expect(page.locator("#equinumerous")).to_contain_text("54 terms agree. That is evidence")
    expect(page.locator("#models title").last).to_have_text("6")
    expect(page.locator(".paired[data-family=permutations] figure")).to_have_count(11)
    page.goto(f"{url}/s/{starting(records, [2, 4, 8, 16, 32, 64, 128])['id']}")
    expect(page.locator("#equinumerous")).to_contain_text("Proved equal")
    expect(page.locator("#models figure").nth(5).locator("text")).to_have_text(list("0101"))
    expect(
        page.locator(".paired[data-family=cyclic-words] figure").first.locator(".tile")
    ).to_have_count(4)
    page.goto(f"{url}/s/{starting(records, [1, 1, 1, 2, 3, 6, 11])['id']}")
    expect(page.locator("#models figure")).to_have_count(11)
    expect(page.locator("#models figure").first.locator(".arcs path")).to_have_count(6)


def test_the_front_page_leads_from_the_best_to_its_features_and_a_draft(page, logic):
    url, records = logic
    page.goto(url)
    new = [r for r in records if not r["oeis"]["matches"] and not r["oeis"].get("transforms")]
    best = max(new, key=lambda record: record["interest"])
    expect(page.locator("#way-new")).to_have_attribute("href", "/?q=&order=interest&oeis=new")
    expect(page.locator("#best-new .title").first).to_have_text(best["name"])
    page.locator("#best-new").scroll_into_view_if_needed()
    expect(page.locator("#best-new figure svg").first).to_be_visible()
    page.locator("#best-new .title").first.click()
    expect(page.locator("#features td").last).to_have_text(f"{best['interest']:.2f}")
    page.get_by_role("button", name="Draft an entry").click()
    expect(page.locator("#draft pre")).to_contain_text(f"%N A000000 {best['name']}")


def test_the_front_page_says_what_the_new_were_compared_with(page, logic):
    page.goto(logic[0])
    expect(page.locator("#best-new-source")).to_contain_text("entries in the OEIS dump of")


def test_the_front_page_leads_to_a_coincidence_and_its_statistics(page, textbook):
    url = textbook[0]
    page.goto(url)
    expect(page.locator("#best-coincidences li").first).to_contain_text("A000108")
    expect(page.locator("#best-new li")).to_have_count(5)
    assert page.locator("#best-new li", has_text="T(n,k)").count() <= 1
    page.get_by_text("Different objects with the same numbers").click()
    expect(page.locator("#results .sides").first).to_contain_text("Dyck paths of semilength n.")
    page.locator("#results a").first.click()
    expect(page.get_by_role("heading", name="A coincidence")).to_be_visible()
    expect(page.locator("#equidistributed")).to_contain_text(re.compile("k peaks|no time"))


def test_each_family_has_an_example_of_its_own():
    families = {
        each["family"]: read(each["definition"]).as_read()["family"] or DEFAULT.name
        for each in family_examples()
    }
    assert families == {name: name for name in NAMES}


def test_one_screen_has_the_box_the_ways_on_and_every_family(page, textbook):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(textbook[0])
    expect(page.locator("#tiles svg")).to_have_count(len(NAMES))
    for selector in "h1", "#hero-box", "#q", ".ways", "#tiles", "#pulse":
        expect(page.locator(selector)).to_be_in_viewport(ratio=1)
    page.set_viewport_size({"width": 360, "height": 740})
    for selector in "h1", "#q", ".ways":
        expect(page.locator(selector)).to_be_in_viewport(ratio=1)


def test_a_family_that_is_not_mined_leads_to_a_count_of_its_example(page, textbook):
    page.goto(textbook[0])
    expect(page.locator("#unmined")).to_contain_text("--family all")
    page.get_by_role("link", name="partitions not mined: try it").click()
    expect(page.locator("main")).to_contain_text("1, 2, 3, 5, 7, 11, 15")
    page.get_by_role("navigation", name="Lists").get_by_role("link", name="Coincidences").click()
    expect(page.locator("#results .sides").first).to_be_visible()


def test_the_first_screen_makes_four_searches_and_then_only_asks_for_the_status(page, textbook):
    def note(request):
        asked.append(urlsplit(request.url).path)

    asked = []
    page.set_viewport_size({"width": 1280, "height": 600})
    page.on("request", note)
    page.goto(textbook[0])
    for selector in "#best-new li", "#best-coincidences li", "#feed li", "#tiles svg":
        expect(page.locator(selector).first).to_be_visible()
    with page.expect_response("**/api/status"):
        pass
    page.remove_listener("request", note)
    work = [path for path in asked if path.startswith(("/api/sequences", "/api/stream"))]
    assert work == ["/api/sequences"] * 4
