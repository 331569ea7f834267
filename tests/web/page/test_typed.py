"""A typed definition's page."""

from math import factorial

from playwright.sync_api import expect

from tests.web.page.known import NARAYANA, TOKEN


def test_counting_asks_for_the_token_and_shows_mistakes(page, logic):
    page.goto(logic[0])
    box, token = page.get_by_role("textbox", name="Sentence"), page.get_by_label("Token")
    expect(token).to_be_hidden()
    box.fill("(V x E=1 y B(x, y)) & (V x E=1 y B(y, x))")
    box.press("Enter")
    expect(token).to_be_focused()
    page.keyboard.type(f"{TOKEN}\n")
    permutations = ", ".join(str(factorial(n)) for n in range(1, 11))
    expect(page.locator("#counted .terms")).to_have_text(permutations)
    box.fill("V x <b>U(x)")
    box.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("<b>")


def test_the_count_box_warns_explains_and_looks_up(page, logic):
    page.goto(logic[0])
    box = page.get_by_role("textbox", name="Sentence")
    box.fill("forall x: R(x,x) and symmetric")
    box.press("Enter")
    expect(page.get_by_label("Token")).to_be_focused()
    page.keyboard.type(f"{TOKEN}\n")
    expect(page.locator("#counted .warning")).to_contain_text("symmetric")
    box.fill("forall x: f(x) != x")
    box.press("Enter")
    expect(page.locator("#counted #matches")).to_contain_text("match A900001 from the entry's")
    expect(page.locator("#counted #reading")).to_contain_text("there are no fixed points")
    expect(page.locator("#counted #formula msup")).to_have_text("(n−1)n")
    expect(page.locator("#counted .warning, main img")).to_have_count(0)


def test_the_count_box_draws_trees_and_words(page, logic):
    page.goto(logic[0])
    box, drawn = page.get_by_role("textbox", name="Sentence"), page.locator("#own-models figure")
    page.get_by_label("Unlabelled").check()
    box.fill("tree(B)")
    box.press("Enter")
    expect(page.get_by_label("Token")).to_be_focused()
    page.keyboard.type(f"{TOKEN}\n")
    expect(page.locator("#counted .terms")).to_have_text("1, 1, 1, 2, 3, 6, 11, 23, 47, 106")
    expect(drawn).to_have_count(1)
    page.get_by_role("button", name="n = 6").click()
    expect(drawn).to_have_count(6)
    expect(drawn.first.locator(".arcs path")).to_have_count(5)
    page.get_by_label("Unlabelled").uncheck()
    box.fill("V x V y y = x + 1 -> ~(U(x) & U(y))")
    box.press("Enter")
    expect(page.locator("#counted #reading")).to_contain_text("y comes just after x")
    expect(drawn).to_have_count(5)
    expect(drawn.last.locator(".red")).to_have_count(2)
    box.fill("partitions of 2n into odd parts")
    box.press("Enter")
    expect(page.locator("#counted")).to_contain_text("Number of partitions of 2n into odd parts.")
    expect(page.locator("#counted .terms")).to_contain_text("1, 2, 4, 6, 10")
    expect(drawn).to_have_count(4)
    for name, terms in (
        ("Dyck paths of semilength n-3", "0, 0, 1, 1, 2, 5"),
        ("domino tilings of a 2 X n rectangle", "1, 2, 3, 5, 8"),
    ):
        box.fill(name)
        box.press("Enter")
        expect(page.locator("#counted .terms")).to_contain_text(terms)
        page.locator("#counted").get_by_role("button", name="n = ").last.click()
        expect(drawn.nth(5).locator("svg")).to_be_visible()


def test_the_count_box_shows_a_triangle_and_names_the_statistics(page, textbook):
    url = textbook[0]
    page.goto(url)
    page.fill("#sentence", "Dyck paths")
    page.fill("#by", "humps of camels")
    page.click("#count button")
    expect(page.locator("#counted")).to_contain_text('they can be counted by "peaks"')
    page.fill("#by", "peaks")
    page.click("#count button")
    expect(page.locator("#counted tbody tr").nth(3).locator("td")).to_have_text(NARAYANA[3])
