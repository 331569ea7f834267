"""Read-only access to a catalogue from Python, whether or not a daemon is writing to it."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from dataclasses import dataclass, fields
from itertools import chain
from operator import index
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, SupportsIndex, TypeAlias, overload

from store.engine.database import Store
from store.queries.alignment import Alignment
from store.queries.filters import Filter
from store.queries.finding import Hit
from store.queries.listing import ORDERS, walk
from store.queries.pasted import Query, parse_name, parse_query, rows_query, terms_query
from store.queries.pasted.rows import PastedRow
from store.queries.relatives import by_name, hit_record, relatives
from store.queries.summary import status_report
from store.sharing import SharedReader, shared_reader
from store.tables import catalogue
from store.tables.oeis import status_counts
from store.tables.records import Record as Stored
from store.tables.sections import Section
from streamgen import schema
from streamgen.errors import InputError, SearchWarning, whole_number
from streamgen.explain.absence import why_absent, why_empty
from streamgen.explain.searching import answer
from streamgen.families import DEFAULT
from streamgen.logic.given import as_term, field_of
from streamgen.logic.numerals import to_decimal

if TYPE_CHECKING:
    from streamgen.explain.draft import Draft

_TERMS_SHOWN = 30
_DIGITS_SHOWN = 100


@dataclass(frozen=True, slots=True)
class Record:
    """A sequence, with the fields of its JSON record, but with its terms as integers.

    A triangle has `rows`, and its `terms` are those one after another.
    """

    id: str
    terms: tuple[int, ...]
    sentence: str
    layer: int
    product_of: tuple[str, ...] | None
    oeis: schema.Oeis
    alignment: Alignment | None = None
    """In the result of a search by terms, how they lie against this sequence."""
    family: str = DEFAULT.name
    name: str = ""
    definitions: tuple[schema.Definition, ...] = ()
    other_ids: tuple[str, ...] = ()
    interest: float = 0.0
    transform: str | None = None
    """In the result of a search with transforms, or in a triangle, how the query comes from it."""
    unchecked: str | None = None
    """In the result of a search, how far it was checked, if that is short of the query's end."""
    a0: int | None = None
    """The count at n = 0, or None where that is a matter of convention."""
    shift_of: schema.ShiftOf | None = None
    shifts: tuple[schema.Shift, ...] = ()
    """In the result of a search, the other records that have its terms moved along."""
    rows: tuple[tuple[int, ...], ...] | None = None
    """A triangle's, from n = 1, each from k = 0 to its last count that is not 0."""
    section: Section | None = None
    """In the result of a search by terms, what they are of this triangle."""
    coincidence: schema.Coincidence | None = None
    """In the result of a search for coincidences, its most different definitions."""
    matched: schema.Matched | None = None
    """In the result of a search by words, the plainest of its names that has them."""

    def __repr__(self) -> str:
        """Abridge long terms, since Python refuses to print one of over 4,300 digits."""
        numerals = [_shortened(to_decimal(term)) for term in self.terms[:_TERMS_SHOWN]]
        if more := len(self.terms) - len(numerals):
            numerals.append(f"<{more:,} more>")
        absent = (
            name
            for name in ("transform", "unchecked", "shift_of", "section", "coincidence", "matched")
            if not getattr(self, name)
        )
        unshown = "id", "terms", "definitions", "other_ids", "shifts", "rows", *absent
        shown = (field.name for field in fields(self) if field.name not in unshown)
        rest = "".join(f", {name}={getattr(self, name)!r}" for name in shown)
        rows = f", rows=<{len(self.rows):,}>" if self.rows else ""
        return f"Record(id={self.id!r}, terms=({', '.join(numerals)}){rows}{rest})"


Key: TypeAlias = str | SupportsIndex | Record | Mapping[str, Any]
"""An id, an A-number, a place in the order of discovery, or a record, as an object or as JSON."""


def _shortened(numeral: str) -> str:
    is_short = len(numeral) <= _DIGITS_SHOWN
    return numeral if is_short else f"<{numeral[:12]}… of {len(numeral):,} digits>"


class Database:
    """A catalogue. Each call sees what is committed by then, and none keeps a snapshot.

    The filters `oeis`, `layer`, `products` and `family` take the values of the command line's.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).expanduser().absolute()
        self._shared: SharedReader | None = shared_reader(self.path)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        state = f"{len(self):,} sequences" if self._shared else "closed"
        return f"<streamgen database {self.path}: {state}>"

    def __len__(self) -> int:
        with self._store.read() as txn:
            return catalogue.size(txn)

    def __iter__(self) -> Iterator[Record]:
        return self.sequences()

    def __reduce__(self) -> tuple[object, ...]:
        return type(self)._reopen, (self.path, self._shared)

    @classmethod
    def _reopen(cls, path: Path, _reader: SharedReader | None) -> Self:
        """The reader is unpickled first, so that a temporary copy is shared and not made again."""
        return cls(path)

    @overload
    def __getitem__(self, key: Key) -> Record: ...
    @overload
    def __getitem__(self, key: slice) -> list[Record]: ...
    def __getitem__(self, key: Key | slice) -> Record | list[Record]:
        if isinstance(key, slice):
            return [self[place] for place in range(len(self))[key]]
        return _record(Hit(self._sequence(key)))

    def __contains__(self, key: str | Record | Mapping[str, Any]) -> bool:
        if not isinstance(key, str | Record | Mapping):
            raise TypeError(
                f"`in` takes an id, an A-number or a record, not {type(key).__name__}; "
                "search() finds a sequence by its terms"
            )
        with suppress(KeyError):
            return bool(self._sequence(key))
        return False

    def close(self) -> None:
        self._shared = None

    def sequences(
        self,
        *,
        oeis: str | None = None,
        layer: int | str | None = None,
        products: str = "include",
        family: str | None = None,
        order: str = "discovery",
    ) -> Iterator[Record]:
        """Stream the sequences that are known when iteration starts, by discovery or interest."""
        if order not in ORDERS:
            raise InputError(f"order: expected {' or '.join(ORDERS)}, got {order!r}")
        wanted = Filter.parse(oeis, layer, products, family)
        return self._records(walk(self._store, wanted, order), wanted)

    def search(
        self,
        query: str | Iterable[int | None] | Iterable[Iterable[int | None]] | Record | None = None,
        limit: int = 10,
        *,
        oeis: str | None = None,
        layer: int | str | None = None,
        products: str = "include",
        family: str | None = None,
        order: str | None = None,
        transforms: bool = False,
        shifts: bool = False,
        coincidences: bool = False,
    ) -> list[Record]:
        """Find sequences by terms (integers, rows of them, or pasted text), words, A-number or id.

        None stands for an unknown term, and a record for its terms. The order is "simplest" or
        "interest". A search by words first brings their index up to date, however long it takes.
        Of the records that are shifts of each other it gives one, or with `shifts` all.
        With `coincidences` it gives only those, the most surprising first, and needs no query.

        It gives a `SearchWarning` if a record is `unchecked`, if sequences are left out for lack of
        time, or if it finds nothing while sequences await comparison with the OEIS.
        """
        limit = whole_number("limit", limit)
        if order not in (None, "simplest", "interest"):
            raise InputError(f"order: expected simplest or interest, got {order!r}")
        wanted = Filter.parse(oeis, layer, products, family)
        asked = None if coincidences and query is None else _query_of(query)
        found = answer(
            self._store,
            asked,
            wanted,
            limit,
            order,
            transforms,
            shifts=shifts,
            coincidences=coincidences,
        )
        if cautions := found.cautions(asked):
            warnings.warn("; ".join(cautions), SearchWarning, stacklevel=2)
        if not found.hits and not found.has_more:
            self._warn_if_pending(asked, wanted)
        return [_record(hit, coincidences) for hit in found.hits]

    def explain(self, sequence_id: Key) -> dict[str, Any]:
        """Give the notation, reading, formula, other sentences and factors, as over HTTP."""
        from streamgen.explain.description import explain

        sequence = self._sequence(sequence_id)
        with self._store.read() as txn:
            related = relatives(txn, sequence)
        return explain(sequence) | related

    def equidistributed(self, sequence_id: Key) -> schema.Equidistributions:
        """Find the statistics that have one distribution on the sides of a coincidence."""
        from streamgen.explain.description import equidistributed

        return equidistributed(self._sequence(sequence_id))

    def models(
        self, sequence_id: Key, n: int, limit: int = 24, *, family: str | None = None
    ) -> dict[str, Any]:
        """List what it counts on n elements, by its own definition or by that of a family."""
        from streamgen.explain.description import definition_in

        return definition_in(self._sequence(sequence_id), family).gallery(index(n), index(limit))

    def draft(self, sequence_id: Key, offset: int | None = None) -> "Draft":
        """Draft an OEIS `entry` with its `bfile`, or a comment for the entry that it matches.

        `offset` is that entry's. The comment gives an index only if that is known.
        """
        from streamgen.explain.draft import draft_of

        sequence = self._sequence(sequence_id)
        named = parse_name(sequence_id).a_number if isinstance(sequence_id, str) else None
        first = None if offset is None else index(offset)
        return draft_of(sequence, self.path, a_number=named, offset=first)

    def status(self) -> dict[str, Any]:
        """Return what `streamgen inspect --json` prints."""
        with self._store.read() as txn:
            return status_report(txn, self.path)

    @property
    def _store(self) -> Store:
        if self._shared is None:
            raise ValueError("the database is closed")
        return self._shared.store

    def _sequence(self, key: Key) -> Stored:
        if isinstance(key, SupportsIndex):
            with self._store.read() as txn:
                place, size = index(key), catalogue.size(txn)
                if not -size <= place < size:
                    raise IndexError(f"there is no place {place} among {size:,} sequences")
                return catalogue.get(txn, place % size + 1)
        text = field_of(key, "id")
        if not isinstance(text, str):
            raise TypeError(
                f"expected an id, an A-number, a place or a record, not {type(key).__name__}; "
                "search() finds a sequence by its terms"
            )
        with suppress(InputError), self._store.read() as txn:
            name = parse_name(text)
            if named := by_name(txn, name):
                return named.sequence
            if name.a_number:
                raise KeyError(why_absent(txn, self.path, name))
        raise KeyError(text)

    def _records(self, sequences: Iterator[Stored], wanted: Filter) -> Iterator[Record]:
        sequence = None
        for sequence in sequences:
            yield _record(Hit(sequence))
        if sequence is None:
            self._warn_if_pending(None, wanted)

    def _warn_if_pending(self, query: Query | None, wanted: Filter) -> None:
        """Warn the line that got an empty result, if the lookup may yet change that."""
        with self._store.read() as txn:
            if query and query.a_number and not status_counts(txn)["pending"]:
                return
            cause = why_empty(txn, self.path, query, wanted, f" in {self.path}")
        if cause:
            warnings.warn(cause, SearchWarning, stacklevel=3)


def _record(hit: Hit, as_coincidence: bool = False) -> Record:
    """Give the JSON record's fields, with numbers for numerals and tuples for lists."""
    public = hit_record(hit, as_coincidence)
    values: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in public.items()}
    values |= {"terms": hit.sequence.terms, "alignment": hit.alignment}
    if hit.sequence.is_triangle:
        rows = values["terms"]
        values |= {"terms": tuple(chain.from_iterable(rows)), "rows": rows}
        values["section"] = hit.fit and hit.fit.section
    values["a0"] = values["a0"] and int(values["a0"])
    return Record(**values)


def _query_of(given: object) -> Query:
    if isinstance(given, str):
        return parse_query(given)
    terms = field_of(given, "terms")
    if isinstance(terms, bytes | Set) or not isinstance(terms, Iterable):
        raise TypeError(
            f"expected terms in order, their text or a record, not {type(given).__name__}"
        )
    items = list(terms)
    # Pairs are more likely n and a(n) than rows, and are refused as no terms.
    if (
        items
        and all(isinstance(item, list | tuple) for item in items)
        and set(map(len, items)) != {2}
    ):
        return rows_query([PastedRow(_numbers(row)) for row in items])
    return terms_query(_numbers(items)) if items else Query()


def _numbers(terms: Iterable[object]) -> list[int | None]:
    return [None if term is None else as_term(term) for term in terms]
