"""The names of lattice paths and walks."""

from collections.abc import Iterator, Sequence

from streamgen.families.paths import FAMILY
from streamgen.families.paths.blocks import End
from streamgen.families.paths.conditions import Conditions
from streamgen.families.paths.examples import EXAMPLES
from streamgen.families.paths.features import Height
from streamgen.families.paths.forms import FORMS
from streamgen.families.paths.languages import bands_for
from streamgen.families.paths.phrases import MEANINGS, RULES, TABLE
from streamgen.families.paths.quantities import FinalRun, InitialRun
from streamgen.families.paths.setting import UNITS, species_in
from streamgen.families.paths.species import PathRestriction, PathSpecies
from streamgen.families.paths.statistics import FINAL_HEIGHT, statistics_of
from streamgen.names.amounts import MISPLACED_K, Amount, K, Size, Varying, depends_on_n
from streamgen.names.said import MeaninglessError, Quality, Statement, UncountableError
from streamgen.names.wording import Wording
from streamgen.restrictions.request import Request
from streamgen.seam.countable import Countable
from streamgen.seam.statistics import Statistic
from streamgen.triangles.derived import Triangle


def _define(statements: Sequence[Statement]) -> Countable:
    letters = [each for each in statements if isinstance(each, Quality) and each.name == "letter"]
    request = Request([each for each in statements if each not in letters], UNITS)
    if request.is_numbered:
        raise MeaninglessError("a path has a length, and no set of elements")
    is_sized = bool(request.size)
    species, is_by_end = species_in(request), request.take("by its end")
    # The species has the size, since its length is a multiple of that.
    request.size = Size() if is_sized or "from (0,0" in species.objects else None
    conditions = Conditions(species, [each.value for each in letters])
    found: list[PathRestriction] = [*_heights(request, species)]
    found += (each for tally in request.conditions() for each in conditions.restrictions(tally))
    # This refuses now what would be past a limit when it is counted.
    steady = (e for e in found if not isinstance(e.outer, Varying) and e.outer is not Amount.ANY)
    bands_for(species, steady)
    runs = [each for each in found if isinstance(each, End) and each.outer is K]
    paths = request.defined(FAMILY, species, (each for each in found if each not in runs))
    if is_by_end + len(runs) + paths.is_triangle > 1:
        raise UncountableError(MISPLACED_K)
    if is_by_end:
        return Triangle(paths, _final_height(species))
    return Triangle(paths, _run_at(runs[0], species)) if runs else paths


def _final_height(species: PathSpecies) -> Statistic:
    if not species.is_grounded or species.axes[0].end is not None:
        raise UncountableError(
            "only meanders, which stay on or above the x-axis and end anywhere, can end at height k"
        )
    return FINAL_HEIGHT


def _run_at(end: End, species: PathSpecies) -> Statistic:
    """Find the statistic in "starting with exactly k up steps"."""
    run = (FinalRun if end.is_last else InitialRun)(frozenset(end.word(species)))
    for statistic in statistics_of(species):
        if statistic.what == run and end.length == 1:
            return statistic
    which = "end" if end.is_last else "start"
    raise UncountableError(f"the copies of {end.text(species)} at the {which} cannot be counted")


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


WORDING = Wording("paths, walks", TABLE, _define, FORMS, RULES, MEANINGS, examples=EXAMPLES)
