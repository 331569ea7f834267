"""Objects on a strip of n rows: arrays under local rules, and tilings and sets on its cells."""

from streamgen.families.grids import arrays, boards
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.variant import Species


def _species() -> dict[int, Species]:
    """Arrays have the numbers below 200."""
    return {**arrays.species(), **boards.species()}


class Grids(RestrictedFamily):
    name, tag, revision, precedence, sample_size, batch = "grids", 13, 1, 110, 3, 64
    kept, last_plain_layer = 3, 5
    wording = f"{arrays.WORDING} {boards.WORDING}"
    variants = staticmethod(_species)


FAMILY = Grids()
