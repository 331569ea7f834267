"""The names of compositions."""

from collections.abc import Sequence

from streamgen.families.compositions import FAMILY, Parts
from streamgen.names.said import Statement, UncountableError
from streamgen.names.wording import Wording, merged
from streamgen.restrictions.request import Request
from streamgen.restrictions.sizes import PARTS, sizes_in
from streamgen.seam.countable import Countable


def _define(statements: Sequence[Statement]) -> Countable:
    request = Request(statements, {})
    if request.is_numbered:
        raise UncountableError(
            "ordered partitions of a set cannot be counted, only those of a number"
        )
    parts = [Parts(*each) for tally in request.conditions() for each in sizes_in(tally)]
    return request.defined(FAMILY, FAMILY.numbered(0), parts)


_OBJECTS = "(|integer )compositions(| ordered partitions| or ordered partitions)|ordered partitions"
WORDING = Wording("compositions", merged(PARTS, {"OBJECTS": {_OBJECTS: []}}), _define)
