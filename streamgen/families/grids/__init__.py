"""Objects on a strip of n rows: arrays under local rules, and tilings and sets on its cells."""

from streamgen.families.grids import arrays, boards
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.species import Species
from streamgen.seam.definition import WORD

_SETS = (
    "plac|independent|stable|covers|dominating|irredundant|subgraphs|matchings|factors|hamilton"
    "|spanning|colorings"
)


def numbered() -> dict[int, Species]:
    """Arrays have the numbers below 200."""
    return {**arrays.species(), **boards.species()}


class Grids(RestrictedFamily):
    name, tag, revision, precedence, sample_size, batch = "grids", 13, 1, 110, 3, 64
    example = "domino tilings of the 4 X n rectangle", 5, 18
    nature = WORD
    """A strip is a word of rows."""
    kept, last_plain_layer, last_triangle_layer = 3, 5, 6
    # They score low, since editors want no more of them. But they are there to be explained.
    share = 12
    wordings = (
        (f"{__name__}.arrays.naming:WORDING", "array|matri|colorings"),
        (f"{__name__}.boards.naming.tilings:WORDING", "til|cover"),
        (f"{__name__}.boards.naming.sets:WORDING", _SETS),
    )
    species = "streamgen.families.grids:numbered"


FAMILY = Grids()
