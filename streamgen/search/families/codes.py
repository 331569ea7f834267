"""Telling a family's code from that of the paper's clauses, and which of two is the simpler."""

import sys

from streamgen.search.families import FAMILIES, RELATIONS

MARK = 255
"""Stands where the other codes have their number of clauses, which is never above their layer."""
LAST_LAYER = MARK - 1
HEAD, WIDTH = 4, 6
"""The bytes before the restrictions, and those of each."""


def is_of_family(code: bytes) -> bool:
    return code[1] > code[0]


def is_root(code: bytes) -> bool:
    """Whether it has no clause or restriction."""
    return len(code) <= HEAD


def family_of(code: bytes) -> str:
    return FAMILIES[code[2]].name if is_of_family(code) else RELATIONS


def simplicity(code: bytes) -> tuple[int, int, int, bytes]:
    """Within a layer, the fewest restrictions come first, and the paper's clauses last."""
    if is_of_family(code):
        return code[0], len(code), FAMILIES[code[2]].precedence, code
    return code[0], sys.maxsize, 0, code
