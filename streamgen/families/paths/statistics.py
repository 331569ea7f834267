"""The usual statistics of each species of paths. Codes hold places in these lists.

A classical definition shares its key with its mirror image, so with a mined statistic of a species
that has mirror images, the image of that statistic is mined too.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from streamgen.families.paths import quantities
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
_IF_NONE = "0 if there is none"
_DEAREST = 3


@lru_cache(1 << 10)
def statistics_of(species: PathSpecies) -> tuple[Statistic, ...]:
    """Sets of steps are many, so their triangles come a layer later, and in space never."""
    lister = _Lister(species)
    found = tuple(lister.of_directed() if species.has_heights else lister.of_others())
    if species.kinds:
        return found
    is_mined = len(species.axes) < 3
    return tuple(
        each._replace(cost=each.cost + 1 if is_mined and 0 < each.cost < _DEAREST else 0)
        for each in found
    )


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
            synonyms = "endpoint height", "end height", "height of the endpoint", "final level"
            yield Statistic("final height", "", quantities.Final(0), 1, synonyms=synonyms)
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
            yield self._block([place], 1, f"{step.name} steps")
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
            yield self._marked(STEPS[slope, False], 0 if is_fixed else 1)
        for place, step in enumerate(species.steps):
            if step.slope == LEFT or len(species.sloping(step.slope)) > 1:
                yield self._block([place], 1, f"{step.name} steps")

    def _at_heights(self) -> Iterator[Statistic]:
        species = self._species
        if species.is_grounded and all(abs(step.vector[1]) < 2 for step in species.steps):
            yield self._marked(PEAK, 1, _ONE, "hills", "hill")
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
            yield self._of(run, 2 if lengths is _ONE else 3)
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
        for which, slope, kind, cost in (
            ("first", UP, quantities.FirstRun, 2),
            ("last", DOWN, quantities.LastRun, 2),
            ("first", DOWN, quantities.FirstRun, 3),
            ("last", UP, quantities.LastRun, 3),
            ("longest", UP, quantities.LongestRun, 3),
            ("longest", DOWN, quantities.LongestRun, 3),
        ):
            if steps := species.sloping(slope):
                yield _measure(f"{which} {RUNS[slope]}", "length", kind(steps), cost)
        if self._levels:
            yield self._initial(self._ups, UP)
            yield self._initial(self._levels, LEVEL)
        if not species.is_grounded:
            return
        yield _measure("first peak", "height", quantities.FirstPeak(), 2)
        yield _measure("last peak", "height", quantities.LastPeak(), 2)
        synonyms = "sum of peak heights", "sum of the peak heights", "sum of the heights of peaks"
        yield Statistic("total peak height", "", quantities.AllPeaks(), 3, synonyms=synonyms)
        is_whole = all(step.vector[0] == 1 or step.slope == LEVEL for step in species.steps)
        if is_whole and species.axes[0].end == 0:
            gloss = "between the path and the x-axis"
            yield Statistic("area", "", quantities.Area(), 3, gloss, ("area under the path",))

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

    def _initial(self, steps: frozenset[int], name: str) -> Statistic:
        noun, gloss = f"initial {name} step", "those before any other step"
        return Statistic(f"{noun}s", noun, quantities.InitialRun(steps), 3, gloss)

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
    return Statistic(f"{thing} {measure}", "", what, cost, _IF_NONE, synonyms, (thing,))
