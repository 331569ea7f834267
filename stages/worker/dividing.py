"""The job that divides a layer's refinement into jobs. It reads the frontier from the store."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from stages.worker.factoring import store_at
from stages.worker.refining import PlainShare
from store.engine.database import Transaction
from store.engine.packing import pack_sealed
from store.tables import search
from store.tables.search import Position
from streamgen.search.families import RELATIONS, growth
from streamgen.search.families.codes import is_root
from streamgen.search.language import Language
from streamgen.search.refinement import plan

_JOB_CANDIDATES = 250_000
_FAMILY_CANDIDATES = 4000
_AT_ONCE = 32


class Portion(NamedTuple):
    """What one job refines."""

    shares: Sequence[PlainShare]
    next: Position


def divide_at(
    path: Path, language: Language, family: str, start: Position
) -> Iterator[list[Portion]]:
    with store_at(path).read() as txn:
        portions = divide(language, family, start, txn)
    yield portions


def divide(language: Language, family: str, start: Position, txn: Transaction) -> list[Portion]:
    """The next few. The last of a layer leads to the layer after it."""
    return list(islice(_portions(language, family, start, txn), _AT_ONCE))


def _portions(
    language: Language, family: str, start: Position, txn: Transaction
) -> Iterator[Portion]:
    layer, plan_of = start.layer, _planner(language) if family == RELATIONS else growth.plan
    # Jobs are small in the first layers, so that the first sequences show at once.
    job_size = min(_JOB_CANDIDATES if family == RELATIONS else _FAMILY_CANDIDATES, 15 * 4**layer)
    shares: list[PlainShare] = []
    candidates = 0.0
    for parent in _parents(txn, family, start):
        parts, estimate = plan_of(parent, layer)
        for part in range(start.part if parent == start.parent else 0, parts):
            if candidates >= job_size:
                yield Portion(pack_sealed(shares), Position(layer, parent, part))
                shares, candidates = [], 0.0
            shares.append((parent, part, parts))
            candidates += max(1, estimate / parts)
    yield Portion(pack_sealed(shares), Position(layer + 1))


def _planner(language: Language) -> Callable[[bytes, int], tuple[int, int]]:
    """A relation's plan depends on nothing but its layer, which is its first byte."""
    planned = cache(partial(plan, language))
    return lambda parent, layer: planned(parent[0], layer)


def _parents(txn: Transaction, family: str, start: Position) -> Iterator[bytes]:
    """The earlier layers' frontier."""
    codes = search.frontier_from(txn, start.parent, family)
    return (code for code in codes if code[0] < start.layer or is_root(code))
