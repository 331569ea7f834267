"""What parts, blocks and runs share: so many of them have some size."""

from collections.abc import Iterator
from typing import NamedTuple

from streamgen.names.amounts import Amount, listed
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
from streamgen.names.wording import Table, nouns
from streamgen.restrictions.amounts import ANY_SIZE, measured, well_worded
from streamgen.restrictions.conditions import amount_of, steady
from streamgen.restrictions.variant import Attribute, Noun

PART = Noun("part", "parts")
_PART = "(|positive )(part|summand|integer|number)"
PARTS: Table = {
    "THING": {
        **nouns(("part", _PART, f"{_PART}s")),
        "# as a part": lambda k: Things("part", (Measured("", Amount.among([k])),)),
    },
    "_INTO": {"using": None},
    "_OF": {"of the (integer|number)": None},
    "MEASURE": {
        "size|sizes": "size",
        "(largest|greatest|maximum|maximal|biggest) part(| size)": Extreme(
            Things("part"), "", True
        ),
        "(smallest|least|minimum|minimal) part(| size)": Extreme(Things("part"), "", False),
    },
}
"""The phrases that compositions and partitions share."""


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
        if noun is PART and size in (Amount.EVEN, Amount.ODD):
            sized = Noun(*(f"{size.as_size} {each}" for each in noun))
        elif noun is PART and size.period > 1:
            verbs = Noun("that is ", "that are ") if size.period == 2 else Noun("", "")
            sized = Noun(
                *(f"{e} {verb}{size.as_size}" for e, verb in zip(noun, verbs, strict=True))
            )
        else:
            sized = Noun(*(f"{each} of {measured(measure, size)}" for each in noun))
        if outer is not Amount.EVERY:
            return Attribute("with", sized.counted(outer))
        if noun is PART and size.is_finite and not size.bounds:
            return Attribute("into", f"parts {listed(sorted(size.members))}")
        return Attribute("into", sized.many) if is_sum else None


def sizes_in(tally: Tally, is_sum: bool = True) -> Iterator[Sized]:
    """Read what a name says of things whose one property is their size."""
    match tally:
        case Tally(
            _, Things("", [Measured(_, Listed([text]))], False), joint="avoiding" | "containing"
        ):
            if text[1:]:
                raise UncountableError(
                    f'{text} may be a pattern; for a part, say "the part {text}"'
                )
    among, said = _size(tally.things.tests), _size(tally.said)
    is_bare = tally.amount is None and not tally.said and tally.things.is_plural
    if tally.joint == "into" or (
        is_sum and is_bare and tally.joint == "with" and tally.things.noun and tally.things.tests
    ):
        yield from [Sized(tally.amount, ANY_SIZE)] if tally.amount else []
        yield from _worded(Amount.EVERY, among)
        return
    outer = amount_of(tally)
    if outer is Amount.EVERY:
        yield from _worded(outer, ~(among & ~said))
        return
    match tally.things.tests:
        case [Measured(_, Listed([_, _, *_], False, False) as values)] if outer is not Amount.NONE:
            yield from (Sized(outer, Amount.among([size])) for size in values.numbers)
        case _:
            yield from _worded(outer, among & said)


def _worded(outer: Amount, size: Amount) -> Iterator[Sized]:
    if (size := size.of_positive) is Amount.ANY:
        yield from [] if outer is Amount.EVERY else [Sized(outer, ANY_SIZE)]
    else:
        outer, size = well_worded(outer, size if size.members else steady(size))
        yield Sized(outer, steady(size.of_positive))


def _size(tests: tuple[Test, ...]) -> Amount:
    size = Amount.ANY
    for test in tests:
        match test:
            case Measured(_, Listed(texts, is_denied=False)) if "0" in texts:
                raise UncountableError("no part, block or run has size 0")
            case Measured("" | "size" | "length"):
                size &= steady(test.amount)
            case Negated(inner):
                size &= ~_size((inner,))
            case _:
                raise MeaninglessError("only its size can be said of a part, a block or a run")
    return size
