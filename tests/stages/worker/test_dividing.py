import pytest

from stages.worker import dividing
from store.migrations import open_reader
from store.tables.search import Position
from store.tables.settings import Settings
from streamgen.families import RELATIONS, growth
from streamgen.search.families.codes import family_of, is_root
from streamgen.families.relations.refinement import plan


@pytest.mark.parametrize("family", [RELATIONS, "words", "trees"])
@pytest.mark.parametrize("at_once", [1, 3, 1000])
def test_every_share_is_in_one_portion_wherever_the_walk_rests(
    mixed_search, monkeypatch, family, at_once
):
    monkeypatch.setattr(dividing, "_AT_ONCE", at_once)
    for name in "_JOB_CANDIDATES", "_FAMILY_CANDIDATES":
        monkeypatch.setattr(dividing, name, 20)
    with open_reader(mixed_search) as store, store.read() as txn:
        language, start, portions = Settings.load(txn).language, Position(3), []
        while start.layer == 3:
            portions += dividing.divide(language, family, start, txn)
            start = portions[-1].next
        codes = [layer + rest for rest, layer in txn.scan("frontier")]

    def parts(code):
        return (plan(language, code[0], 3) if family == RELATIONS else growth.plan(code, 3))[0]

    parents = [code for code in codes if family_of(code) == family]
    assert all(code[0] < 3 or is_root(code) for code in parents)
    expected = [(code, part, parts(code)) for code in parents for part in range(parts(code))]
    assert len(portions) > 3 and start == Position(4)
    assert [share for portion in portions for share in portion.shares] == expected
