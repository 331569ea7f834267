from store.engine.packing import pack, unpack
from store.queries.public import public_record
from store.tables.records import Member, Record, sequence_id
from store.tables.settings import Settings
from streamgen.logic.clauses import (
    B_XY,
    EXISTS,
    FORALL,
    encode,
    make_clause,
    make_literal,
)


def test_integers_of_any_size_survive():
    numbers = (0, -1, 2**63, 2**64 - 1, 2**64, -(2**63) - 1, 2**71, -(2**71), 3**20000)
    assert unpack(pack(numbers)) == numbers


def test_ids_are_stable_and_see_the_boundaries_between_terms():
    assert sequence_id([1, 2, 4, 10]).hex() == "263ae88c234e112bbdcb"
    assert sequence_id([0x1, 0x23]) != sequence_id([0x12, 0x3])


def test_the_public_record_puts_the_seed_first_and_terms_in_strings():
    seed = (make_clause(FORALL, EXISTS, [make_literal(0, B_XY, False)]),)
    code = encode((make_clause(EXISTS, EXISTS, [make_literal(0, B_XY, True)]),))
    options, fields = Settings({"seed": seed}, terms=2).fields(), {"product_of": (b"\1", b"\2")}
    sequence = Record(b"\xab", pack([0, 10**5000]), (Member(code),), b"", None, fields, options)
    record = public_record(sequence.scored())
    assert record.pop("name").startswith("Number of digraphs on n labeled vertices in which")
    assert [each["sentence"] for each in record.pop("definitions")] == [record["sentence"]]
    assert record.pop("interest") < 0
    assert record == {
        "id": "ab",
        "terms": ["0", "1" + "0" * 5000],
        "sentence": "(V x E y B0(x, y)) & (E x E y ~B0(x, y))",
        "layer": 1,
        "product_of": ["01", "02"],
        "oeis": {"status": "pending", "matches": []},
        "family": "relations",
        "other_ids": [],
        "a0": "0",
        "shift_of": None,
    }
