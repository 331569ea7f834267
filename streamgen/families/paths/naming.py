"""The names of lattice paths and walks."""

from collections.abc import Iterator, Sequence

from streamgen.families.paths import FAMILY
from streamgen.families.paths.conditions import Conditions
from streamgen.families.paths.features import Height
from streamgen.families.paths.forms import FORMS
from streamgen.families.paths.languages import bands_for
from streamgen.families.paths.phrases import MEANINGS, RULES, TABLE
from streamgen.families.paths.setting import UNITS, species_in
from streamgen.families.paths.species import PathRestriction, PathSpecies
from streamgen.names.amounts import Amount, Size, Varying, depends_on_n
from streamgen.names.said import MeaninglessError, Quality, Statement, UncountableError
from streamgen.names.wording import Wording
from streamgen.restrictions.request import Request
from streamgen.seam.countable import Countable


def _define(statements: Sequence[Statement]) -> Countable:
    letters = [each for each in statements if isinstance(each, Quality) and each.name == "letter"]
    request = Request([each for each in statements if each not in letters], UNITS)
    if request.is_numbered:
        raise MeaninglessError("a path has a length, and no set of elements")
    is_sized = bool(request.size)
    species = species_in(request)
    # The species has the size, since its length is a multiple of that.
    request.size = Size() if is_sized or "from (0,0" in species.objects else None
    conditions = Conditions(species, [each.value for each in letters])
    found: list[PathRestriction] = [*_heights(request, species)]
    found += (each for tally in request.conditions() for each in conditions.restrictions(tally))
    # This refuses now what would be past a limit when it is counted.
    steady = (e for e in found if not isinstance(e.outer, Varying) and e.outer is not Amount.ANY)
    bands_for(species, steady)
    return request.defined(FAMILY, species, found)


def _heights(request: Request, species: PathSpecies) -> Iterator[Height]:
    for each in [e for e in request.measures if e.measure in ("height", "maximum height")]:
        if not species.is_grounded:
            raise UncountableError("only a path that stays on or above the x-axis has a height")
        if not request.size and depends_on_n(each.values):
            raise MeaninglessError(
                "paths are counted by their length, so n cannot be only a height"
            )
        is_bound = each.amount.as_size.startswith("at most")
        if each.measure == "height" and species.axes[0].end != 0 and not is_bound:
            raise UncountableError(
                'the height of such a path may be that of its end; write "maximum height"'
            )
        request.measures.remove(each)
        yield Height(each.amount)


WORDING = Wording("paths, walks", TABLE, _define, FORMS, RULES, MEANINGS)
