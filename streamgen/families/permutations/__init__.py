"""Permutations. An arc leads from an element to its image."""

from itertools import permutations

from streamgen.families.functions import IMAGE, MOVED, eight_ways
from streamgen.families.permutations.drawing import PERMUTATION
from streamgen.logic.syntax import Axiom
from streamgen.restrictions.amounts import Amount
from streamgen.restrictions.colours import by_sort
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.formulas import arc
from streamgen.restrictions.variant import RELATION, Link, Noun, Variant


def _variants() -> dict[int, Variant]:
    verb = Noun("is the image of {}", "are each the image of {}")
    preimage = Link(verb, lambda x, y: arc(y, x), is_single=True, inverse=0)
    plain = Variant(
        "permutations of {1,...,n}",
        0,
        (Axiom("permutation", RELATION),),
        (Elements,),
        (),
        (IMAGE, preimage),
        PERMUTATION,
        lambda n: (frozenset(enumerate(p)) for p in permutations(range(n))),
        5,
        "x is mapped to y",
        is_numbered=True,
        degrees=by_sort(1, [Amount.ONE.counts] * 4),
        reach={**by_sort(0, [0, *[MOVED] * 3]), **by_sort(1, [0, *[MOVED] * 3])},
    )
    unlabelled = "permutations of n unlabelled elements"
    return eight_ways(plain, "p", f"cyclic {plain.objects}", unlabelled, f"cyclic {unlabelled}")


class Permutations(RestrictedFamily):
    name, tag, precedence = "permutations", 6, 30
    variants = staticmethod(_variants)


FAMILY = Permutations()
