"""Our local copies of the OEIS as one: an indexed dump, an indexed clone, and fetched entries."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from contextlib import ExitStack, contextmanager
from functools import cached_property, partial, reduce
from itertools import product
from operator import itemgetter
from pathlib import Path
from typing import Any, TypeAlias

from streamgen.oeis.clone import Clone
from streamgen.oeis.dumps import Dump
from streamgen.oeis.entries import Entry
from streamgen.oeis.index import Index, describe, index_path, open_index
from streamgen.oeis.matching import RUN, Comparison, runs_from_anchors
from streamgen.oeis.sieve import Sieve, open_sieve

Fetched: TypeAlias = Callable[[int], tuple[str, Entry] | None]
"""Gives the day on which an entry was fetched and the entry, if it was."""

_RULES = 2
"""Raise it when the lookup can find what it did not, so that catalogues are compared again."""


class Reference:
    def __init__(
        self,
        indexes: dict[str, Index],
        sieve: Callable[[], Sieve],
        fetched: Fetched,
        revised: Set[int] | None,
    ) -> None:
        """`revised` has the numbers of the fetched entries, which may differ from those indexed.

        If it is None, entries can be read, but sequences are sought only in the indexed copies.
        The `sieve` is opened only when it is needed, since checking it reads all of it.
        """
        self._revised = revised
        self._open_sieve = sieve
        self._indexes = indexes
        self._only = next(iter(indexes.values())) if len(indexes) == 1 else None
        self._fetched = fetched

    @property
    def has_index(self) -> bool:
        return bool(self._indexes)

    @cached_property
    def source(self) -> dict[str, Any]:
        """The kind and date of the larger index, and the number of entries in both."""
        kind, largest = max(self._indexes.items(), key=lambda item: item[1].about.entries)
        entries = largest.about.entries
        if len(self._indexes) > 1:
            entries = len({each for index in self._indexes.values() for each in index.numbers()})
        return {"source": kind, "date": largest.about.date, "entries": entries}

    @cached_property
    def sieve(self) -> Sieve:
        fetched = product(self._indexes.values(), self._revised or ())
        return self._open_sieve().widened(index.terms_text(number) for index, number in fetched)

    def entry(self, number: int) -> Entry | None:
        """Return an entry's newest copy, with an offset or name that only an older one has."""
        if self._only and self._revised is not None and number not in self._revised:
            return self._only.entry(number)
        indexed = [(index.about.date, index.entry(number)) for index in self._indexes.values()]
        copies = [(day, entry) for day, entry in indexed if entry]
        if self._revised is None or number in self._revised:
            copies += filter(None, [self._fetched(number)])
        newest_last = [entry for _, entry in sorted(copies, key=itemgetter(0))]
        return reduce(Entry.updated_by, newest_last) if copies else None

    def is_fetched(self, number: int) -> bool:
        """Tell whether the site had been asked for an entry when this was opened."""
        return number in (self._revised or ())

    def name(self, number: int) -> str:
        """Return an entry's name, which a dump may have even if it lacks the terms."""
        return max((index.name(number) for index in self._indexes.values()), default="")

    def has_candidate(self, terms: Sequence[str]) -> bool:
        return any(True for index in self._indexes.values() for _ in index.candidates(terms))

    def with_runs(self, runs: Iterable[Sequence[str]]) -> set[int]:
        """Find the entries that may agree with one of the runs, from a place for an anchor."""
        numbers = set[int]()
        for run, index in product(runs, self._indexes.values()):
            numbers.update(index.agreeing(run))
            if self._revised:
                numbers.update(index.with_run(run[:RUN], among=self._revised))
        return numbers

    def with_text(self, text: str, most: int, in_names: bool = False) -> tuple[set[int], bool]:
        """Find the entries whose terms or name have a text, and tell whether those are all."""
        found = [index.with_text(text, most, in_names) for index in self._indexes.values()]
        return {each for numbers, _ in found for each in numbers}, all(whole for _, whole in found)

    def citations(self, number: int) -> int:
        """Count how often the names of entries mention this one."""
        return max((index.citations()[number] for index in self._indexes.values()), default=0)

    def compare(self, terms: Sequence[str], also: Iterable[int] = ()) -> Comparison:
        """Compare the terms with their candidates, and with the entries with these numbers."""
        numbers = self.with_runs(runs_from_anchors(terms)).union(also)
        return Comparison(terms, filter(None, map(self.entry, numbers)))


@contextmanager
def open_indexes(
    db: Path, fetched: Fetched, revised: Set[int] | None = None
) -> Iterator[Reference]:
    paths = {"dump": index_path(db, Dump), "clone": index_path(db, Clone)}
    with open_index(paths["dump"]) as dump, open_index(paths["clone"]) as clone:
        both = {"dump": dump, "clone": clone}
        indexes = {kind: index for kind, index in both.items() if index}
        by_path = {paths[kind]: index for kind, index in indexes.items()}
        with ExitStack() as stack:
            yield Reference(indexes, partial(open_sieve, by_path, stack), fetched, revised)


def indexed_version(db: Path) -> str | None:
    """Return a text that changes with the indexes and the rules, or None if there is no index."""
    abouts = (describe(index_path(db, kind)) for kind in (Dump, Clone))
    versions = [about.version for about in abouts if about]
    return "-".join([*versions, str(_RULES)]) if versions else None
