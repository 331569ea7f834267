"""Steps on a sequence's page, whether it is stored or typed."""

from urllib.parse import urlencode

from playwright.sync_api import expect


def typed(url, text, kind="name", **choices):
    return f"{url}/?{urlencode({'q': text, 'as': kind, **choices})}"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def downloaded(page, control):
    """The name of the file that a click saves, and its lines but for comments."""
    with page.expect_download() as download:
        control.click()
    lines = download.value.path().read_text().splitlines()
    return download.value.suggested_filename, [line for line in lines if line[0] != "#"]


def ask_for(page, last):
    field = page.locator("#terms").get_by_label("Up to n")
    expect(field).to_be_editable()
    field.fill(str(last))
    field.press("Enter")


def assert_all_parts_have(page, terms):
    """The line of terms, the table, the plot, the clipboard and the b-file."""
    terms = list(map(str, terms))
    expect(page.locator("#terms .terms")).to_have_text(", ".join(terms))
    expect(page.locator("#term-table td")).to_have_text(terms)
    expect(page.locator(".plot circle")).to_have_count(len(terms) - terms.count("0"))
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    button(page, "Copy terms").click()
    expect(button(page, "Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == ", ".join(terms)
    expect(page.locator("#bfile")).to_contain_text(f"n = 1..{len(terms)}.")
    _, lines = downloaded(page, button(page, "Download b-file"))
    assert lines == [f"{n} {term}" for n, term in enumerate(terms, 1)]
