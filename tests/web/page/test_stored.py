"""A stored sequence's page."""

import pytest
from playwright.sync_api import expect

from tests.oeis_site import NONEMPTY, entry, write_dump
from tests.web.page.known import LOOPLESS_MAPS, MARKUP, starting


def test_a_sequence_has_its_match_plot_models_and_bfile(page, logic):
    url, records = logic
    record = starting(records, LOOPLESS_MAPS[:6])
    page.goto(f"{url}/s/{record['id']}")
    expect(page.locator("#matches")).to_contain_text(MARKUP)
    expect(page.locator("main img, main b")).to_have_count(0)
    expect(page.locator("#matches a")).to_have_attribute("href", "https://oeis.org/A900001")
    expect(page.locator("main")).to_contain_text("CC BY-SA 4.0")
    expect(page.locator("#term-table td")).to_have_text(record["terms"])

    heights = page.locator(".plot circle").evaluate_all("all => all.map(c => c.cy.baseVal.value)")
    assert len(heights) == len(record["terms"]) - 1
    assert (heights[0] - heights[3]) / (heights[0] - heights[1]) == pytest.approx(10 / 3, 1e-3)

    expect(page.locator("figcaption")).to_have_text(["× 6", "× 2"])
    page.get_by_role("button", name="n = 4").press("Enter")
    expect(page.locator("#models")).to_contain_text("a(4) = 81")
    assert sum(int(text[2:]) for text in page.locator("figcaption").all_inner_texts()) == 81
    expect(page.locator("figure polygon")).to_have_count(6 * 4)
    expect(page.locator("figure .loop")).to_have_count(0)

    with page.expect_download() as download:
        page.get_by_role("link", name="Download b-file").click()
    assert "\n3 8\n4 81\n" in download.value.path().read_text()


def test_a_product_links_to_its_factors_and_lists_other_sentences(page, logic):
    url, records = logic
    product = next(record for record in records if record["product_of"])
    page.goto(f"{url}/s/{product['id']}")
    others = page.request.get(f"{url}/api/sequences/{product['id']}/explanation").json()["others"]
    expect(page.locator("#factors li")).to_have_count(2)
    expect(page.locator("#others li")).to_have_count(len(others))
    page.locator("#factors a").first.click()
    expect(page).to_have_url(f"{url}/s/{product['product_of'][0]}")


def test_the_page_of_an_entry_drafts_a_comment_for_that_entry(cli, page, tmp_path):
    dump = write_dump(tmp_path / "dump", [entry(1, NONEMPTY), entry(2, [5, *NONEMPTY])])
    flags = "--binary", 0, "--max-literals", 1, "--workers", 1, "--oeis-dump", dump
    cli.mine(tmp_path / "db", *flags)
    page.goto(f"{cli.start_serving(tmp_path / 'db', *flags)[1]}/s/A000002")
    page.get_by_role("button", name="Draft a comment").click()
    expect(page.locator("#draft pre")).to_contain_text("%C A000002 It appears that, from the third")
