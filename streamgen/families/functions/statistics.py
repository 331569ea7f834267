"""The usual statistics of functions."""

from streamgen.families.graphs.measures import Measure
from streamgen.families.graphs.statistics import colours, components, linked, meeting
from streamgen.names.amounts import Amount
from streamgen.restrictions.formulas import arc, some
from streamgen.restrictions.variant import Variant
from streamgen.restrictions.witnesses import Witnesses
from streamgen.seam.statistics import Statistic

_PREIMAGE = 1
_IMAGE_SIZE = Statistic(
    "image size",
    what=Witnesses(some("y", arc("y", "x"))),
    cost=1,
    synonyms=("size of the image", "image of size", "size of the range", "range of size", "rank"),
)
_CYCLIC = Statistic(
    "cyclic points",
    "cyclic point",
    Measure.CYCLIC_POINTS,
    1,
    synonyms=("cyclic elements", "recurrent elements", "recurrent points", "periodic points"),
)
_NON_CYCLIC = Statistic(
    "non-cyclic points",
    "non-cyclic point",
    Measure.OTHER_POINTS,
    2,
    synonyms=("noncyclic points", "nonrecurrent elements", "non-recurrent elements"),
)


def of_functions(variant: Variant) -> list[Statistic]:
    known = {each.noun.one for each in variant.conditions}
    return [
        meeting(variant, "fixed point", 1, "loops"),
        *components(variant, "cycles", "cycle"),
        _CYCLIC,
        _IMAGE_SIZE,
        linked(variant, _PREIMAGE, Amount.NONE, 2, "leaves", "leaf", "elements with no preimage"),
        _NON_CYCLIC,
        linked(variant, _PREIMAGE, Amount.ONE, 2, "elements with exactly one preimage"),
        *(meeting(variant, each, 2) for each in ("excedance", "deficiency") if each in known),
        *colours(variant),
    ]
