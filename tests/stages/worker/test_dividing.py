import pytest

from stages.worker import dividing
from store.migrations import open_reader
from store.tables.search import Position
from store.tables.settings import Settings
from streamgen.families import family_of


@pytest.mark.parametrize("family", ["relations", "permutations", "trees"])
@pytest.mark.parametrize("at_once", [1, 3, 1000])
def test_every_share_is_in_one_portion_wherever_the_walk_rests(
    mixed_search, monkeypatch, family, at_once
):
    monkeypatch.setattr(dividing, "_AT_ONCE", at_once)
    with open_reader(mixed_search) as store, store.read() as txn:
        family, start, portions = Settings.load(txn).family(family), Position(3), []
        monkeypatch.setattr(type(family), "job_size", 20)
        while start.layer == 3:
            portions += dividing.divide(family, start, txn)
            start = portions[-1].next
        codes = [layer + rest for rest, layer in txn.scan("frontier")]

    def parts(code):
        return family.plan(code, 3)[0]

    parents = [code for code in codes if family_of(code).name == family.name]
    assert all(code[0] < 3 or code in family.roots() for code in parents)
    expected = [(code, part, parts(code)) for code in parents for part in range(parts(code))]
    assert len(portions) > 3 and start == Position(4)
    assert [share for portion in portions for share in portion.parts] == expected
