"""What partitions can be counted by, and the words for it.

The `what` of each statistic is of one of the classes here. `gauges` counts it, and `values` reads
it off one object.
"""

from collections.abc import Iterator
from enum import Enum, StrEnum, auto
from functools import cache
from typing import NamedTuple

from streamgen.families.partitions.division import BLOCK, LIST, Division
from streamgen.names import aperiodic
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import ANY_SIZE, measured
from streamgen.restrictions.sizes import PART, of_size
from streamgen.restrictions.species import Noun
from streamgen.seam.statistics import Statistic


class Measure(StrEnum):
    """A number that a partition has. Its value follows "the" in a name, with {} for "part"."""

    LARGEST = "largest {}"
    SMALLEST = "smallest {}"
    TIMES_LARGEST = "multiplicity of the largest {}"
    TIMES_SMALLEST = "multiplicity of the smallest {}"
    SPREAD = "difference between the largest and the smallest {}"
    DURFEE = "side of the Durfee square"
    GCD = "greatest common divisor of the {}s"


class Other(Enum):
    """The statistics that have no parameter, and are no `Measure`."""

    LARGEST_MULTIPLICITY = auto()
    OVERLINED = auto()
    TRACE = auto()
    ROWS = auto()


class Parts(NamedTuple):
    """The parts or blocks of some sizes: their number, or the sum of their sizes."""

    size: Amount
    is_sum: bool = False

    def weight(self, size: int) -> int:
        return (size if self.is_sum else 1) * (size in self.size)


class Sizes(NamedTuple):
    """The number of different sizes in `size` that occur, with a multiplicity in `times`."""

    size: Amount
    times: Amount


class Members(NamedTuple):
    """The elements of one colour whose block has so many elements of a colour. "" is either."""

    colour: str
    amount: Amount = Amount.ANY
    mates: str = ""


_TWO_OR_MORE = Amount.compared(">=", 2)
_LARGEST_MULTIPLICITY = Statistic(
    "largest multiplicity", "", Other.LARGEST_MULTIPLICITY, synonyms=("greatest multiplicity",)
)
_THREE = Amount.among([3])
_WORDS = {Measure.LARGEST: ("largest", "greatest"), Measure.SMALLEST: ("smallest", "least")}
_OF_EXTREME = {Measure.TIMES_LARGEST: Measure.LARGEST, Measure.TIMES_SMALLEST: Measure.SMALLEST}


def described(noun: str, size: Amount) -> Noun:
    """Such as "odd part size", or "part size that is at most 3"."""
    if size is ANY_SIZE or size.adjective:
        return Noun(*(f"{size.adjective} {noun}{s}".lstrip() for s in ("", "s")))
    return Noun(f"{noun} that is {size.as_size}", f"{noun}s that are {size.as_size}")


def of_parts(noun: Noun, size: Amount = ANY_SIZE) -> Statistic:
    """Count the parts, blocks or lists of some sizes.

    >>> [of_parts(*each).noun for each in [(PART, Amount.ODD), (BLOCK, Amount.TWO)]]
    ['odd parts', 'blocks of size 2']
    """
    one, many = of_size(size, noun)
    synonyms: tuple[str, ...] = ()
    if size is ANY_SIZE:
        synonyms = (
            ("summands", "length") if noun is PART else ("parts", "part", "blocks", "classes")
        )
    elif size is Amount.ONE:
        synonyms = ("ones", "1's") if noun is PART else ("singletons", "singleton")
    return Statistic(many, one, Parts(size), synonyms=synonyms, span=size.span - 2)


def of_sum(noun: Noun, size: Amount) -> Statistic:
    """Add up the parts of some sizes, or count the elements in the blocks of those sizes."""
    what, (one, many) = Parts(size, is_sum=True), of_size(size, noun)
    if noun is not PART:
        where = f"in a block that has {size.before(Noun('element', 'elements').of(size))}"
        synonyms = f"elements in {many}", f"elements in a {one}"
        return Statistic(
            f"elements {where}", f"element {where}", what, synonyms=synonyms, span=size.span
        )
    return Statistic(f"sum of the {many}", "", what, synonyms=(f"sum of {many}",), span=size.span)


def of_sizes(noun: Noun, size: Amount = ANY_SIZE, times: Amount = Amount.SOME) -> Statistic:
    """Count the different sizes. "Distinct parts" is loose: "into 3 distinct parts" differs."""
    what, (one, many) = Sizes(size, times), described(f"{noun.one} size", size)
    span = size.span * times.span - 4
    if times is not Amount.SOME:
        often = f" of {measured('multiplicity', times)}"
        return Statistic(many + often, one + often, what, span=span)
    loose = [f"{word} {of_size(size).many}" for word in ("distinct", "different")]
    synonyms = f"distinct {many}", f"different {many}"
    return Statistic(many, one, what, synonyms=synonyms, loose_synonyms=tuple(loose), span=span)


def of_measure(noun: Noun, measure: Measure) -> Statistic:
    """The multiplicity of an extreme part counts things: it is the "number of smallest parts"."""
    sized = "part" if noun is PART else f"{noun.one} size"
    said, others = measure.format(sized), dict.fromkeys([noun.one, "part"])
    if extreme := _OF_EXTREME.get(measure):
        plurals = (f"{word} {each}s" for word in _WORDS[extreme] for each in others)
        one, many = (f"{each} of the {extreme.format(sized)}" for each in ("copy", "copies"))
        return Statistic(many, one, measure, synonyms=(said, *plurals))
    synonyms = {
        Measure.DURFEE: ["Durfee square", "Durfee size", "sizes of the Durfee squares"],
        Measure.GCD: ["gcd", "greatest common divisor", "gcds of parts"],
        Measure.SPREAD: ["range", "spread"],
    }.get(measure) or [f"{word} {each}" for word in _WORDS[measure] for each in others]
    return Statistic(said, "", measure, synonyms=tuple(synonyms))


def of_members(what: Members) -> Statistic:
    """Count the elements of a coloured set partition."""
    nouns, mates = (
        Noun(*(f"{colour} element{s}".lstrip() for s in ("", "s")))
        for colour in (what.colour, what.mates)
    )
    if what.amount is Amount.ANY:
        return Statistic(nouns.many, nouns.one, what)
    where = f" in a block that has {mates.counted(what.amount)}"
    return Statistic(nouns.many + where, nouns.one + where, what, span=what.amount.span)


def costing(cost: int, *statistics: Statistic) -> Iterator[Statistic]:
    return (each._replace(cost=cost) for each in statistics)


def usual(variant: Division) -> tuple[Statistic, ...]:
    """List a species' statistics. Codes hold places in these lists, so each grows at its end."""
    if variant.is_of_a_number:
        return _of_a_number(variant.has_overlines)
    return _of_a_set(variant.noun is LIST, bool(variant.colours))


@cache
def _of_a_number(has_overlines: bool) -> tuple[Statistic, ...]:
    overlined = Statistic("overlined parts", "overlined part", Other.OVERLINED)
    return (
        *costing(1, of_parts(PART), *[overlined] * has_overlines),
        *costing(2, of_sizes(PART), of_measure(PART, Measure.LARGEST)),
        *costing(3, of_measure(PART, Measure.SMALLEST)),
        *costing(3, *(of_parts(PART, each) for each in (Amount.ONE, Amount.ODD, Amount.EVEN))),
        *costing(3, *(of_measure(PART, each) for each in (Measure.DURFEE, *_OF_EXTREME))),
        *costing(3, of_sizes(PART, times=Amount.ONE), _LARGEST_MULTIPLICITY),
        *costing(3, of_sum(PART, Amount.ODD), of_sum(PART, Amount.EVEN)),
        *costing(4, *(of_parts(PART, e) for e in (Amount.TWO, _THREE, aperiodic.PRIME))),
        *costing(4, of_sizes(PART, Amount.ODD), of_sizes(PART, Amount.EVEN)),
        *costing(4, of_sizes(PART, times=_TWO_OR_MORE), of_parts(PART, _TWO_OR_MORE)),
        *costing(4, of_measure(PART, Measure.SPREAD), of_measure(PART, Measure.GCD)),
    )


@cache
def _of_a_set(has_lists: bool, has_colours: bool) -> tuple[Statistic, ...]:
    """Coloured partitions are many, so fewer of their triangles are mined."""
    noun = LIST if has_lists else BLOCK
    plain = (
        *costing(1, of_parts(noun), of_measure(noun, Measure.LARGEST)),
        *costing(2, of_parts(noun, Amount.ONE)),
        *costing(3, of_sizes(noun), of_measure(noun, Measure.SMALLEST)),
        *costing(3, *(of_parts(noun, each) for each in (Amount.ODD, Amount.EVEN, Amount.TWO))),
        *costing(4, of_parts(noun, _TWO_OR_MORE), *(of_measure(noun, e) for e in _OF_EXTREME)),
        _LARGEST_MULTIPLICITY,
        of_measure(noun, Measure.SPREAD),
        of_measure(noun, Measure.GCD),
    )
    if not has_colours:
        return plain
    red, blue = (of_members(Members(each)) for each in ("red", "blue"))
    return (*costing(2, plain[0], red), *costing(0, blue, *plain[1:]))


@cache
def of_diagrams(is_plane: bool, is_self_conjugate: bool, is_core: bool) -> tuple[Statistic, ...]:
    """List those that the engines for diagrams count. Cores are slow, and are not mined."""
    if is_plane:
        trace = Statistic("trace", "", Other.TRACE, synonyms=("traces",))
        return (
            *costing(1, of_parts(PART), of_measure(PART, Measure.LARGEST), trace),
            *costing(2, Statistic("rows", "row", Other.ROWS, synonyms=("lines",))),
            *(of_parts(PART, each) for each in (Amount.ONE, Amount.ODD, Amount.EVEN)),
            of_sizes(PART),
            of_measure(PART, Measure.SMALLEST),
        )
    in_order = (Measure.SPREAD, *_OF_EXTREME) if is_self_conjugate else ()
    counted = [each for each in _of_a_number(False) if each.what not in in_order]
    return tuple(costing(0, *counted) if is_core else counted)


def is_open_when_empty(statistic: Statistic) -> bool:
    """The partition of 0 has no extreme part, and no greatest divisor of its parts."""
    return statistic.what in (Measure.LARGEST, Measure.SMALLEST, Measure.SPREAD, Measure.GCD)
