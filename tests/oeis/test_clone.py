"""A clone of oeis/oeisdata as people keep it, alone and beside a dump."""

import pytest

from store.dump_index import find_sources, index_source, open_reference
from streamgen import InputError
from streamgen.oeis.clone import find_clone, read_entry
from streamgen.oeis.dumps import DumpError
from tests.oeis_site import ENTRIES, NONEMPTY, entry, write_clone, write_dump

TEXT = "%I A000045\n%S A000045 0,1,1,\n%T A000045 2,3\n%N A000045 Rabbits.\n%O A000045 0,4\n"
RABBITS = entry(45, [0, 1, 1, 2, 3], "Rabbits.")


def read(tmp_path, content):
    (tmp_path / "A000045.seq").write_bytes(content)
    return read_entry(tmp_path / "A000045.seq")


def indexed(db, dump=None, clone=None):
    for source in find_sources({"dump": dump, "clone": clone}):
        index_source(db, source)
    return open_reference(db)


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode(),
        TEXT.replace(" ", "\xa0").encode(),
        TEXT.replace("\n", " \r\n\r\n").encode("utf-8-sig"),
        TEXT.replace(",", ", ").replace("1, \n", "1\n").rstrip().encode(),
        (TEXT + "%C A000045 Caf\xe9, %O A000045 7,1.\n").encode("latin-1"),
        (TEXT.replace("0,1,1,", "9,9,9,") + "%V A000045 0,1,1,2,3\n").encode(),
    ],
    ids=range(6),
)
def test_forms_of_an_entry(tmp_path, content):
    assert read(tmp_path, content) == RABBITS


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (TEXT[:30].encode(), "cut off"),
        (TEXT.encode("utf-16"), "not UTF-8"),
        (TEXT.replace("%T A000045", "%T A000046").encode(), "a line of A000046"),
        (TEXT.replace("2,3", "2 3").encode(), "expected terms"),
        (TEXT.replace("0,4", "zero").encode(), "an offset"),
    ],
    ids=range(5),
)
def test_a_broken_entry_is_named(tmp_path, content, reason):
    with pytest.raises(DumpError, match=rf"A000045\.seq.*{reason}"):
        read(tmp_path, content)


@pytest.mark.parametrize("part", ["", "seq", "seq/A000"])
def test_any_level_of_a_clone_will_do(tmp_path, part):
    clone = find_clone(write_clone(tmp_path) / part)
    assert list(clone.entries())[:2] == ENTRIES[:2]
    assert (clone.date() == "2024-03-06") == (not part)


def test_a_folder_without_entries_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"clone: .* holds no entry"):
        find_sources({"dump": None, "clone": write_dump(tmp_path)})


def test_a_part_of_a_clone_adds_to_the_dump_and_does_not_replace_it(tmp_path):
    dead = entry(7, range(30), "A fine name.", -2)._replace(has_dead_keyword=True)
    with indexed(tmp_path / "db", write_dump(tmp_path / "dump")) as reference:
        assert reference.entry(225).offset is None
    with indexed(
        tmp_path / "db", clone=write_clone(tmp_path / "c", [ENTRIES[1], dead])
    ) as reference:
        assert [reference.entry(n).offset for n in (225, 85, 7)] == [0, None, -2]
        assert reference.entry(7).is_dead and not reference.entry(225).is_dead
        assert reference.source == {"source": "dump", "date": "2024-03-05", "entries": 5}


def test_an_older_offset_holds_only_while_the_entry_starts_as_it_did(tmp_path):
    old = [entry(225, NONEMPTY[1:20], offset=1), entry(27, range(1, 20), offset=1)]
    dump = write_dump(tmp_path / "dump", [entry(225, NONEMPTY), entry(27, range(1, 30))])
    with indexed(
        tmp_path / "db", dump, write_clone(tmp_path / "c", old, "2020-01-01")
    ) as reference:
        assert [reference.entry(n).offset for n in (225, 27)] == [None, 1]
        assert len(reference.entry(27).terms) == 29
