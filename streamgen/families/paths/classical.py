"""The paths that have names of their own, and letters for their steps."""

from functools import lru_cache
from typing import NamedTuple

from streamgen.automata.lattice import Axis, Move
from streamgen.families.paths.blocks import Block, End
from streamgen.families.paths.features import LEVEL_STEP, Height, Marked
from streamgen.families.paths.runs import Run
from streamgen.families.paths.species import PathRestriction, PathSpecies, Step
from streamgen.names.amounts import Amount, Size

JOINTS: tuple[str, ...] = ("and", "of", "starting", "not starting", "ending", "not ending")
JOINTS += ("avoiding", "containing", "with")
EXCURSION, MEANDER, BRIDGE = Axis(0, 0), Axis(0, None), Axis(None, 0)
_KINDS = (Marked, Height, Run, Block, End)
_DYCK = (Step((1, 1), Move(1, (1,)), "U"), Step((1, -1), Move(1, (-1,)), "D"))
_MOTZKIN = (*_DYCK, Step((1, 0), Move(1, (0,)), "H"))
_SCHROEDER = (*_DYCK, Step((2, 0), Move(2, (0,)), "H"))
_SKEW = (*_DYCK, Step((-1, -1), Move(1, (-1,)), "L"))
_DELANNOY = tuple(
    Step((x, y), Move(x + y, (y - x,)), letter)
    for letter, x, y in (("E", 1, 0), ("N", 0, 1), ("D", 1, 1))
)
_NOT_RETRACED = tuple(Block(Amount.NONE, 2, digits, Amount.ANY) for digits in (2, 6))
"""No LU and no UL."""


class Classic(NamedTuple):
    steps: tuple[Step, ...]
    axis: Axis
    measure: str
    given: tuple[PathRestriction, ...] = ()


CLASSICS = {
    "Dyck paths": Classic(_DYCK, EXCURSION, "semilength"),
    "Dyck meanders": Classic(_DYCK, MEANDER, "length"),
    "grand Dyck paths": Classic(_DYCK, BRIDGE, "semilength"),
    "Motzkin paths": Classic(_MOTZKIN, EXCURSION, "length"),
    "Motzkin meanders": Classic(_MOTZKIN, MEANDER, "length"),
    "grand Motzkin paths": Classic(_MOTZKIN, BRIDGE, "length"),
    "Schroeder paths": Classic(_SCHROEDER, EXCURSION, "semilength"),
    "Schroeder meanders": Classic(_SCHROEDER, MEANDER, "length"),
    "grand Schroeder paths": Classic(_SCHROEDER, BRIDGE, "semilength"),
    "little Schroeder paths": Classic(
        _SCHROEDER, EXCURSION, "semilength", (Marked(Amount.NONE, LEVEL_STEP, Amount.NONE),)
    ),
    "dispersed Dyck paths": Classic(
        _MOTZKIN, EXCURSION, "length", (Marked(Amount.NONE, LEVEL_STEP, Amount.SOME),)
    ),
    "skew Dyck paths": Classic(_SKEW, EXCURSION, "semilength", _NOT_RETRACED),
    "Delannoy paths": Classic(_DELANNOY, BRIDGE, ""),
}


@lru_cache(1 << 8)
def classical(noun: str, colours: int, size: Size, cost: int = 0) -> PathSpecies:
    """Make a species of `CLASSICS` whose level steps come in so many colours."""
    steps, axis, measure, given = CLASSICS[noun]
    if colours > 1:
        steps = (*steps[:2], steps[2]._replace(move=steps[2].move._replace(ways=colours)))
        noun = f"{colours}-colored {noun}"
    length = size if measure == "length" else Size(2 * size.times, 2 * size.plus)
    has_mirror = measure and axis.end == 0 and steps != _SKEW
    return PathSpecies(
        f"{noun} of {measure} {size}" if measure else f"{noun} from (0,0) to ({size},{size})",
        cost,
        _KINDS if measure else (Block,),
        steps,
        (axis,),
        length,
        bool(measure),
        given,
        (1, 0, 2)[: len(steps)] if has_mirror else (),
        joints=JOINTS,
    )
