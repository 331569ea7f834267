"""What holds of every screen."""

from playwright.sync_api import expect


def test_nothing_is_wider_than_a_phone(page, logic):
    url, records = logic
    page.set_viewport_size({"width": 360, "height": 740})
    widest = max(records, key=lambda record: (len(record["terms"][-1]), len(record["sentence"])))
    for path, last in ("/", "#feed li"), ("/?q=", "#results li"), (f"/s/{widest['id']}", "figure"):
        page.goto(url + path)
        expect(page.locator(last).first).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
