"""Partitions of a set, and up to isomorphism those of a number."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from streamgen.logic.syntax import Axiom
from streamgen.search.families.amounts import Amount
from streamgen.search.families.family import RELATION, Arcs, Link, Noun, Variant
from streamgen.search.families.formulas import arc
from streamgen.search.families.kinds.blocks import InBlocks, Summands
from streamgen.search.families.objects.parts import anything, by_sort, coloured, noun


def partitions() -> tuple[Variant, ...]:
    verb = Noun("is in a block that has {}", "are each in a block that has {}")
    of_a_set = Variant(
        "set partitions of {1,...,n}",
        0,
        (Axiom("equivalence", RELATION),),
        (InBlocks,),
        (anything(noun("element")),),
        (Link(verb, arc, inverse=0),),
        "blocks",
        _blocks,
        5,
        "x and y are in the same block",
        is_numbered=True,
        degrees=by_sort(0, [Amount.SOME.counts]),
    )
    unlabelled = replace(of_a_set, is_unlabelled=True, largest=7)
    return (
        of_a_set,
        replace(unlabelled, objects="partitions of n", kinds=(Summands,), drawing="parts"),
        coloured(of_a_set, f"{of_a_set.objects}, with each element red or blue,"),
        coloured(unlabelled, "set partitions of n unlabelled elements, each red or blue,"),
    )


def _blocks(n: int) -> Iterator[Arcs]:
    """Each element joins the block of an earlier one, or starts the next."""
    strings: list[tuple[int, ...]] = [(0,)]
    for _ in range(n - 1):
        strings = [(*string, block) for string in strings for block in range(max(string) + 2)]
    for block in strings:
        yield frozenset((u, v) for u, v in product(range(n), repeat=2) if block[u] == block[v])
