"""Triangles and coincidences over HTTP and on the page."""

import re
import shutil

import pytest

from tests.web import test_page
from tests.web.client import ask, get, opened
from tests.web.test_page import expect

browser, page, pytestmark = test_page.browser, test_page.page, test_page.pytestmark
NARAYANA = [["0", "1"], ["0", "1", "1"], ["0", "1", "3", "1"], ["0", "1", "6", "6", "1"]]


@pytest.fixture(scope="module")
def url(cli, textbook_search, tmp_path_factory):
    db = shutil.copytree(textbook_search, tmp_path_factory.mktemp("triangles") / "db")
    daemon, url = cli.start_serving(db, "--workers", 1)
    yield url
    daemon.kill()


def test_a_count_by_a_statistic_has_rows(url):
    body = {"sentence": "Dyck paths", "by": "peaks", "terms": 4}
    _, reply = ask(f"{url}/api/count", body)
    assert (reply["rows"], reply["statistic"]) == (NARAYANA, "peaks")
    assert reply["terms"] == [each for row in NARAYANA for each in row]
    assert ask(f"{url}/api/count", body | {"at": 4})[1]["rows"] == NARAYANA[3:]


def test_a_triangles_bfile_is_that_of_the_command(url, cli, textbook_search):
    found = get(f"{url}/api/sequences?q=1,1,1,1,3,1,1,6,6,1,1,10,20,10,1")["results"][0]["id"]
    with opened(f"{url}/api/sequences/{found}/bfile") as response:
        text = response.read().decode()
    assert text.startswith("# Triangle read by rows")
    assert text == cli.run("bfile", found, "--db", textbook_search).stdout


def test_pages_of_coincidences_add_up_to_the_list(url):
    def listed(limit):
        found, cursor = [], ""
        while cursor is not None:
            reply = get(f"{url}/api/sequences?coincidences=true&limit={limit}&cursor={cursor}")
            found, cursor = found + reply["results"], reply["next"]
        return found

    whole = listed(200)
    assert listed(2) == whole and len(whole) > 4 and all(each["coincidence"] for each in whole)


def test_the_count_box_shows_a_triangle_and_names_the_statistics(page, url):
    page.goto(url)
    page.fill("#sentence", "Dyck paths")
    page.fill("#by", "humps of camels")
    page.click("#count button")
    expect(page.locator("#counted")).to_contain_text('they can be counted by "peaks"')
    page.fill("#by", "peaks")
    page.click("#count button")
    expect(page.locator("#counted tbody tr").nth(3).locator("td")).to_have_text(NARAYANA[3])


def test_the_front_page_leads_to_a_coincidence_and_its_statistics(page, url):
    page.goto(url)
    page.get_by_text("different objects with the same numbers").click()
    expect(page.locator("#results .sides").first).to_contain_text("Dyck paths of semilength n.")
    page.locator("#results a").first.click()
    expect(page.get_by_role("heading", name="A coincidence")).to_be_visible()
    expect(page.locator("#equidistributed")).to_contain_text(re.compile("k peaks|no time"))


def test_a_pasted_triangle_is_found_and_shown_as_one(page, url):
    page.goto(f"{url}/?q=1,1,1,1,3,1,1,6,6,1,1,10,20,10,1")
    page.locator("#results li", has_text="k leaves").locator("a.terms").first.click()
    expect(page.locator("main tbody tr").nth(3).locator("td")).to_have_text(NARAYANA[3])
