"""Catalogues with chosen terms, entered without mining."""

from store.engine.packing import pack
from store.tables.editor import Editor
from store.tables.joining import Finding, Joiner
from store.tables.records import Member, Record, sequence_id
from streamgen.families import BY_NAME
from streamgen.families.relations import Language, Relations
from streamgen.logic.clauses import EXISTS, NO_QUANTIFIER, encode, make_clause

RELATIONS = BY_NAME["relations"]


def relation(code, seed=()):
    return Relations(Language(seed=seed)).decode(code)


def finding_of(txn, code, values, **fields):
    """A relation with these terms, whatever its code says."""
    record = Record(sequence_id(values), pack(values), (Member(code),), b"", None, {}, txn.settings)
    packed, ids = record.with_fields(**fields).packed(), {record.id: len(values)}
    return Finding(ids, packed, (code,), False, bool(fields.get("product_of")))


def add(txn, rows, editor=None):
    """Enter pairs of layer and terms. The sentences have that layer, but not those terms."""
    joiner = Joiner(txn, editor or Editor(txn))
    for layer, values in rows:
        code = encode((make_clause(EXISTS, NO_QUANTIFIER, [0]),) * layer)
        assert joiner.add(finding_of(txn, code, values))


def fill(store, rows):
    with store.write() as txn:
        add(txn, rows)
