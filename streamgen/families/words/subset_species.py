"""Subsets of {1,...,n} as a species, and their usual statistics."""

from dataclasses import replace
from functools import cache

from streamgen.families.words.alphabets import digits, words_over
from streamgen.families.words.definition import WideWord
from streamgen.families.words.drawing import MARKED
from streamgen.families.words.measures import ExtremeElement
from streamgen.families.words.runs import Runs
from streamgen.families.words.shapes import widened
from streamgen.families.words.statistics import offered
from streamgen.families.words.steps import EITHER_WAY
from streamgen.families.words.subsets import Differences, Gaps, Members, Streak, Sum
from streamgen.names.amounts import Amount, K
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.seam.statistics import Statistic


class Subset(WideWord):
    @property
    def statistics(self) -> tuple[Statistic, ...]:
        return _usual()


@cache
def _usual() -> tuple[Statistic, ...]:
    sums = "sum", "sums", "sum of the elements", "sum of elements", "sums of the elements"
    return (
        offered(Members(K, ANY_SIZE), SUBSETS, 1, "members")._replace(
            loose_synonyms=("size", "sizes", "cardinality", "1's", "ones")
        ),
        Statistic(
            "runs",
            "run",
            Runs(Amount.TWO, ANY_SIZE, 1),
            1,
            "a run is a maximal set of consecutive integers",
            ("runs of consecutive integers", "maximal runs"),
        ),
        offered(Sum(K), SUBSETS, 1, *sums),
        offered(Gaps(K, EITHER_WAY, Amount.ONE), SUBSETS, 1, "successions", "succession"),
        offered(Members(K, Amount.ODD), SUBSETS, 2),
        offered(Members(K, Amount.EVEN), SUBSETS, 2),
        _extreme("largest", "greatest", "maximum"),
        _extreme("smallest", "least", "minimum"),
    )


def _extreme(*words: str) -> Statistic:
    noun, *synonyms = (f"{word} element{end}" for word in words for end in ("", "s"))
    what = ExtremeElement(words[0] == "largest")
    return Statistic(noun, "", what, 2, "that of the empty set is 0", (*synonyms, words[-1]))


SUBSETS = replace(
    widened(words_over(digits(2))),
    objects="subsets of {1,...,n}",
    cost=1,
    kinds=(Differences, Gaps, Streak, Members, Sum),
    definition=Subset,
    counted="streamgen.families.words.counting:CountedSubset",
    kind="subsets",
    is_of_a_range=True,
    takes_several=False,
    colours=("In",),
    colours_mean=("x is in the subset",),
    drawing=MARKED,
)
