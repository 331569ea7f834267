"""A database of an earlier release opens whole, and its search goes on."""

import json
import shutil

import pytest

import streamgen
from streamgen.cli.main import main


def assert_within(old, new, place=""):
    """Later releases may add fields, but keep each value that was not a guess."""
    if place.endswith(".relation") and "if its offset is" in old:
        assert "if its offset is" not in new, "CHANGELOG.md says that no offset is guessed"
    elif isinstance(old, dict):
        for name, value in old.items():
            assert_within(value, new[name], f"{place}.{name}")
    elif isinstance(old, list):
        assert len(old) == len(new), place
        for i, pair in enumerate(zip(old, new, strict=True)):
            assert_within(*pair, f"{place}[{i}]")
    else:
        assert old == new, place


def lasting(record):
    """Leave out the score, the wording of names, and whether compositions count among words."""

    def renamed(each):
        each = {field: value for field, value in each.items() if field != "name"}
        return each | {"family": "words"} if each.get("family") == "compositions" else each

    kept = {name: value for name, value in renamed(record).items() if name != "interest"}
    if "definitions" in record:
        kept["definitions"] = sorted(
            map(renamed, record["definitions"]), key=lambda each: each["sentence"]
        )
    return kept


@pytest.fixture
def db(release, tmp_path):
    return shutil.copytree(release.db, tmp_path / "db")


def test_the_frozen_store_has_all_that_a_user_can_store(release):
    status = release.inspect
    assert (
        status["settings"]["seed"] and status["backlog"]["queue"] + status["backlog"]["slow_lane"]
    )
    assert status["products"] and status["timeouts"] and status["oeis"]["match"]
    assert any(len(record["terms"]) == 25 for record in release.export)
    if status["format"] > 1:
        assert any("compositions" in record["name"] for record in release.export)
        assert sum(bool(family["sequences"]) for family in status["families"]) == 9


def test_it_gives_what_the_release_printed(cli, release, db, capsys):
    assert_within(list(map(lasting, release.export)), list(map(lasting, cli.export(db))))
    # The others describe the files, or name the families, among which compositions have moved.
    changing = {"format", "bytes_on_disk", "families", "frontier"}
    kept = {name: value for name, value in release.inspect.items() if name not in changing}
    assert_within(kept, cli.inspect(db))

    assert main(["inspect", "timeouts", "--json", "--db", str(db)]) == 0
    assert_within(release.timeouts, list(map(json.loads, capsys.readouterr().out.splitlines())))
    assert main(["inspect", "verify", "--sample", "20", "--db", str(db)]) == 0


@pytest.mark.filterwarnings("ignore::streamgen.ReadingWarning")
def test_its_names_count_its_terms(cli, db):
    records = cli.export(db)
    for record in records[:: len(records) // 40 + 1]:
        assert streamgen.spectrum(record["name"], 4) == list(map(int, record["terms"][:4]))


def test_its_records_are_found_by_terms_and_by_entry(release, db):
    extended = next(record for record in release.export if len(record["terms"]) == 25)
    with streamgen.open_database(db) as opened:
        assert all(record["id"] in opened for record in release.export)
        assert extended["id"] in [found.id for found in opened.search(extended["terms"][20:24])]
        assert opened["A900001"].id == release.matched["id"]


def test_its_fetched_entries_keep_their_offsets(cli, release, resumed):
    """A dump has no offsets, so these can only come from the entries that the release fetched."""
    matches = [each for record in cli.export(resumed.db) for each in record["oeis"]["matches"]]
    offsets = {(match["id"], match["offset"]) for match in matches}
    assert offsets >= {("A900001", 1), ("A900002", 0)}


def test_it_resumes_to_the_same_ids_and_terms_as_the_release(cli, release, resumed):
    records, status = cli.export(resumed.db), cli.inspect(resumed.db)
    terms = {
        name: each["terms"][:10] for each in records for name in (each["id"], *each["other_ids"])
    }
    assert {name: terms.get(name) for name in release.resumed} == release.resumed
    assert status["complete"] and not status["timeouts"]
    assert main(["inspect", "verify", "--sample", "0", "--db", str(resumed.db)]) == 0


def test_a_subscriber_gets_the_same_events(cli, release, resumed):
    replay = ("--after", 0, "--max-events", len(release.events))
    events = map(json.loads, cli.output("tail", "--url", resumed.url, *replay).splitlines())
    for (number, kind, name), event in zip(release.events, events, strict=True):
        assert (event["number"], event["event"]) == (number, kind)
        assert name in (event["id"], *event["other_ids"])
