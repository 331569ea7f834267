import pytest

from store.engine import folder
from store.engine.database import NoStoreError
from store.engine.packing import pack
from store.errors import StoreError
from store.migrations import open_reader, open_writer
from store.tables import search
from streamgen.errors import InputError
from streamgen.logic.clauses import EXISTS, FORALL, encode, make_clause
from tests.catalogues import RELATIONS


@pytest.mark.parametrize("opener", [open_reader, open_writer])
@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("thesis.tex", "mine", "not a streamgen database"),
        ("FORMAT", "A4", "not a streamgen database"),
        ("FORMAT", "streamgen 99\n", "has format 99"),
    ],
)
def test_other_folders_are_refused_untouched(tmp_path, opener, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message), opener(tmp_path):
        pass
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {name: text}


@pytest.mark.parametrize("names", [["FORMAT"], ["FORMAT", "lock.mdb", "data.mdb"]])
def test_a_creation_that_was_cut_short_is_finished(tmp_path, names):
    for name in names:
        (tmp_path / name).touch()
    with pytest.raises(NoStoreError), open_reader(tmp_path):
        pass
    with open_writer(tmp_path):
        assert folder.is_claimed(tmp_path)
    assert folder.format_of(tmp_path) == folder.FORMAT
    assert not folder.is_claimed(tmp_path)


def test_a_data_file_of_noise_gets_a_message(tmp_path):
    (tmp_path / "FORMAT").write_text("streamgen 1\n")
    (tmp_path / "data.mdb").write_bytes(b"noise" * 10000)
    with pytest.raises(StoreError, match="damaged"), open_reader(tmp_path):
        pass


def test_a_failed_write_changes_nothing(store):
    with pytest.raises(ZeroDivisionError), store.write() as txn:
        search.advance(txn, RELATIONS, search.Position(7))
        raise ZeroDivisionError
    with store.read() as txn:
        assert search.position(txn, RELATIONS) == search.Position(0)


def test_a_key_is_new_once_and_keeps_its_first_six_sentences(store):
    codes = [encode((make_clause(FORALL, EXISTS, range(size)),) * 2) for size in range(1, 10)]
    with store.write() as txn:
        assert list(search.claim_keys(txn, RELATIONS, [(b"k", pack(codes[:2]))])) == [True]
        groups = [(b"", pack(codes[8:])), (b"k", pack(codes[2:8])), (b"", pack(codes[7:8]))]
        assert list(search.claim_keys(txn, RELATIONS, groups)) == [True, False, True]
        assert search.holders(txn, b"k") == tuple(codes[:6])
