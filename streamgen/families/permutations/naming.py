"""The names of permutations."""

from collections.abc import Sequence
from dataclasses import replace

from streamgen.families.functions.naming import MAPS, NO_FIXED_POINTS, defined, variant_for
from streamgen.families.graphs import SYMMETRIC
from streamgen.families.permutations import FAMILY
from streamgen.names.amounts import Size
from streamgen.names.said import TAKES_SIZE, Extent, Quality, Statement
from streamgen.names.wording import Table, Wording, merged
from streamgen.restrictions.request import Request
from streamgen.seam.countable import Countable

_INVOLUTIONS = [Quality("self-inverse")]


def _define(statements: Sequence[Statement]) -> Countable:
    request = Request(statements, dict.fromkeys(("element", "length"), 0))
    variant = variant_for(request, FAMILY)
    if request.take("self-inverse"):
        objects = variant.objects.replace("permutations", "involutions")
        variant = replace(variant, objects=objects, base=(*variant.base, SYMMETRIC))
    return defined(request, FAMILY, variant)


_TABLE: Table = {
    "OBJECTS": {
        "permutations|permutations p|bijections": [TAKES_SIZE],
        "derangements": NO_FIXED_POINTS,
        "involutions": _INVOLUTIONS,
    },
    "SAID": {
        "cyclic": [Quality("connected")],
        "self inverse": _INVOLUTIONS,
        "(in|of) (|the symmetric group )s_n": [Extent(Size())],
        "onto (itself|themselves)": [],
    },
    "MEASURE": {"length|degree|size": "length"},
    "LINK": {"the image of|images of": "the image of"},
}
WORDING = Wording("permutations", merged(MAPS, _TABLE), _define)
