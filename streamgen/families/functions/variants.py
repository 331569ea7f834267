"""The species that are mined, under their numbers."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product

from streamgen.families.graphs.components import Components
from streamgen.families.graphs.variants import ARROWS, from_images
from streamgen.logic.syntax import Axiom, Comparison, Formula, Order, Step
from streamgen.names.amounts import Amount
from streamgen.restrictions.colours import HAS, anything, being, by_sort, coloured, noun
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.formulas import CONNECTED, arc, other, some
from streamgen.restrictions.species import Noun, with_article
from streamgen.restrictions.variant import RELATION, Condition, Link, Notation, Variant

IMAGE = Link(Noun("is mapped to {}", "are each mapped to {}"), arc, is_single=True, inverse=1)
_BY_ORDER = (
    Link(
        Noun("is one less than {}", "are each one less than {}"),
        lambda x, y: Step(y, x, 1),
        is_single=True,
        inverse=3,
    ),
    Link(
        Noun("is one more than {}", "are each one more than {}"),
        lambda x, y: Step(x, y, 1),
        is_single=True,
        inverse=2,
    ),
)
MOVED = 0b1110
"""The sorts of all but the fixed points."""
MEANINGS = {
    "excedance": "an excedance is less than its image",
    "deficiency": "a deficiency is greater than its image",
    "small excedance": "a small excedance is one less than its image",
}
IMAGES = Notation(
    lambda arcs, _: tuple(image + 1 for _, image in arcs),
    lambda f: " ".join(map(str, f)),
    from_images,
)
"""One-line notation: the images of 1, 2, …, n."""
_EACH = ", with each element red or blue,"


def numbered() -> dict[int, Variant]:
    preimage = Link(HAS, lambda x, y: arc(y, x), noun("preimage"), inverse=0)
    anyhow = Amount.NONE.bits | Amount.SOME.bits
    plain = Variant(
        "functions from [n] to itself",
        0,
        (Elements, Components),
        (Axiom("function", RELATION),),
        (),
        (IMAGE, preimage),
        ARROWS._replace(name="function"),
        lambda n: (frozenset(enumerate(f)) for f in product(range(n), repeat=n)),
        4,
        "x is mapped to y",
        is_numbered=True,
        notation=IMAGES,
        degrees=by_sort(1, (Amount.SOME.bits, anyhow, anyhow, anyhow)),
        reach={**by_sort(1, [MOVED] * 4), (0, 0): 0, (0, 1): 0b1111},
    )
    unlabelled = "functions from a set of n unlabeled elements to itself"
    names = (f"connected {plain.objects}", unlabelled, f"connected {unlabelled}")
    return eight_ways(plain, *names)


def eight_ways(plain: Variant, *names: str) -> dict[int, Variant]:
    """Make a kind of map connected, unlabelled or both, under these names, and each with colours.

    An element's sort says that it is fixed, or goes down, up by one, or further up. Only the plain
    variant has the order of 1..n, so in the others all but the fixed points are of one sort.
    """

    def goes(comparison: Comparison, x: str) -> Formula:
        return some(other(x), arc(x, other(x)), Order(other(x), comparison, x))

    def goes_up_by_one(x: str) -> Formula:
        return some(other(x), arc(x, other(x)), Step(other(x), x, 1))

    def kind(
        name: Noun, formula: Callable[[str], Formula], sorts: int, cost: int = 1
    ) -> tuple[Condition, ...]:
        gloss = MEANINGS[name.one]
        others = (
            f"element that is not {with_article(name.one)}",
            f"elements that are not {name.many}",
        )
        one, opposite = being(name, Noun(*others), formula, sorts, 4, gloss)
        return tuple(
            each._replace(cost=cost + each.is_negative, linked_cost=1) for each in (one, opposite)
        )

    def fixed(sorts: int) -> tuple[Condition, ...]:
        loop = being(noun("fixed point"), noun("non-fixed point"), lambda x: arc(x, x), 1, sorts)
        return anything(noun("element"), sorts), *loop

    degrees = {**plain.degrees, **by_sort(0, [Amount.ONE.bits] * 4)}
    ordered = replace(
        plain,
        conditions=(
            *fixed(4),
            *kind(noun("excedance"), partial(goes, ">"), 0b1100),
            *kind(noun("deficiency", "deficiencies"), partial(goes, "<"), 0b0010),
            *kind(noun("small excedance"), goes_up_by_one, 0b0100, 2),
        ),
        links=plain.links + _BY_ORDER,
        is_slow=True,
        degrees=degrees | {(sort, link): 0b11 for sort in range(4) for link in (2, 3)},
    )
    degrees = {at: counts for at, counts in degrees.items() if at[0] < 2}
    reach = {at: sorts & 0b11 for at, sorts in plain.reach.items() if at[0] < 2}
    free = replace(plain, conditions=fixed(2), degrees=degrees, reach=reach)
    connected = (*plain.base, CONNECTED)
    variants = (
        ordered,
        replace(free, objects=names[0], cost=1, base=connected),
        replace(free, objects=names[1], is_unlabelled=True, largest=plain.largest + 1),
        replace(
            free,
            objects=names[2],
            cost=1,
            base=connected,
            is_unlabelled=True,
            largest=plain.largest + 1,
        ),
    )
    return dict(enumerate([*variants, *(coloured(v, v.objects + _EACH) for v in variants)]))
