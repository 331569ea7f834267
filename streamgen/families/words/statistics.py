"""The usual statistics of words."""

from functools import lru_cache

from streamgen.families.words.letters import WordVariant
from streamgen.families.words.patterns import Factor
from streamgen.families.words.runs import ANY_LETTER, RUN, Runs
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.seam.statistics import Statistic


@lru_cache(256)
def usual(variant: WordVariant) -> tuple[Statistic, ...]:
    if variant.given:
        return (Statistic("parts", "part", Factor(Amount.NONE, 1, 1), 1),)
    if variant.is_cyclic or variant.orbits or variant.kind != "words" or variant.letters < 2:
        return ()
    one = variant.symbols[1]
    return (
        Statistic(f"{one}'s", one, Factor(Amount.NONE, 1, 1), 1),
        Statistic("runs", "run", Runs(Amount.NONE, ANY_SIZE, ANY_LETTER), 1, RUN),
    )
