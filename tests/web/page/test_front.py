"""The front page."""

import re
import shutil

from playwright.sync_api import expect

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
    expect(page.locator("#state")).to_have_text("The search is complete.")
    expect(page.locator("#feed li").first).to_have_attribute("data-id", records[-1]["id"])
    page.get_by_label("Which sequences to show").select_option("In the OEIS")
    names = [f"A900001{HOW_MATCHED[match['kind']]} {MARKUP}" for match in matches_in(records)]
    expect(page.locator("#feed .name")).to_have_text(names[::-1])


def test_families_have_their_progress_names_and_drawings(page, cli, mixed_search, tmp_path):
    _, url = cli.start_serving(shutil.copytree(mixed_search, tmp_path / "db"), "--workers", 1)
    records = cli.export(mixed_search)
    page.goto(url)
    expect(page.locator("#layers th")).to_have_text(MIXED[1].split(","))
    page.get_by_label("Family", exact=True).select_option("trees")
    expect(page.locator("#feed li").first).to_contain_text("trees")
    page.get_by_role("link", name="cyclic-words").click()
    expect(page.locator("#results li").first).to_contain_text("binary words of length n")
    page.goto(f"{url}/s/{starting(records, [1, 2, 3, 5, 7, 11, 15])['id']}")
    expect(page.locator("#name")).to_have_text("Number of partitions of n.")
    expect(page.locator("#equinumerous")).to_contain_text("54 terms agree. That is evidence")
    expect(page.locator("#models title").last).to_have_text("6")
    expect(page.locator("#models-permutations figure")).to_have_count(11)
    page.goto(f"{url}/s/{starting(records, [2, 4, 8, 16, 32, 64, 128])['id']}")
    expect(page.locator("#equinumerous")).to_contain_text("Proved equal")
    expect(page.locator("#models figure").nth(5).locator("text")).to_have_text(list("0101"))
    expect(page.locator("#models-cyclic-words figure").first.locator(".tile")).to_have_count(4)
    page.goto(f"{url}/s/{starting(records, [1, 1, 1, 2, 3, 6, 11])['id']}")
    expect(page.locator("#models figure")).to_have_count(11)
    expect(page.locator("#models figure").first.locator(".arcs path")).to_have_count(6)


def test_the_front_page_leads_from_the_best_to_its_features_and_a_draft(page, logic):
    url, records = logic
    page.goto(url)
    new = [r for r in records if not r["oeis"]["matches"] and not r["oeis"].get("transforms")]
    best = max(new, key=lambda record: record["interest"])
    expect(page.locator("#best-known .badge.known")).to_have_text(["A900001"])
    expect(page.locator("#best-new .title").first).to_have_text(best["name"])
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
    page.get_by_text("different objects with the same numbers").click()
    expect(page.locator("#results .sides").first).to_contain_text("Dyck paths of semilength n.")
    page.locator("#results a").first.click()
    expect(page.get_by_role("heading", name="A coincidence")).to_be_visible()
    expect(page.locator("#equidistributed")).to_contain_text(re.compile("k peaks|no time"))
