"""The page in headless Chromium, against real daemons."""

import re
import shutil
from math import factorial

import pytest

from tests.daemons import MIXED
from tests.oeis_site import NONEMPTY, entry, write_dump

sync_api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = sync_api.expect

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH")

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE_MS = 60_000
TOKEN = "open-sesame-0123456789"
MARKUP = "<img src=x onerror=alert(1)> <b>Maps</b> with no fixed point"
HOW_MATCHED = {"exact": "", "tail": ", but for the first terms"}
LOOPLESS_MAPS = [(n - 1) ** n for n in range(1, 13)]


@pytest.fixture(scope="module")
def browser():
    """It has one tab for all the tests, as opening another costs more than most of them do."""
    expect.set_options(timeout=PATIENCE_MS)
    with sync_api.sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        launched.new_page().set_default_timeout(PATIENCE_MS)
        yield launched


@pytest.fixture(scope="module")
def site(cli, tmp_path_factory):
    """The URL of a daemon that has finished a small search, and its records."""
    dump, db = tmp_path_factory.mktemp("dump"), tmp_path_factory.mktemp("page") / "db"
    (dump / "stripped").write_text(f"A900001 ,{','.join(map(str, LOOPLESS_MAPS))},\n")
    (dump / "names").write_text(f"A900001 {MARKUP}\n")
    cli.mine(db, "--max-literals", 3, "--workers", 1, "--oeis-dump", dump)
    _, url = cli.start_serving(db, "--workers", 1, "--token", TOKEN)
    return url, cli.export(db)


@pytest.fixture
def page(browser):
    """A page that must raise no error, break no policy and ask no other host."""
    problems = []

    def check_message(message):
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            problems.append(message.text)

    def check_request(request):
        if not request.url.startswith("http://127.0.0.1:"):
            problems.append(request.url)

    [context] = browser.contexts
    [page] = context.pages
    listeners = {
        "pageerror": lambda error: problems.append(error),
        "console": check_message,
        "request": check_request,
    }
    page.set_viewport_size({"width": 1200, "height": 900})
    for event, listener in listeners.items():
        page.on(event, listener)
    yield page
    for event, listener in listeners.items():
        page.remove_listener(event, listener)
    # The page stores nothing in the browser, so this leaves nothing of the test.
    page.goto("about:blank")
    page.mouse.move(0, 0)
    context.clear_permissions()
    assert not problems


def matches_in(records):
    matches = [match for record in records for match in record["oeis"]["matches"]]
    assert matches
    return matches


def starting(records, terms):
    return next(r for r in records if r["terms"][: len(terms)] == list(map(str, terms)))


def test_the_front_page_shows_the_layers_and_the_latest_finds(page, site):
    url, records = site
    page.goto(url)
    found = [f"{sum(record['layer'] == layer for record in records):,}" for layer in (1, 2, 3)]
    expect(page.locator("#layers td:last-child")).to_have_text(found)
    expect(page.locator("#state")).to_have_text("The search is complete.")
    expect(page.locator("#feed li").first).to_have_attribute("data-id", records[-1]["id"])
    page.get_by_label("Which sequences to show").select_option("In the OEIS")
    names = [f"A900001{HOW_MATCHED[match['kind']]} {MARKUP}" for match in matches_in(records)]
    expect(page.locator("#feed .name")).to_have_text(names[::-1])


def test_the_keyboard_leads_from_pasted_terms_to_their_explanation(page, site):
    url, records = site
    page.goto(url)
    expect(page.locator("#feed li").first).to_be_visible()
    page.keyboard.type("/[0, 1, 8, 81, 1024, ...]\n")
    expect(page.locator("#results mark")).to_have_text(["0", "1", "8", "81", "1024"])
    expect(page.locator("#results .title")).to_contain_text("there are no fixed points")
    for _ in ("skip", "brand", "box", "button", "first hit"):
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page).to_have_url(f"{url}/s/{starting(records, LOOPLESS_MAPS[:6])['id']}")
    expect(page.locator("#reading")).to_contain_text("counts the functions from a set")
    expect(page.locator("#formula msup")).to_have_text("(n−1)n")
    assert page.locator("#formula msup").evaluate("power => power instanceof MathMLElement")


def test_a_sequence_has_its_match_plot_models_and_bfile(page, site):
    url, records = site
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


def test_a_product_links_to_its_factors_and_lists_other_sentences(page, site):
    url, records = site
    product = next(record for record in records if record["product_of"])
    page.goto(f"{url}/s/{product['id']}")
    others = page.request.get(f"{url}/api/sequences/{product['id']}/explanation").json()["others"]
    expect(page.locator("#factors li")).to_have_count(2)
    expect(page.locator("#others li")).to_have_count(len(others))
    page.locator("#factors a").first.click()
    expect(page).to_have_url(f"{url}/s/{product['product_of'][0]}")


def test_the_catalogue_is_paged_and_bad_addresses_get_a_reason(page, site):
    url, records = site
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


def test_counting_asks_for_the_token_and_shows_mistakes(page, site):
    page.goto(site[0])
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


def test_the_count_box_warns_explains_and_looks_up(page, site):
    page.goto(site[0])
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


def test_the_count_box_draws_trees_and_words(page, site):
    page.goto(site[0])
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


def test_a_pasted_table_keeps_its_lines(page, site):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(site[0])
    table = "n\ta(n)\r\n" + "".join(f"{n}\t{(n - 1) ** n}\r\n" for n in range(12, 15))
    page.evaluate("text => navigator.clipboard.writeText(text)", table)
    page.locator("#q").focus()
    page.keyboard.press("Control+V")
    page.keyboard.press("Enter")
    terms = [str((n - 1) ** n) for n in range(12, 15)]
    expect(page.locator("#read-as")).to_have_text(f"Read as {', '.join(terms)}")
    expect(page.locator("#results li").first.locator("mark")).to_have_text(terms)
    expect(page.locator("#q")).to_have_value(re.compile("a.n. ⏎ 12"))
    page.goto(f"{site[0]}/?q=A900002")
    expect(page.get_by_role("status")).to_contain_text("has no terms under this number")


def test_nothing_is_wider_than_a_phone(page, site):
    url, records = site
    page.set_viewport_size({"width": 360, "height": 740})
    widest = max(records, key=lambda record: (len(record["terms"][-1]), len(record["sentence"])))
    for path, last in ("/", "#feed li"), ("/?q=", "#results li"), (f"/s/{widest['id']}", "figure"):
        page.goto(url + path)
        expect(page.locator(last).first).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_feed_outlives_a_restart_holds_still_when_paused_and_samples_a_flood(
    page, cli, tmp_path
):
    db, rows = tmp_path / "db", page.locator("#feed li")
    cli.mine(db, "--max-literals", 1, "--workers", 1)
    daemon, url = cli.start_serving(db, "--workers", 1)
    page.goto(url)
    expect(page.locator("#feed-note")).to_have_text("Live.")
    page.get_by_role("button", name="Pause").click()
    # As the page grows, the feed could move under the pointer, which would hold it.
    page.mouse.move(0, 0)
    before = rows.all_inner_texts()
    daemon.kill()
    daemon.wait()
    cli.start_serving(db, "--workers", 1, "--max-literals", 2, "--port", url.rpartition(":")[2])
    expect(page.locator("#layers tr")).to_have_count(2)
    expect(page.locator("#state")).to_have_text("The search is complete.")
    records = cli.export(db)
    new = sum(record["layer"] > 1 for record in records)
    expect(page.locator("#feed-note")).to_have_text(f"Paused. {new:,} new sequences since.")
    assert rows.all_inner_texts() == before

    note = page.evaluate(
        "document.getElementById('pause').click(), document.getElementById('feed-note').textContent"
    )
    assert note == f"Live. Showing 3 of the last {new:,} finds."
    expect(rows.first).to_have_attribute("data-id", records[-1]["id"])
    assert rows.all_inner_texts()[3:] == before[:-3]


def test_the_front_page_leads_from_the_best_to_its_features_and_a_draft(page, site):
    url, records = site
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


def test_a_search_that_finds_nothing_leads_to_transforms_and_a_recurrence(page, site):
    page.goto(f"{site[0]}/?q=7,14,28,70,182,532,1624")
    page.get_by_role("link", name="try transforms").click()
    expect(page.locator("#results .transform").first).to_contain_text("7*a(n), from n = 1")
    page.locator("#results a.terms").first.click()
    laws = ["E.g.f.: exp(x + x^2/2) proved", "(n - 1)*a(n-2) for n >= 3 proved", "Growth rate 0.0"]
    expect(page.locator("#laws li")).to_contain_text(laws)


def test_the_page_of_an_entry_drafts_a_comment_for_that_entry(cli, page, tmp_path):
    dump = write_dump(tmp_path / "dump", [entry(1, NONEMPTY), entry(2, [5, *NONEMPTY])])
    flags = "--binary", 0, "--max-literals", 1, "--workers", 1, "--oeis-dump", dump
    cli.mine(tmp_path / "db", *flags)
    page.goto(f"{cli.start_serving(tmp_path / 'db', *flags)[1]}/s/A000002")
    page.get_by_role("button", name="Draft a comment").click()
    expect(page.locator("#draft pre")).to_contain_text("%C A000002 It appears that, from the third")


def test_the_front_page_says_what_the_new_were_compared_with(page, site):
    page.goto(site[0])
    expect(page.locator("#best-new-source")).to_contain_text("entries in the OEIS dump of")
