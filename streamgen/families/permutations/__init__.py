"""Permutations. An arc leads from an element to its image."""

from collections.abc import Mapping
from itertools import permutations
from typing import ClassVar

from streamgen.families.functions import IMAGE, IMAGES, MOVED, eight_ways
from streamgen.families.permutations.drawing import PERMUTATION
from streamgen.logic.syntax import Axiom
from streamgen.names.amounts import Amount
from streamgen.restrictions.colours import by_sort
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.formulas import arc
from streamgen.restrictions.variant import RELATION, Link, Noun, Variant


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
        is_numbered=True,
        notation=IMAGES,
        degrees=by_sort(1, [Amount.ONE.bits] * 4),
        reach={**by_sort(0, [0, *[MOVED] * 3]), **by_sort(1, [0, *[MOVED] * 3])},
    )
    unlabelled = "permutations of n unlabeled elements"
    return eight_ways(plain, f"cyclic {plain.objects}", unlabelled, f"cyclic {unlabelled}")


class Permutations(RestrictedFamily):
    name, tag, precedence = "permutations", 6, 30
    wording = "streamgen.families.permutations.naming:WORDING"
    synonyms: ClassVar[Mapping[str, str]] = {
        **RestrictedFamily.synonyms,
        "with no fixed points": "derangements",
    }
    variants = staticmethod(_variants)


FAMILY = Permutations()
