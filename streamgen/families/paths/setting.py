"""From what a name says of the whole path, to its species."""

from collections.abc import Collection, Sequence
from itertools import product

from streamgen.automata.lattice import Axis
from streamgen.families.paths.classical import BRIDGE, CLASSICS, EXCURSION, MEANDER, classical
from streamgen.families.paths.species import PathSpecies, Vector
from streamgen.families.paths.stepped import ENDS, NORTH_EAST, REGIONS, cornered, directed, walks
from streamgen.names.amounts import Size
from streamgen.names.said import MeaninglessError, UncountableError
from streamgen.restrictions.request import Request

UNITS = {"length": 0, "semilength": 0, "step": 0}
_AXES = {"excursions": EXCURSION, "meanders": MEANDER, "bridges": BRIDGE}
_LONGEST_STEP = 30

_Target = Sequence[Size | None]


def species_in(request: Request) -> PathSpecies:
    noun, steps = request.take("noun"), request.take("steps", None)
    request.take("start")
    if family := request.take("family"):
        species = _classical(request, family, noun)
        if steps and steps != {step.vector for step in species.steps}:
            raise MeaninglessError(f"those are not the steps of {family} paths")
        return species
    target = request.take("target", None)
    steps = steps or _unit_steps(request, target)
    if request.unit in ("size", "semilength"):
        raise MeaninglessError("give the length of these paths, their number of steps or their end")
    if max(abs(each) for step in steps for each in step) > _LONGEST_STEP:
        raise UncountableError(f"a coordinate of a step can be at most {_LONGEST_STEP}")
    dimensions, is_linear = len(min(steps)), request.take("given by rises")
    target = (None,) * dimensions if target is None else target
    target = target or ((None, Size(0)) if is_linear else (Size(0),) * dimensions)
    if len(target) != dimensions:
        raise MeaninglessError("the steps and the end differ in their number of coordinates")
    growing = [bool(each and each.times) for each in target]
    if any(growing) and request.size:
        raise UncountableError("the size is given by the end or by the length, but not by both")
    if all(growing):
        return _cornered(request, steps, [each for each in target if each], noun)
    is_level = noun == "paths" and not target[0] and {step[::2] for step in steps} == {(1,)}
    if growing[0] or is_linear or is_level or noun in _AXES:
        return _directed(request, steps, target, noun)
    return _walks(request, steps, target, noun)


def _classical(request: Request, family: str, noun: str) -> PathSpecies:
    forms = {"grand": "bridges", "left factors": "meanders"}
    said = {form for word, form in forms.items() if request.take(word)} | {noun} - {"paths"}
    if said == {"excursions", "meanders"}:
        said = {"meanders"}
    if said - set(_AXES) or len(said) > 1:
        raise MeaninglessError(f"{family} paths can be excursions, meanders or bridges")
    adjectives = [each for each in ("little", "dispersed", "skew") if request.take(each)]
    adjectives += ["grand"] * ("bridges" in said)
    name = " ".join([*adjectives, family, "meanders" if "meanders" in said else "paths"])
    if name not in CLASSICS or (request.take("large") and not name.startswith("Schroeder")):
        raise UncountableError(f"these cannot be counted; there are {', '.join(CLASSICS)}")
    if "dispersed" in adjectives:
        request.take("said to be dispersed")
    if CLASSICS[name].axis.floor == 0 and request.take("floor", 0):
        raise MeaninglessError(f"{name} never go below the x-axis")
    colours = request.take("colors", 1)
    if not colours or (colours > 1 and family not in ("Motzkin", "Schroeder")):
        raise UncountableError("only the level steps of Motzkin and Schroeder paths have colors")
    if request.take("side"):
        raise UncountableError(
            f'{name} cannot be bounded by y = x; write "lattice paths from (0,0) to (n,n)" with '
            "their steps"
        )
    return classical(name, colours, _classical_size(request, name))


def _classical_size(request: Request, name: str) -> Size:
    """Give the size in the measure of these paths. "Dyck n-paths" have semilength n."""
    classic, size, unit = CLASSICS[name], request.size or Size(), request.unit
    if (target := request.take("target", None)) is not None:
        is_square = len(target) == 2 and target[0] == target[1] and not classic.measure
        is_flat = target[1:] == (Size(0),) and classic.measure and classic.axis.end == 0
        if not (is_square or is_flat) or not target[0] or not target[0].times or "skew" in name:
            raise MeaninglessError(
                f"that is not where {name} end here; for another end, give the steps instead, as "
                'in "paths from (0,0) to (n,2) with steps (1,1), (1,-1) that never go below y = 0"'
            )
        if request.size:
            raise UncountableError("the size is given by the end or by the length, but not by both")
        size, unit = target[0], "length"
    if unit == "step" and any(step.move.width > 1 for step in classic.steps):
        raise UncountableError(f"{name} are counted by their width, and not by their steps")
    if unit == "semilength" and classic.measure != "semilength":
        raise MeaninglessError(f"{name} are counted by their length, so give that")
    if classic.measure != "semilength" or unit not in ("length", "step"):
        return size
    if size.times % 2 or size.plus % 2:
        raise UncountableError(
            f'for {name} "length {size}" may mean the semilength; '
            f'write "semilength {size}", or an even length such as 2n'
        )
    return Size(size.times // 2, size.plus // 2)


def _unit_steps(request: Request, target: _Target | None) -> Collection[Vector]:
    if target and [bool(each and each.times) for each in target] == [True, True]:
        request.warnings.append("the steps are taken to be (0,1) and (1,0); give them to say so")
        return NORTH_EAST
    if not (dimensions := request.take("lattice")):
        raise UncountableError(
            'name the paths, as in "Dyck paths", or their steps, as in "with steps (1,1), (1,-2)"'
        )
    return {each for each in product((-1, 0, 1), repeat=dimensions) if sum(map(abs, each)) == 1}


def _directed(
    request: Request, steps: Collection[Vector], target: _Target, noun: str
) -> PathSpecies:
    if len(target) != 2 or any(step[0] < 1 for step in steps):
        raise UncountableError("each step of these paths must go to the right, in the plane")
    (width, end), floor = target, request.take("floor", None)
    if (end and end.times) or (width and not width.times):
        raise UncountableError("these paths end at a width in n, and at a fixed height or any")
    if region := request.take("region"):
        if REGIONS[region][2:] or floor not in (None, REGIONS[region][1]):
            raise MeaninglessError(f"these paths do not lie in {region}")
        floor = REGIONS[region][1]
    axis, own = Axis(floor, end and end.plus), _AXES.get(noun)
    if own:
        if floor not in (None, own.floor) or (own.end == 0 and axis.end):
            raise MeaninglessError(f"that is not how {noun} lie or end")
        axis = Axis(own.floor, own.end if axis.end is None else axis.end)
    if request.unit == "step" and any(step[0] > 1 for step in steps):
        raise UncountableError(f"{noun} with wide steps are counted by their length, not by steps")
    return directed(steps, axis, width or request.size or Size())


def _cornered(
    request: Request, steps: Collection[Vector], corner: Sequence[Size], noun: str
) -> PathSpecies:
    side = request.take("side", "")
    if noun in _AXES or any(min(step) < 0 or not any(step) for step in steps):
        raise UncountableError("to such an end, only paths whose steps all go forward are counted")
    if side and (corner[2:] or corner[0].times != corner[1].times):
        raise UncountableError("only a path to (n,n) or the like can be bounded by the line y = x")
    if (region := request.take("region")) and len(REGIONS[region]) != len(corner):
        raise MeaninglessError(f"these paths do not lie in {region}")
    return cornered(steps, corner, side)


def _walks(request: Request, steps: Collection[Vector], target: _Target, noun: str) -> PathSpecies:
    if noun == "paths" and request.unit != "step" and any(step[0] > 1 for step in steps):
        raise UncountableError(
            'the length may be the width or the steps; write "n steps", or an end'
        )
    if any(each and each.times for each in target):
        raise UncountableError("only the first coordinate of the end, or all, can depend on n")
    end = tuple(each and each.plus for each in target)
    region, floor = request.take("region"), request.take("floor", None)
    if floor or (floor == 0 and (region or len(end) > 2)):
        raise UncountableError(f"a walk lies in one of {', '.join(REGIONS)}")
    if not region and floor is None and set(end) == {None}:
        raise UncountableError(
            'such walks are often meant to be self-avoiding; give their end, or say "in the plane"'
        )
    free = "space" if end[2:] else "the plane" if floor is None else "the upper half-plane"
    if len(REGIONS[region := region or free]) != len(end):
        raise MeaninglessError(f"these steps do not lie in {region}")
    if None in end and set(end) != {None} and end not in ENDS:
        raise UncountableError("a walk ends anywhere, at a point, or on an axis")
    if not request.size and set(end) != {None}:
        raise MeaninglessError('give the number of steps, such as "of 2n steps"')
    return walks(steps, region, end, request.size or Size())
