"""Whether what a name says of some places can be said of them: a pair has no determinant."""

from streamgen.families.grids.arrays import measures
from streamgen.families.grids.arrays.blocks import Blocks, Compared, Perimeter, Subblocks, Trend
from streamgen.families.grids.arrays.directions import STRAIGHT
from streamgen.families.grids.arrays.measures import Statistic, Term
from streamgen.families.grids.arrays.rules import Rule
from streamgen.names.said import MeaninglessError, MisparsedError


def checked(rule: Blocks | Trend) -> Rule:
    """Give the rule back, or raise `MeaninglessError`."""
    places = rule.places
    sizes = places.sizes if isinstance(places, Subblocks) else [(1, places.length)]
    if isinstance(rule, Trend) and len(list(places.shapes())) > 1 and rule.comparison == "=":
        raise MeaninglessError("say it of each shape of subblock by itself")
    for height, width in sizes:
        for each in [rule.statistic] if isinstance(rule, Trend) else rule.tests:
            if not _fits(each, height, width):
                said = str(each).removeprefix("having ")
                raise MeaninglessError(f'"{said}" cannot be said of a {places.noun()}')
    return rule


def _fits(said: object, height: int, width: int) -> bool:
    is_block = min(height, width) > 1
    match said:
        case Compared(own, (str(), Statistic() as other)):
            return _fits(own, height, width) and _fits(other, height, width)
        case Compared(own):
            return _fits(own, height, width)
        case Statistic(terms):
            return all(_fits(term, height, width) for term in terms)
        case Perimeter(words):
            return is_block and {len(word) for word in words} == {2 * (height + width - 2)}
        case Term(_, part) if part in STRAIGHT:
            raise MisparsedError("a subblock has several rows and columns")
        case Term(measure, part) if part:
            return height == width and _fits(Term(measure), 1, width)
        case Term(measure) if measure in measures.OF_PAIRS:
            return height * width == 2
        case Term(measure) if measure not in measures.OF_SQUARES:
            return is_block or isinstance(measure, int) or measure in measures.OF_LISTS
    return height == width
