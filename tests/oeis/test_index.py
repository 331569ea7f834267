"""Dumps as people keep them, and an index that only a whole dump replaces."""

import gzip

import pytest

from streamgen.oeis.dumps import DumpError, find_dump
from streamgen.oeis.index import build, describe, open_index
from tests.oeis_site import ENTRIES, dump_files, write_dump

STRIPPED = dump_files(ENTRIES)["stripped"].encode()


@pytest.mark.parametrize(
    ("suffix", "encode"),
    [
        ("", str.encode),
        (".gz", lambda text: gzip.compress(text.encode())),
        (".gz", str.encode),
        (".txt", lambda text: text.replace("\n", "\r\n\r\n").encode("utf-8-sig")),
        ("", lambda text: text.encode("utf-16")),
    ],
)
def test_forms_of_a_dump(tmp_path, suffix, encode):
    for name, text in dump_files(ENTRIES).items():
        (tmp_path / f"{name}{suffix}").write_bytes(encode(text))
    about = build(find_dump(tmp_path), tmp_path / "index")
    assert (about.entries, about.date) == (len(ENTRIES), "2024-03-05")
    with open_index(tmp_path / "index") as index:
        assert [index.entry(e.number) for e in ENTRIES] == [
            e._replace(offset=None) for e in ENTRIES
        ]
        assert index.entry(86) is index.entry(9_999_999) is None


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (STRIPPED[:-2], "cut off"),
        (gzip.compress(STRIPPED)[:-20], "cut off"),
        (gzip.compress(STRIPPED)[:-8] + bytes(8), "damaged"),
        (b"<html>Sorry</html>", "line 1"),
        (b"# nothing\n", "no entries"),
        (b"\xe9\xe9", "not UTF-8"),
    ],
    ids=range(6),
)
def test_a_broken_dump_leaves_the_index(tmp_path, content, reason):
    dump = find_dump(write_dump(tmp_path))
    good = build(dump, tmp_path / "index")
    dump.stripped.write_bytes(content)
    with pytest.raises(DumpError, match=reason):
        build(dump, tmp_path / "index")
    assert describe(tmp_path / "index") == good


def test_a_dump_is_indexed_once_unless_the_index_is_damaged(tmp_path):
    dump, index = find_dump(write_dump(tmp_path)), tmp_path / "index"
    about = build(dump, index)
    inode = index.stat().st_ino
    build(dump, index)
    assert index.stat().st_ino == inode
    index.write_bytes(index.read_bytes()[:-50])
    assert describe(index) is None
    assert build(dump, index) == about
