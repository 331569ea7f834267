"""From what a name says of a whole partition, such as its gaps or its rank, to restrictions."""

from typing import Any

from streamgen.families.partitions import words
from streamgen.families.partitions.conditions import (
    DISTINCT,
    Apart,
    Balance,
    Gaps,
    OfMeasure,
    Rank,
    Repeats,
)
from streamgen.families.partitions.meanings import MULTIPLICITY, RANK, STRICT, UNEQUAL_SIZES
from streamgen.families.partitions.statistics import Measure
from streamgen.names.amounts import YES_OR_NO, Amount, Varying
from streamgen.names.said import (
    Compared,
    Extreme,
    MeaninglessError,
    Measured,
    Things,
    UncountableError,
)
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.conditions import steady
from streamgen.restrictions.leads import lead_of
from streamgen.restrictions.sizes import size_in
from streamgen.restrictions.species import Restriction

_PAIRS = (words.CONSECUTIVE, words.NO_CONSECUTIVE, words.ANY_TWO, words.NO_TWO, words.ANY_UNEQUAL)
_OWN = (*_PAIRS, RANK, STRICT, UNEQUAL_SIZES, "sizes")


def is_own(said: Measured) -> bool:
    """Whether `restrictions_for` takes it. Plain bounds on an extreme are about all parts."""
    if isinstance(said.measure, Extreme):
        return said.measure.measure != MULTIPLICITY and not said.amount.bounds
    return isinstance(said.measure, Measure) or said.measure in _OWN


def restrictions_for(said: Measured) -> list[Restriction[Any]]:
    measure, values = said.measure, said.amount
    if isinstance(measure, Extreme):
        measure = Measure.LARGEST if measure.is_greatest else Measure.SMALLEST
    if isinstance(measure, Measure):
        return [OfMeasure(values if isinstance(values, Varying) else steady(values), measure)]
    if measure == "sizes":
        if values in YES_OR_NO:
            raise MeaninglessError("every partition of a positive number has some part")
        return [Repeats(values, ANY_SIZE, Amount.SOME)]
    if measure in (STRICT, UNEQUAL_SIZES):
        return [DISTINCT]
    if measure == RANK:
        return [Rank(Amount.EVERY, values)]
    if measure in (words.CONSECUTIVE, words.NO_CONSECUTIVE):
        return _gaps(steady(values if measure == words.CONSECUTIVE else ~steady(values)))
    barred = steady(values) if measure == words.NO_TWO else ~steady(values)
    return _all_pairs(barred & Amount.SOME if measure == words.ANY_UNEQUAL else barred)


def balance(said: Compared) -> Balance:
    these, those = _compared(said.these), _compared(said.those)
    if said.most == 0:
        these, those = sorted((these, those), key=lambda each: each.as_size)
    return Balance(Amount.EVERY, these, those, lead_of(said))


def _compared(things: Things) -> Amount:
    size = size_in(things.tests).of_positive
    if things.noun not in ("", "part", "block", "list", "sized block") or size is Amount.ANY:
        raise MeaninglessError("only the numbers of parts or blocks of some sizes can be compared")
    return steady(size)


def _gaps(gaps: Amount) -> list[Restriction[Any]]:
    return (
        []
        if gaps is Amount.ANY
        else [DISTINCT if gaps is Amount.SOME else Gaps(Amount.EVERY, gaps)]
    )


def _all_pairs(barred: Amount) -> list[Restriction[Any]]:
    """Consecutive parts have the least differences, and the extreme ones the greatest."""
    if barred.bounds and 0 in barred and barred.is_finite:
        return _gaps(~barred)
    if barred.bounds and 0 not in barred and not barred.is_finite:
        return [OfMeasure(~barred, Measure.SPREAD)]
    if not barred.is_finite or barred is Amount.EMPTY:
        raise UncountableError(
            "the differences between all parts can be bounded, or avoid a few numbers; "
            'for others, speak of "consecutive parts"'
        )
    return [Apart(Amount.EVERY, barred & Amount.SOME), *[DISTINCT] * (0 in barred)]
