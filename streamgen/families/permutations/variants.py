"""The species that are mined, under their numbers."""

from dataclasses import replace
from itertools import permutations
from typing import Any

from streamgen.families.functions.variants import IMAGE, IMAGES, MOVED, eight_ways
from streamgen.families.permutations.definition import InLogic, Permuting
from streamgen.families.permutations.demands import Demanding
from streamgen.families.permutations.displacements import Displacements, Reach
from streamgen.families.permutations.drawing import PERMUTATION
from streamgen.families.permutations.pieces import (
    Cycles,
    ExtremalCycle,
    ExtremalRun,
    Order,
    Runs,
    Transpositions,
    Zigzag,
)
from streamgen.families.permutations.statistics import Disorder, FixedPoints, Sign, Turns
from streamgen.logic.syntax import Axiom
from streamgen.names.amounts import Amount
from streamgen.restrictions.colours import by_sort
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.formulas import arc
from streamgen.restrictions.species import Noun, Species
from streamgen.restrictions.variant import RELATION, Link, Variant

BY_CYCLES = 8


def _variants() -> dict[int, Variant]:
    verb = Noun("is the image of {}", "are each the image of {}")
    preimage = Link(verb, lambda x, y: arc(y, x), is_single=True, inverse=0)
    plain = Variant(
        "permutations of [n]",
        0,
        (Elements,),
        (Axiom("permutation", RELATION),),
        (),
        (IMAGE, preimage),
        PERMUTATION,
        lambda n: (frozenset(enumerate(p)) for p in permutations(range(n))),
        5,
        "x is mapped to y",
        definition=InLogic,
        counted="streamgen.families.permutations.shortcut:CountedInLogic",
        is_numbered=True,
        notation=IMAGES,
        degrees=by_sort(1, [Amount.ONE.bits] * 4),
        reach={**by_sort(0, [0, *[MOVED] * 3]), **by_sort(1, [0, *[MOVED] * 3])},
    )
    unlabelled = "permutations of n unlabeled elements"
    eight = eight_ways(plain, f"cyclic {plain.objects}", unlabelled, f"cyclic {unlabelled}")
    return {number: _with_dear_links(each) for number, each in eight.items()}


def _with_dear_links(variant: Variant) -> Variant:
    """With the order of 1..n, a link takes a hundred times as long to count as the rest."""
    links = tuple(each._replace(cost=each.cost + variant.is_slow) for each in variant.links)
    return replace(variant, links=links)


def species(objects: str, cost: int, *kinds: type[Demanding], **more: Any) -> Species:
    counted = "streamgen.families.permutations.counting:CountedPermutations"
    return Species(objects, cost, kinds, definition=Permuting, counted=counted, **more)


def numbered() -> dict[int, Species]:
    by_cycles = FixedPoints, Order, Cycles, Sign, ExtremalCycle
    return {
        **_variants(),
        BY_CYCLES: species("permutations of [n]", 0, *by_cycles),
        9: species("permutations of [n]", 0, Zigzag, Turns, Runs, ExtremalRun),
        10: species("permutations p of [n]", 0, Displacements, takes_several=False),
        11: species("permutations of [n]", 0, Disorder, takes_several=False),
        12: species("involutions of [n]", 1, FixedPoints, Transpositions, Sign),
        13: species("involutions p of [n]", 1, Reach, takes_several=False),
    }
