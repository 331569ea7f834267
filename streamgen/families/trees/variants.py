"""The species that are mined, under their numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from streamgen.families.graphs.totals import KINDS
from streamgen.families.graphs.variants import EDGES, from_images, neighbour
from streamgen.families.trees.drawing import FREE, ROOTED, nested
from streamgen.logic.syntax import Axiom, Formula, Not
from streamgen.names.amounts import Amount
from streamgen.restrictions.colours import HAS, anything, being, by_sort, four_ways, noun
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.formulas import CONNECTED, arc, counted, other, some
from streamgen.restrictions.species import Noun
from streamgen.restrictions.variant import RELATION, Arcs, Condition, Link, Notation, Variant

LEAF = "a leaf is a node without children"
_NODE, _LEAF, _INNER = noun("node"), noun("leaf", "leaves"), noun("non-leaf node")


def numbered() -> dict[int, Variant]:
    free, rooted = _free(), _rooted()
    forests = replace(
        free, objects="{} forests on n nodes", cost=1, base=(Axiom("forest", RELATION),)
    )
    rooted_forests = replace(
        rooted, objects="{} forests of rooted trees on n nodes", cost=1, base=rooted.base[:-1]
    )
    plain = (free, rooted, forests, rooted_forests)
    variants = (variant for each in plain for variant in four_ways(each, 0))
    return dict(enumerate(map(_with_notation, variants)))


def _with_notation(variant: Variant) -> Variant:
    """A rooted tree is listed as the parent of each node, which for a root is 0."""

    def parents(arcs: Sequence[tuple[int, ...]], n: int) -> tuple[int, ...]:
        above = {child: parent + 1 for child, parent in arcs}
        return tuple(above.get(at, 0) for at in range(n))

    has_numbers = bool(variant.colours) or not variant.is_unlabelled
    notation = variant.notation or Notation(parents, partial(nested, has_numbers), from_images)
    return replace(variant, notation=notation)


def _free() -> Variant:
    """The sorts are the nodes of degree 1, of degree 2, and the rest."""

    def of_degree(amount: Amount, x: str) -> Formula:
        return counted(amount, other(x), arc(x, other(x)), None)

    of_degree_2 = Condition(
        noun("node of degree 2", "nodes of degree 2"),
        Noun("has degree 2", "have degree 2"),
        partial(of_degree, Amount.TWO),
        0b010,
        2,
        "{} of degree 2",
    )
    leaves = being(_LEAF, _INNER, partial(of_degree, Amount.ONE), 0b001, 3)
    degrees = Amount.ONE.bits, Amount.TWO.bits, Amount.NONE.bits | Amount.compared(">=", 3).bits
    return Variant(
        "{} trees on n nodes",
        0,
        KINDS,
        (Axiom("tree", RELATION),),
        (anything(_NODE, 3), *leaves, of_degree_2),
        (neighbour(noun("isolated node")),),
        FREE,
        partial(_increasing, True),
        7,
        "x and y are adjacent",
        degrees=by_sort(0, degrees),
        notation=EDGES,
    )


def _rooted() -> Variant:
    """An arc leads to the parent. A sort is 1 for a leaf, plus 2 for a root."""

    def lacks(way: int, x: str) -> Formula:
        return Not(some(other(x), arc(*(x, other(x))[::way])))

    none, one, any_ = Amount.NONE.bits, Amount.ONE.bits, Amount.SOME.bits
    one_parent = counted(Amount.compared("<=", 1), "y", arc("x", "y"), None)
    return Variant(
        "{} rooted trees on n nodes",
        0,
        (Elements,),
        (Axiom("acyclic", RELATION), counted(Amount.EVERY, "x", None, one_parent), CONNECTED),
        (
            anything(_NODE, 4),
            *being(_LEAF, _INNER, partial(lacks, -1), 0b1010, 4, LEAF),
            *being(noun("root"), noun("non-root node"), partial(lacks, 1), 0b1100, 4),
        ),
        (
            Link(
                HAS,
                lambda x, y: arc(y, x),
                noun("child", "children"),
                inverse=1,
                synonym="outdegree",
            ),
            Link(Noun("is a child of {}", "are children of {}"), arc, is_single=True, inverse=0),
        ),
        ROOTED,
        partial(_increasing, False),
        6,
        "x is a child of y",
        degrees={**by_sort(0, (any_, none, any_, none)), **by_sort(1, (one, one, none, none))},
        reach={**by_sort(0, [0b0011] * 4), **by_sort(1, [0b0101] * 4)},
    )


def _increasing(is_symmetric: bool, n: int) -> Iterator[Arcs]:
    """Forests in which a parent comes before its children. A root is its own parent here."""
    for parents in product(*(range(child + 1) for child in range(n))):
        up = [(child, parent) for child, parent in enumerate(parents) if child != parent]
        yield frozenset(up + [(parent, child) for child, parent in up if is_symmetric])
