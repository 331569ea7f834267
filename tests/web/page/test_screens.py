"""What holds of every screen."""

import re

import pytest
from playwright.sync_api import expect

from tests.web.page.sheets import typed

CONTROLS = {"button", "checkbox", "combobox", "link", "listbox", "spinbutton", "textbox"}
LONG_WORD = "<b>" + "w" * 120


def assert_usable_on_a_phone(page, address, last):
    """Once `last` has come, nothing is too wide, and each control has a name."""
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(address)
    expect(page.locator(last).first).to_be_visible()
    expect(page.locator(".waiting")).to_have_count(0)
    expect(page.get_by_role("heading", level=1)).to_have_count(1)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    session = page.context.new_cdp_session(page)
    nodes = session.send("Accessibility.getFullAXTree")["nodes"]
    session.detach()
    controls = [node for node in nodes if node.get("role", {}).get("value") in CONTROLS]
    assert controls
    assert [node["role"]["value"] for node in controls if not node["name"]["value"].strip()] == []


@pytest.mark.parametrize(
    ("path", "last"),
    [
        ("/", "#feed li"),
        ("/?q=", "#results li"),
        ("/?q=&coincidences=true", "#results .sides"),
        ("/?q=1,2,5,14,42,132,429,1430", "#dump li"),
        ("/?q=3,17,99,1234,9876,55555", "#searched"),
        ("/?q=dyck paths&as=words", "#results mark"),
        (f"/?q={LONG_WORD}&as=name", ".examples"),
        (f"/?q=&family={LONG_WORD}&from=x&rows=-1", "[role=alert]"),
        (f"/s/{LONG_WORD}", "[role=alert]"),
        ("/?q=Dyck paths&as=name&by=peaks&size=x&terms=-1", "#triangle td"),
        ("/?q=Dyck paths of semilength n with k peaks&as=name&terms=6", ".plot"),
    ],
    ids=lambda text: re.sub("w{9,}", "w", text),
)
def test_a_screen_fits_a_phone_and_names_its_controls(page, textbook, path, last):
    assert_usable_on_a_phone(page, textbook[0] + path, last)


def test_so_do_long_sentences_and_the_form_for_the_token(page, logic):
    url, records = logic
    widest = max(records, key=lambda record: (len(record["terms"][-1]), len(record["sentence"])))
    assert_usable_on_a_phone(page, url, "#feed li")
    assert_usable_on_a_phone(page, f"{url}/?q=", "#results li")
    assert_usable_on_a_phone(page, f"{url}/s/{widest['id']}", "figure")
    assert_usable_on_a_phone(page, typed(url, widest["sentence"], "sentence"), "[type=password]")


@pytest.mark.parametrize("address", ["/?q=", "/?q=1,+2,+5,+14&order=interest", "/?q=Dyck+paths"])
def test_a_list_uses_the_request_that_its_page_began(page, textbook, address):
    page.goto(textbook[0] + address)
    expect(page.locator("#results li").first).to_be_visible()
    asked = page.evaluate("performance.getEntriesByType('resource').map(each => each.toJSON())")
    searches = [each for each in asked if "/api/sequences?" in each["name"]]
    assert [each["initiatorType"] for each in searches if "limit=20" in each["name"]] == ["link"]
