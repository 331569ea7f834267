"""Triangles and coincidences over HTTP."""

import shutil

import pytest

from tests.web.client import ask, get, opened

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
