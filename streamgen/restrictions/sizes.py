"""What parts, blocks and runs share: so many of them have some size."""

from collections.abc import Iterator
from typing import NamedTuple

from streamgen.names.amounts import Amount, Varying, listed
from streamgen.names.aperiodic import Aperiodic
from streamgen.names.said import (
    Extreme,
    Listed,
    MeaninglessError,
    Measured,
    Negated,
    Tally,
    Test,
    Things,
    UncountableError,
)
from streamgen.restrictions.amounts import ANY_SIZE, measured, well_worded
from streamgen.restrictions.conditions import amount_of, steady
from streamgen.restrictions.species import Attribute, Noun

PART = Noun("part", "parts")


class Sized(NamedTuple):
    outer: Amount
    size: Amount

    def counts(self, size: int) -> bool:
        """Whether one of this size is counted. Under "every", the exceptions are."""
        return (size in self.size) != (self.outer is Amount.EVERY)

    def phrase(self, noun: Noun = PART, measure: str = "") -> str:
        outer, size = self
        if size is ANY_SIZE:
            return f"the number of {noun.many} is {outer.as_size}"
        verb = Noun("has", "have") if measure else Noun("is", "are")
        said = measured(measure, size) if measure else size.as_size
        return f"{outer.before(noun.of(outer))} {verb.of(outer)} {said}"

    def attribute(
        self, noun: Noun = PART, measure: str = "size", is_sum: bool = True
    ) -> Attribute | None:
        """An object that `is_sum` of these things is said to be "into" them."""
        outer, size = self
        if size is ANY_SIZE:
            is_into = is_sum and outer.words and outer not in (Amount.SOME, Amount.NONE)
            return Attribute("into" if is_into else "with", noun.counted(outer))
        sized = of_size(size, noun, measure)
        if outer is not Amount.EVERY:
            return Attribute("with", sized.counted(outer))
        if noun is PART and size.is_finite and not size.bounds:
            return Attribute("into", f"parts {listed(sorted(size.members))}")
        if noun is PART and isinstance(size, Aperiodic) and size.plural:
            return Attribute("into", size.plural)
        return Attribute("into", sized.many) if is_sum else None


def of_size(size: Amount, noun: Noun = PART, measure: str = "size") -> Noun:
    """Name the things of some sizes.

    >>> from streamgen.names import aperiodic
    >>> [of_size(each).many for each in (Amount.ODD, Amount.TWO, ~aperiodic.CUBE)]
    ['odd parts', 'parts of size 2', 'parts that are not a cube']
    """
    if size is ANY_SIZE:
        return noun
    if noun is PART and size.adjective:
        return Noun(*(f"{size.adjective} {each}" for each in noun))
    if noun is PART and (isinstance(size, Aperiodic) or size.period == 2):
        return Noun(f"part that is {size.as_size}", f"parts that are {size.as_size}")
    said = size.as_size if noun is PART and size.period > 1 else f"of {measured(measure, size)}"
    return Noun(*(f"{each} {said}" for each in noun))


def may_mean_zero(count: Amount, size: Amount) -> bool:
    """Whether some authors would let 0 be one of so many parts, as in "into 6 squares"."""
    is_doubtful = isinstance(size, Aperiodic) and 0 in size and "not " not in size.as_size
    return is_doubtful and count.words.startswith(("exactly", "between"))


def sizes_in(tally: Tally, is_sum: bool = True) -> Iterator[Sized]:
    """Read what a name says of things whose one property is their size."""
    match tally:
        case Tally(
            _, Things("", [Measured(_, Listed(texts))], False), joint="avoiding" | "containing"
        ):
            for text in (each for each in texts if each[1:]):
                raise UncountableError(
                    f'{text} may be a pattern; for a part, say "the part {text}"'
                )
    among, said = size_in(tally.things.tests), size_in(tally.said)
    is_bare = tally.amount is None and not tally.said and tally.things.is_plural
    if tally.joint == "into" or (
        is_sum and is_bare and tally.joint == "with" and tally.things.noun and tally.things.tests
    ):
        if tally.amount and tally.things.noun == "part" and may_mean_zero(tally.amount, among):
            raise UncountableError(
                'usage differs on whether 0 may be one of these parts; say "positive" before them'
            )
        yield from [Sized(tally.amount, ANY_SIZE)] if tally.amount else []
        yield from worded(Amount.EVERY, among)
        return
    outer = amount_of(tally)
    if outer is Amount.EVERY:
        barred = among & ~said
        is_worded = not isinstance(barred, Aperiodic) or (~barred).as_size
        yield from worded(outer, ~barred) if is_worded else worded(Amount.NONE, barred)
        return
    match tally.things.tests:
        case [Measured(_, Listed([_, _, *_], False, False) as values)] if outer is not Amount.NONE:
            yield from (Sized(outer, Amount.among([size])) for size in values.numbers)
        case _:
            yield from worded(outer, among & said)


def worded(outer: Amount, size: Amount) -> Iterator[Sized]:
    """Give a restriction in the form that a name has for it, or nothing if it says nothing."""
    if (size := size.of_positive) is Amount.ANY:
        yield from [] if outer is Amount.EVERY else [Sized(outer, ANY_SIZE)]
    else:
        outer, size = well_worded(outer, steady(size) if size is Amount.EMPTY else size)
        yield Sized(outer, steady(size.of_positive))


def size_in(tests: tuple[Test, ...]) -> Amount:
    """The sizes that pass all the tests."""
    size = Amount.ANY
    for test in tests:
        match test:
            case Measured(_, Listed(texts, is_denied=False)) if "0" in texts:
                raise UncountableError("no part, block or run has size 0")
            case Measured("" | "size" | "length"):
                size &= steady(test.amount)
            case Negated(inner):
                size &= ~size_in((inner,))
            case _:
                raise MeaninglessError("only its size can be said of a part, a block or a run")
    return size


def extreme_in(said: Measured) -> Measured:
    """No part is 0, so a least part "other than 1" is at least 2, which is said of all parts."""
    if not isinstance(said.measure, Extreme) or isinstance(said.values, Varying):
        return said
    values = said.amount.of_positive
    is_bound = values.bounds and not values.is_finite and values is not Amount.ANY
    return said._replace(values=values) if is_bound else said
