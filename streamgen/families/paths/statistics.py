"""The usual statistics of each species of paths. Codes hold places in these lists.

A classical definition shares its key with its mirror image, and only one of the two is kept. So a
statistic such as the first ascent has the same cost as its image, the last descent.
"""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import product

from streamgen.families.paths import FAMILY, quantities
from streamgen.families.paths.blocks import Block, digits_of
from streamgen.families.paths.features import (
    HUMP,
    LEVEL_STEP,
    PEAK,
    RETURN,
    STEPS,
    VALLEY,
    Feature,
    Height,
    Marked,
)
from streamgen.families.paths.runs import RUNS, Run
from streamgen.families.paths.species import DOWN, LEFT, LEVEL, UP, PathRestriction, PathSpecies
from streamgen.names.amounts import Amount
from streamgen.seam.statistics import Statistic

_ANY, _ONE = Amount.ANY, Amount.ONE
_LONG = Amount.compared(">=", 2)
_DOUBLE = {UP: ("double rises", "doublerises"), DOWN: ("double falls",)}
_SIZES = {_ONE: "short", _LONG: "long"}
_IF_NONE = "0 if there is none"
_ENDS = "endpoint height", "end height", "height of the endpoint", "final level"
FINAL_HEIGHT = Statistic("final height", "", quantities.Final(0), 1, synonyms=_ENDS)


@lru_cache(1 << 10)
def statistics_of(species: PathSpecies) -> tuple[Statistic, ...]:
    """List them, each with its cost for this species."""
    lister = _Lister(species)
    found = lister.of_directed() if species.has_heights else lister.of_others()
    return tuple(each._replace(cost=each.cost and _cost(species, each)) for each in found)


def _cost(species: PathSpecies, statistic: Statistic) -> int:
    """A root of the search has all its triangles by the last layer that has any.

    The other sets of steps are many, so only their plainest statistics are mined, and most of
    those a layer later. In space none is.
    """
    if species.axes[2:]:
        return 0
    if species.cost or species.kinds:
        return min(statistic.cost, max(1, FAMILY.last_triangle_layer - species.cost))
    if isinstance(statistic.what, quantities.Final):
        return statistic.cost
    return 2 * (statistic.cost == 1)


class _Lister:
    def __init__(self, species: PathSpecies) -> None:
        self._species = species
        self._ups, self._downs, self._levels = map(species.sloping, (UP, DOWN, LEVEL))
        self._all = frozenset(range(len(species.steps)))

    def of_directed(self) -> Iterator[Statistic]:
        species = self._species
        yield self._marked(PEAK, 1)
        yield self._marked(RETURN, 1, _ANY, "returns to the x-axis", "returns to the axis")
        if species.is_grounded:
            yield self._of(Height(_ONE), 1, "maximum height")
        if species.is_grounded and species.axes[0].end is None:
            yield FINAL_HEIGHT
        yield self._marked(VALLEY, 1)
        yield from self._steps()
        yield from self._at_heights()
        yield from self._runs()
        yield from self._blocks()
        yield from self._measures()
        yield from self._of_any_path("the x-axis")

    def of_others(self) -> Iterator[Statistic]:
        """These are the paths towards a corner, and the walks."""
        species = self._species
        for place, step in enumerate(species.steps):
            names = step.name, *["diagonal"] * (step.letter == "D")
            yield self._block([place], 1, *(f"{each} steps" for each in names))
        if species.is_walk:
            for at, (name, axis) in enumerate(zip("xyz", species.axes, strict=False)):
                if axis == (0, None):
                    yield Statistic(f"final {name}-coordinate", "", quantities.Final(at), 1)
            what, many, one = quantities.Contacts(self._all), "returns", "return"
            where = " to the origin"
            yield Statistic(many + where, one + where, what, 1, synonyms=(many,))
        elif species.follows_diagonal:
            leaving = frozenset(at for at in self._all if any(species.steps[at].move.shift))
            yield Statistic(
                "returns to the line y = x",
                "return to the line y = x",
                quantities.Contacts(leaving),
                1,
                "steps that end on it and start off it",
                ("returns", "returns to the diagonal"),
            )
        if len(species.steps) == 2 or species.kinds:
            yield from self._blocks()
            for place, step in enumerate(species.steps):
                yield self._initial(frozenset({place}), step.name)
        yield from self._of_any_path("the line y = x" * species.follows_diagonal)

    def _steps(self) -> Iterator[Statistic]:
        species = self._species
        if self._levels:
            yield self._marked(LEVEL_STEP, 1, _ANY, "flat steps", "horizontal steps")
        is_fixed = len(species.steps) == 2 and species.axes[0].end is not None
        for slope in filter(species.sloping, (UP, DOWN)):
            is_as_up = slope == DOWN and bool(species.mirror)
            yield self._marked(STEPS[slope, False], 0 if is_fixed or is_as_up else 1)
        for place, step in enumerate(species.steps):
            if step.slope == LEFT or len(species.sloping(step.slope)) > 1:
                yield self._block([place], 1, f"{step.name} steps")

    def _at_heights(self) -> Iterator[Statistic]:
        species = self._species
        if species.is_grounded and all(abs(step.vector[1]) < 2 for step in species.steps):
            yield self._marked(PEAK, 1, _ONE, "hills", "hill", "low peaks")
            yield self._marked(PEAK, 2, _LONG, "high peaks")
        if self._levels:
            yield self._marked(LEVEL_STEP, 1, Amount.NONE)
            yield self._marked(HUMP, 2)
        if not species.kinds:
            return
        yield self._marked(VALLEY, 2, Amount.NONE)
        features = [PEAK, VALLEY, *[LEVEL_STEP] * bool(self._levels)]
        for feature, parity in product(features, (Amount.ODD, Amount.EVEN)):
            yield self._marked(feature, 2 + (feature is VALLEY), parity)
        for end, parity in product(((UP, False), (DOWN, True)), (Amount.ODD, Amount.EVEN)):
            yield self._marked(STEPS[end], 3, parity)

    def _runs(self) -> Iterator[Statistic]:
        species = self._species
        for slope in filter(species.sloping, RUNS):
            yield self._of(Run(_ONE, slope, _ANY, _ANY), 2)
        if not species.kinds:
            return
        for lengths, slope in product((_ONE, _LONG, Amount.ODD, Amount.EVEN), (UP, DOWN)):
            run = Run(_ONE, slope, lengths.of_positive, _ANY)
            synonyms = [f"{_SIZES[lengths]} {RUNS[slope]}s"] if lengths in _SIZES else []
            yield self._of(run, 2 if lengths is _ONE else 3, *synonyms)
        for slope in (UP, DOWN) if self._levels else ():
            what = quantities.AllRuns(species.sloping(slope, LEVEL))
            gloss = f"maximal runs of {slope} and level steps"
            yield Statistic(f"weak {RUNS[slope]}s", f"weak {RUNS[slope]}", what, 3, gloss)

    def _blocks(self) -> Iterator[Statistic]:
        """With heights, the blocks of an up and a down step are the peaks and the valleys."""
        species = self._species
        if not species.kinds and len(species.steps) > 2:
            return
        for length in (2, 3) if len(species.steps) == 2 else (2,):
            for word in product(sorted(self._all), repeat=length):
                slopes = [species.steps[step].slope for step in word] * species.has_heights
                if sorted(slopes) != [DOWN, UP]:
                    is_double = length == 2 and len(species.sloping(*slopes)) == 1
                    yield self._block(
                        list(word), 2, *_DOUBLE.get(slopes[0], ()) if is_double else ()
                    )

    def _measures(self) -> Iterator[Statistic]:
        species = self._species
        first, second = (partial(quantities.NthRun, earlier=each) for each in (0, 1))
        for which, slope, kind, cost in (
            ("first", UP, first, 2),
            ("last", DOWN, quantities.LastRun, 2),
            ("first", DOWN, first, 3),
            ("last", UP, quantities.LastRun, 3),
            ("second", UP, second, 3),
            ("longest", UP, quantities.LongestRun, 3),
            ("longest", DOWN, quantities.LongestRun, 3),
        ):
            if steps := species.sloping(slope):
                yield _measure(f"{which} {RUNS[slope]}", "length", kind(steps), cost)
        # Without level steps, these two are the first ascent and the last descent.
        cost = 3 * bool(self._levels)
        if self._ups:
            yield self._initial(self._ups, UP, cost)
        if self._downs:
            yield self._final(self._downs, DOWN, cost)
        if self._levels:
            yield self._initial(self._levels, LEVEL)
            yield self._final(self._levels, LEVEL)
        if species.kinds:
            yield from self._first_return()
        if not species.is_grounded:
            return
        yield _measure("first peak", "height", quantities.NthPeak(0), 2)
        yield _measure("last peak", "height", quantities.LastPeak(), 2)
        yield _measure("second peak", "height", quantities.NthPeak(1), 3)
        heights = "peak heights", "heights of peaks", "heights of the peaks"
        sums = tuple(f"sum of {the}{each}" for the in ("", "the ") for each in heights)
        yield Statistic("total peak height", "", quantities.AllPeaks(), 3, "", sums, heights)
        if species.kinds:
            gloss = "the sum of the h of the maximal blocks U^h D^h"
            what, plural = quantities.PyramidWeight(), ("pyramid weights",)
            yield Statistic("pyramid weight", "", what, 3, gloss, loose_synonyms=plural)
            gloss = "blocks U^h D^h that start on the x-axis"
            yield Statistic("base pyramids", "base pyramid", quantities.BasePyramids(), 3, gloss)
        is_whole = all(step.vector[0] == 1 or step.slope == LEVEL for step in species.steps)
        if is_whole and species.axes[0].end == 0:
            gloss = "between the path and the x-axis"
            synonyms, plural = ("area under the path", "area below the path"), ("areas",)
            yield Statistic("area", "", quantities.Area(), 3, gloss, synonyms, plural)

    def _first_return(self) -> Iterator[Statistic]:
        """Where every abscissa on the axis is even, it is the half that is mined."""
        is_even = not any(sum(step.vector) % 2 for step in self._species.steps)
        yield _measure("first return", "abscissa", quantities.FirstReturn(1), 0 if is_even else 3)
        if is_even:
            yield _measure("first return", "semi-abscissa", quantities.FirstReturn(2), 3)

    def _of_any_path(self, line: str) -> Iterator[Statistic]:
        """The `line` is where the first axis is at 0, if that is one."""
        species = self._species
        if line and any(not step.move.shift[0] for step in species.steps):
            what = quantities.Contacts(self._all)
            yield Statistic(f"steps ending on {line}", f"step ending on {line}", what, 2)
        if line and species.axes[0].floor != 0:
            noun, gloss = f"crossing%s of {line}", "passages from one side to the other"
            yield Statistic(noun % "s", noun % "", quantities.Crossings(), 2, gloss, ("crossings",))
        if len({step.move.width for step in species.steps}) > 1:
            # In "with 5 steps" the number is meant as the size.
            many, one = "steps of any kind", "step of any kind"
            yield Statistic(many, one, quantities.AllSteps(), 2, loose_synonyms=("steps",))
        gloss = "pairs of consecutive steps with different vectors"
        yield Statistic("turns", "turn", quantities.Turns(), 3, gloss)

    def _initial(self, steps: frozenset[int], name: str, cost: int = 3) -> Statistic:
        noun, gloss = f"initial {name} step", "those before any other step"
        return Statistic(f"{noun}s", noun, quantities.InitialRun(steps), cost, gloss)

    def _final(self, steps: frozenset[int], name: str, cost: int = 3) -> Statistic:
        noun, gloss = f"final {name} step", "those after all other steps"
        return Statistic(f"{noun}s", noun, quantities.FinalRun(steps), cost, gloss)

    def _marked(
        self, feature: Feature, cost: int, heights: Amount = _ANY, *synonyms: str
    ) -> Statistic:
        return self._of(Marked(_ONE, feature, heights), cost, *synonyms)

    def _block(self, word: list[int], cost: int, *synonyms: str) -> Statistic:
        block = Block(_ONE, len(word), digits_of(self._species, word), _ANY)
        return self._of(block, cost, *synonyms)

    def _of(self, restriction: PathRestriction, cost: int, *synonyms: str) -> Statistic:
        statistic = restriction.as_statistic(self._species)
        assert statistic
        return statistic._replace(cost=cost, synonyms=synonyms)


def _measure(thing: str, measure: str, what: quantities.Quantity, cost: int) -> Statistic:
    forms = "{m} of the {t}", "{m} of {t}", "{t} of {m}", "{t} has {m}"
    synonyms = tuple(each.format(m=measure, t=thing) for each in forms)
    # A total has the plural: "Sum of the heights of the first peaks in all Dyck paths".
    plural = f"{measure}{'e' if measure.endswith('a') else 's'} of the {thing}s"
    loose = (plural,) if thing == "first return" else (plural, thing)
    return Statistic(f"{thing} {measure}", "", what, cost, _IF_NONE, synonyms, loose)
