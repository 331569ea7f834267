"""Partitions of a set, and up to isomorphism those of a number."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, product
from operator import itemgetter
from typing import ClassVar

from streamgen.families.partitions.drawing import BLOCKS, FERRERS
from streamgen.families.partitions.restrictions import InBlocks, Summands
from streamgen.logic.syntax import Axiom
from streamgen.names.amounts import Amount
from streamgen.restrictions.colours import anything, by_sort, coloured, noun
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.formulas import arc
from streamgen.restrictions.variant import RELATION, Arcs, Link, Notation, Noun, Variant


def _variants() -> dict[int, Variant]:
    verb = Noun("is in a block that has {}", "are each in a block that has {}")
    of_a_set = Variant(
        "set partitions of [n]",
        0,
        (InBlocks,),
        (Axiom("equivalence", RELATION),),
        (anything(noun("element")),),
        (Link(verb, arc, inverse=0),),
        BLOCKS,
        _blocks,
        5,
        "x and y are in the same block",
        is_numbered=True,
        notation=Notation(_as_blocks, _in_braces),
        degrees=by_sort(0, [Amount.SOME.bits]),
    )
    unlabelled = replace(of_a_set, is_unlabelled=True, largest=7)
    variants = (
        of_a_set,
        replace(unlabelled, objects="partitions of n", kinds=(Summands,), drawing=FERRERS),
        coloured(of_a_set, f"{of_a_set.objects}, with each element red or blue,"),
        coloured(unlabelled, "set partitions of n unlabeled elements, each red or blue,"),
    )
    return dict(enumerate(variants))


def _blocks(n: int) -> Iterator[Arcs]:
    """List the set partitions. Each element joins an earlier one's block, or starts the next."""
    strings: list[tuple[int, ...]] = [(0,)]
    for _ in range(n - 1):
        strings = [(*string, block) for string in strings for block in range(max(string) + 2)]
    for block in strings:
        yield frozenset((u, v) for u, v in product(range(n), repeat=2) if block[u] == block[v])


def _as_blocks(arcs: Sequence[tuple[int, ...]], _: int) -> tuple[tuple[int, ...], ...]:
    rows = (tuple(v + 1 for _, v in row) for _, row in groupby(arcs, itemgetter(0)))
    return tuple(dict.fromkeys(rows))


def _in_braces(blocks: tuple[tuple[int, ...], ...]) -> str:
    return " ".join(f"{{{','.join(map(str, block))}}}" for block in blocks)


class Partitions(RestrictedFamily):
    name, tag, precedence, sample_size = "partitions", 7, 20, 5
    counted = "streamgen.families.partitions.counting:CountedPartition"
    wording = "streamgen.families.partitions.naming:WORDING"
    synonyms: ClassVar[Mapping[str, str]] = {
        **RestrictedFamily.synonyms,
        "of partitions of n": "integer",
    }
    variants = staticmethod(_variants)


FAMILY = Partitions()
