"""The generating functions of paths that are bounded along at most one axis."""

import sympy

from streamgen.families.paths.classical import EXCURSION
from streamgen.families.paths.found import Found
from streamgen.families.paths.passages import grammar_of, split_by_parity
from streamgen.families.paths.quantities import Quantity
from streamgen.families.paths.runs import Run
from streamgen.families.paths.species import LEVEL, PathRestriction, PathSpecies
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.size_sums import or_none, ordinary
from streamgen.series.functions import FixedPoint, Series, X
from streamgen.series.grammars import of_one_parity, series_of, shortest, total
from streamgen.series.sections import section
from streamgen.series.systems import Grammar, signed

_METHOD = "the first-passage decomposition"
_P = sympy.Function("P")
_Restrictions = tuple[PathRestriction, ...]


def path_series(species: PathSpecies, restrictions: _Restrictions) -> Series | None:
    """Count the paths by n.

    >>> from streamgen.families.paths.classical import classical
    >>> from streamgen.names.amounts import Size
    >>> path_series(classical("Dyck paths", 1, Size()), ()).value
    (1 - sqrt(1 - 4*x))/(2*x)
    """
    match restrictions:
        case [Run(Amount.NONE, slope, Aperiodic() as barred, Amount.ANY)]:
            by_runs: Series | None = _by_runs(species, slope, ~barred)
            return by_runs
    whole = _by_n(species, grammar_of(species, restrictions))
    parity, others = split_by_parity(restrictions)
    if not parity:
        return whole
    marked = grammar_of(species, others, Found(parity))
    halves = _by_n(species, grammar_of(species, others)), _by_n(species, marked and signed(marked))
    return shortest([whole, of_one_parity(*halves, 1 in parity.finds)]) or whole


def path_total(
    species: PathSpecies, restrictions: _Restrictions, what: PathRestriction | Quantity
) -> Series | None:
    """Add up a statistic over the paths of each n."""
    quantity = Found(what) if isinstance(what, PathRestriction) else what
    if species.mirror and (image := quantity.mirrored(species)):
        quantity, restrictions = image, tuple(each.mirrored(species) for each in restrictions)
    grammar = grammar_of(species, restrictions, quantity)
    return _by_n(species, grammar and total(grammar, quantity.is_by_height))


def _by_n(species: PathSpecies, grammar: Grammar | None) -> Series | None:
    by_length = grammar and series_of(grammar, _METHOD)
    return section(by_length, *species.length) if by_length else None


@or_none
def _by_runs(species: PathSpecies, slope: str, lengths: Amount) -> Series | None:
    """Count the classical excursions in which each run of one slope has one of some lengths.

    Let u mark a pair of U and D, h a level step, and S(z) be the sum of z^d over those lengths. A
    path is a horizontal segment, and then nothing or U P D P. So P = (1 + S(h)) (1 + u P^2). And
    it is an ascent of length d or none, a path that does not start with U, and d times D P. So
    P = (1 + h P) (1 + S(u P)). Descents are the mirror image.
    """
    if not species.mirror or species.given or species.axes != (EXCURSION,):
        return None
    levels = [species.steps[place].move for place in species.sloping(LEVEL)]
    unit = 1 if any(move.width == 1 for move in levels) else 2
    pair, level = X ** (2 // unit), sympy.Add(*(move.ways * X for move in levels))
    if slope == LEVEL:
        right = (1 + ordinary(lengths, level)) * (1 + pair * _P(X) ** 2)
    else:
        right = (1 + level * _P(X)) * (1 + ordinary(lengths, pair * _P(X)))
    found = Series(_P(X), (FixedPoint(_P, right),), method=_METHOD)
    return section(found, *(each // unit for each in species.length))
