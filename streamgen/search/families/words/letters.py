"""Letters and the steps between them, as formulas."""

from streamgen.logic.syntax import Atom, Formula, Not, Step
from streamgen.search.families.family import Variant
from streamgen.search.families.formulas import all_of

MODULO = "positions are taken modulo n"


def letter_among(colours: tuple[str, ...], letter: int, at: str) -> Formula:
    if letter:
        return Atom(colours[letter - 1], (at,))
    return all_of(*(Not(Atom(name, (at,))) for name in colours))


def is_letter(variant: Variant, letter: int, at: str) -> Formula:
    return letter_among(variant.colours, letter, at)


def apart(start: str, end: str, offset: int, is_cyclic: bool) -> Formula:
    """That `end` is so many places after `start`, or before it."""
    ends = (end, start) if offset > 0 else (start, end)
    return Step(*ends, abs(offset), is_cyclic)
