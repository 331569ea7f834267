"""A stored sequence's page."""

import pytest
from playwright.sync_api import expect

from tests.oeis_site import NONEMPTY, entry, write_dump
from tests.web.page.known import LOOPLESS_MAPS, MARKUP, TOKEN, starting
from tests.web.page.sheets import ask_for, assert_all_parts_have, button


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

    expect(page.locator("#models figcaption")).to_have_text(["× 6", "× 2"])
    button(page, "n = 4").first.press("Enter")
    expect(page.locator("#models")).to_contain_text("a(4) = 81")
    assert sum(int(text[2:]) for text in page.locator("#models figcaption").all_inner_texts()) == 81
    expect(page.locator("#models figure polygon")).to_have_count(6 * 4)
    expect(page.locator("#models figure .loop")).to_have_count(0)

    with page.expect_download() as download:
        button(page, "Download b-file").click()
    served = page.request.get(f"{url}/api/sequences/{record['id']}/bfile").text()
    assert "\n3 8\n4 81\n" in served and download.value.path().read_text() == served


def test_a_product_links_to_its_factors_and_lists_other_sentences(page, logic):
    url, records = logic
    product = next(record for record in records if record["product_of"])
    page.goto(f"{url}/s/{product['id']}")
    others = page.request.get(f"{url}/api/sequences/{product['id']}/explanation").json()["others"]
    expect(page.locator("#factors li")).to_have_count(2)
    expect(page.locator("#others li")).to_have_count(len(others))
    page.locator("#factors a").first.click()
    expect(page).to_have_url(f"{url}/s/{product['product_of'][0]}")


def test_the_page_of_an_entry_drafts_a_comment_for_it_and_stores_more_terms(cli, page, tmp_path):
    dump = write_dump(tmp_path / "dump", [entry(1, NONEMPTY), entry(2, [5, *NONEMPTY])])
    flags = "--binary", 0, "--max-literals", 1, "--workers", 1, "--oeis-dump", dump
    cli.mine(tmp_path / "db", *flags)
    daemon, url = cli.start_serving(tmp_path / "db", *flags)
    page.goto(f"{url}/s/A000002")
    page.get_by_role("button", name="Draft a comment").click()
    expect(page.locator("#draft pre")).to_contain_text("%C A000002 It appears that, from the third")
    page.get_by_label("Offset of A000002").fill("0")
    page.keyboard.press("Enter")
    expect(page.locator("#draft")).to_contain_text("rest on the offset 0 that you gave")
    page.get_by_label("Offset of A000002").fill("9999999999")
    page.keyboard.press("Enter")
    expect(page.locator("#draft [role=alert]")).to_contain_text("offset: expected a whole number")
    button(page, "Close").click()
    expect(button(page, "Draft a comment")).to_be_focused()

    last = page.locator("#term-table td").count() + 8
    # Someone else extends it while the page is open.
    assert page.request.post(f"{url}/api/sequences/A000002/extend", data={"terms": last - 4}).ok
    ask_for(page, last)
    terms = [str(2**n - 1) for n in range(1, last + 1)]
    assert_all_parts_have(page, terms)
    expect(button(page, "More terms")).to_be_visible()
    assert page.request.get(f"{url}/api/sequences/A000002").json()["terms"] == terms

    daemon.kill()
    daemon.wait()
    button(page, "More terms").click()
    expect(page.locator("#terms [role=alert]")).to_have_text("The daemon does not answer.")
    expect(page.locator("#terms").get_by_role("button", name="Try again")).to_be_visible()
    expect(page.locator("#term-table td")).to_have_text(terms)


def test_two_parts_that_need_the_token_ask_once(page, logic):
    url, records = logic
    record = starting(records, LOOPLESS_MAPS[:6])
    page.goto(f"{url}/s/{record['id']}")
    page.locator("#statistics button").first.click()
    expect(page.get_by_label("Token")).to_be_focused()
    ask_for(page, len(record["terms"]) + 1)
    expect(page.locator("#terms")).to_contain_text("This waits for the token too.")
    # The other tests expect the record as it is.
    page.route("**/extend", lambda route: route.fulfill(body='{"timed_out": true}\n'))
    page.get_by_label("Token").fill(TOKEN)
    page.keyboard.press("Enter")
    expect(page.locator("#triangle tbody tr").nth(2).locator("td").last).to_have_text("8")
    expect(page.locator("#terms")).to_contain_text("The time limit was reached")


def test_with_counting_off_all_that_is_stored_is_shown(page, logic):
    url, records = logic
    record = starting(records, LOOPLESS_MAPS[:6])
    refusal = {"status": 403, "json": {"error": "counting on request is off"}}
    page.route(
        "**/api/**",
        lambda route: route.fulfill(**refusal) if route.request.post_data else route.continue_(),
    )
    page.goto(f"{url}/s/{record['id']}?by=B0&size=2")
    expect(page.locator("#models figure")).to_have_count(1)
    expect(page.locator("#formula msup")).to_have_text("(n−1)n")
    expect(page.locator("#features")).to_be_visible()
    expect(page.get_by_role("alert")).to_have_text(["counting on request is off"])
    expect(button(page, "Try again")).to_have_count(0)
