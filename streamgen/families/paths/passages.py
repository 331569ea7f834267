"""The grammar of paths that are bounded along at most one axis."""

from math import lcm

from streamgen.automata.lattice import Axis, Lattice
from streamgen.automata.passages import Repeating, path_grammar
from streamgen.families.paths.found import Found
from streamgen.families.paths.languages import bands_for, language, lattice_for
from streamgen.families.paths.quantities import Quantity
from streamgen.families.paths.species import PathRestriction, PathSpecies
from streamgen.names.amounts import Amount
from streamgen.series.systems import Grammar


def grammar_of(
    species: PathSpecies,
    restrictions: tuple[PathRestriction, ...],
    quantity: Quantity | None = None,
) -> Grammar | None:
    """There is none if a condition or the statistic never repeats, or if two axes matter."""
    things = (quantity.things,) if isinstance(quantity, Found) else ()
    if not all(each.is_periodic for each in (*restrictions, *things)):
        return None
    weight = quantity.steady_weight(species) if quantity else None
    if quantity and (not weight or species.axes[1:]):
        return None
    bands = bands_for(species, restrictions)
    lattice = lattice_for(species, bands)
    # A statistic may read an axis that refuses no path.
    if not (line := lattice if quantity else _on_one_axis(lattice)):
        return None
    asked = [heights for each in things for heights in each.asked_heights]
    repeating = Repeating(
        max([bands.start, *(each.start for each in asked)]),
        lcm(len(bands.numbers) - bands.start, *(each.period for each in asked)),
    )
    return path_grammar(language(species, restrictions, bands), line, repeating, weight)


def _on_one_axis(lattice: Lattice) -> Lattice | None:
    """Leave out the axes that refuse no path. None means that several are left."""
    active = [place for place in range(len(lattice.axes)) if not lattice.is_idle(place)]
    if active[1:]:
        return None
    moves = tuple(m._replace(shift=(sum(m.shift[at] for at in active),)) for m in lattice.moves)
    return lattice._replace(moves=moves, axes=(lattice.axes[active[0]] if active else Axis(),))


def split_by_parity(
    restrictions: tuple[PathRestriction, ...],
) -> tuple[PathRestriction | None, tuple[PathRestriction, ...]]:
    """Give one that asks for an even or an odd number of something, if any does, and the others."""
    parity = next((each for each in restrictions if each.finds in (Amount.EVEN, Amount.ODD)), None)
    return parity, tuple(each for each in restrictions if each is not parity)
