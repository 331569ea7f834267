"""Catalogues with chosen terms, entered without mining."""

from collections import Counter

from store.engine.packing import pack
from store.tables import terms
from store.tables.catalogue import Editor, Finding
from store.tables.records import Record, sequence_id
from streamgen.logic.clauses import EXISTS, NO_QUANTIFIER, Definition, encode, make_clause


def fill(store, rows):
    """Enter pairs of layer and terms. The sentences have that layer, but not those terms."""
    with store.write() as txn:
        editor = Editor(txn)
        for layer, values in rows:
            code = encode((make_clause(EXISTS, NO_QUANTIFIER, [0]),) * layer)
            record = Record(sequence_id(values), pack(values), Definition(code), b"")
            finding = Finding(record.id, record.packed(), terms.prepare(values), False, False)
            editor.add(finding, layer, Counter())
