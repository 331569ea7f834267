"""Read-only access to a catalogue from Python, whether or not a daemon is writing to it."""

import os
import weakref
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from operator import index
from pathlib import Path
from typing import Any, Self

from stages.settings import Settings
from stages.status import status_report
from store import catalogue, folder
from store.database import Store, open_reader
from store.filters import Filter
from store.finding import Alignment, Hit, find
from store.listing import walk
from store.pasted import Query, parse_query
from store.records import Sequence, public_record
from store.relatives import by_id, relatives
from streamgen.logic.clauses import decode
from streamgen.logic.errors import InputError


@dataclass(frozen=True, slots=True)
class Record:
    """A sequence, with the fields of its JSON record, but with its terms as integers."""

    id: str
    terms: tuple[int, ...]
    sentence: str
    layer: int
    product_of: tuple[str, ...] | None
    oeis: dict[str, Any]
    alignment: Alignment | None = None
    """In the result of a search by terms, how they lie against this sequence."""


class _Shared:
    """LMDB lets a process open a folder once, and a notebook's cell is run many times."""

    def __init__(self, path: Path) -> None:
        stack = ExitStack()
        self.store = stack.enter_context(open_reader(path))
        weakref.finalize(self, stack.close)


_OPEN: weakref.WeakValueDictionary[tuple[int, int], _Shared] = weakref.WeakValueDictionary()


class Database:
    """Each call sees what is committed by then, and no snapshot is held between calls.

    The filters `oeis`, `layer` and `products` take the values of the command line's.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).expanduser().absolute()
        shared = None
        with suppress(OSError):
            shared = _OPEN.get(self._identity())
        self._shared: _Shared | None = shared or _Shared(self.path)
        _OPEN[self._identity()] = self._shared
        with self._store.read() as txn:
            self._seed = Settings.load(txn).language.seed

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

    def __getitem__(self, sequence_id: str) -> Record:
        return self._record(Hit(self._sequence(sequence_id), None))

    def __contains__(self, sequence_id: str) -> bool:
        with suppress(KeyError):
            return bool(self._sequence(sequence_id))
        return False

    def close(self) -> None:
        self._shared = None

    def sequences(
        self, *, oeis: str | None = None, layer: int | str | None = None, products: str = "include"
    ) -> Iterator[Record]:
        """Stream the sequences that are known when iteration starts, in order of discovery."""
        wanted = Filter.parse(oeis, layer, products)
        return (self._record(Hit(sequence, None)) for sequence in walk(self._store, wanted))

    def search(
        self,
        query: str | Iterable[int],
        limit: int = 10,
        *,
        oeis: str | None = None,
        layer: int | str | None = None,
        products: str = "include",
    ) -> list[Record]:
        """Find sequences, simplest first, by terms (integers or pasted text), A-number or id."""
        if limit < 0:
            raise InputError(f"limit must not be negative, and is {limit}")
        parsed = parse_query(query) if isinstance(query, str) else Query(tuple(map(index, query)))
        search = find(self._store, parsed, Filter.parse(oeis, layer, products), limit)
        return [self._record(hit) for hit in search.hits]

    def explain(self, sequence_id: str) -> dict[str, Any]:
        """The notation, reading, formula, other sentences and factors, as the HTTP API has them."""
        from streamgen.web.explain import explain

        sequence = self._sequence(sequence_id)
        with self._store.read() as txn:
            related = relatives(txn, sequence, self._seed)
        return explain(self._seed + decode(sequence.code)) | related

    def status(self) -> dict[str, Any]:
        """What `streamgen inspect --json` prints."""
        with self._store.read() as txn:
            return status_report(txn, self.path)

    @property
    def _store(self) -> Store:
        if self._shared is None:
            raise ValueError("the database is closed")
        return self._shared.store

    def _identity(self) -> tuple[int, int]:
        stat = (self.path / folder.DATA).stat()
        return stat.st_dev, stat.st_ino

    def _sequence(self, sequence_id: str) -> Sequence:
        with suppress(InputError), self._store.read() as txn:
            if sequence := by_id(txn, sequence_id):
                return sequence
        raise KeyError(sequence_id)

    def _record(self, hit: Hit) -> Record:
        public = public_record(hit.sequence, self._seed)
        factors = tuple(public["product_of"] or ()) or None
        fields = public["id"], hit.sequence.terms, public["sentence"], public["layer"]
        return Record(*fields, factors, public["oeis"], hit.alignment)
