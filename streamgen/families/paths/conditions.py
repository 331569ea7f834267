"""From what a name says of peaks, runs and blocks, to restrictions."""

from collections.abc import Iterator, Mapping, Sequence

from streamgen.families.paths.blocks import Block, End, digits_of
from streamgen.families.paths.features import FEATURES, PEAK, RETURN, STEPS, Marked
from streamgen.families.paths.forms import COMPASS
from streamgen.families.paths.runs import RUNS, Run
from streamgen.families.paths.species import (
    DOWN,
    LEFT,
    LEVEL,
    SYMMETRIC,
    UP,
    PathRestriction,
    PathSpecies,
    Vector,
    written,
)
from streamgen.names.amounts import YES_OR_NO, Amount, K
from streamgen.names.said import (
    Group,
    Is,
    MeaninglessError,
    Measured,
    Tally,
    Test,
    Things,
    UncountableError,
)
from streamgen.restrictions.conditions import amount_of, steady

_LONGEST_BLOCK = 64
_SLOPES = {f"{slope} step": slope for slope in (UP, DOWN, LEVEL)}
_REPEATED = {
    f"{multiple} {noun}": [slope] * times
    for multiple, times in (("double", 2), ("triple", 3))
    for noun, slope in (("rise", UP), ("fall", DOWN))
}
_RUNS = {noun: slope for slope, noun in RUNS.items()}
_USUAL: dict[Vector, str] = {(1, 1): "U", (1, -1): "D"}
_HEADINGS: dict[Vector, str] = {vector: name for name, vector in COMPASS.items() if not name[1:]}


class Conditions:
    def __init__(self, species: PathSpecies, letters: Sequence[tuple[str, Vector]]) -> None:
        """The name gives its own `letters` to some of the steps."""
        self._species = species
        places = {step.vector: place for place, step in enumerate(species.steps)}
        self._steps = {written(vector): place for vector, place in places.items()}
        for vector, place in places.items():
            known = _USUAL if species.has_heights else _HEADINGS
            usual = species.steps[place].letter or known.get(vector, "")
            if species.has_heights and species.sloping(LEVEL) == {place}:
                usual = "HF"
            self._steps |= dict.fromkeys(usual + usual.lower(), place)
        for letter, vector in letters:
            if vector not in places or dict(letters)[letter] != vector:
                raise MeaninglessError(f"{letter} = {written(vector)} is not a step of these paths")
            self._steps[letter] = places[vector]

    def restrictions(self, tally: Tally) -> Iterator[PathRestriction]:
        things, said = tally.things, tally.said
        is_bare = tally.amount is None and things.is_plural and not said
        if is_bare and tally.joint == "with" and things.noun != "block":
            # "With ascents of even length" is about all of them.
            things, said = things._replace(tests=()), things.tests
        outer = Amount.EVERY if said and tally.amount is None else amount_of(tally)
        nouns = things.noun.split("&")
        if nouns[1:] and outer not in (Amount.EVERY, Amount.NONE):
            raise UncountableError(f"{nouns[0]}s and {nouns[1]}s are counted apart, not together")
        for noun in nouns:
            if outer is not Amount.EVERY:
                yield self._one(outer, noun, things.tests + said, tally.joint)
                continue
            for test in said:
                yield self._one(Amount.NONE, noun, (*things.tests, _opposite(test)), tally.joint)

    def _one(self, outer: Amount, noun: str, tests: Sequence[Test], joint: str) -> PathRestriction:
        word, copies, lengths, places = [], 1, Amount.ANY, dict[str, Amount]()
        for test in tests:
            match test:
                case Is("consecutive"):
                    copies = next((each.size for each in tests if isinstance(each, Group)), 2)
                case Group(size) if size > 1:
                    pass
                case Is(str(step)) if noun == "block":
                    word.append(self._step(step))
                case Is(Things(where, [Measured() as heights])):
                    places[where] = places.get(where, Amount.ANY) & steady(heights.amount)
                case Measured("height"):
                    places["at"] = places.get("at", Amount.ANY) & steady(test.amount)
                case Measured("length" | "") if noun in _RUNS:
                    lengths &= steady(test.amount)
                case _:
                    raise MeaninglessError(f"this cannot be said of the {noun or 'number'}s here")
        where, at = self._place(places)
        if noun in _REPEATED or (noun in _SLOPES and (copies > 1 or joint in ("first", "last"))):
            word = list(map(self._only, _REPEATED.get(noun) or [_SLOPES[noun]]))
        if word and (copies == 1 or not word[1:]):
            if copies > 1 and outer not in YES_OR_NO:
                raise UncountableError('count consecutive steps as "occurrences of UU" or the like')
            return self._block(outer, word * copies, where, at, joint)
        if copies > 1 or joint in ("first", "last"):
            raise UncountableError("only steps can be consecutive, or be the start or the end")
        return self._shaped(outer, noun, lengths, where, at)

    def _block(
        self, outer: Amount, word: list[int], where: str, heights: Amount, joint: str
    ) -> PathRestriction:
        species = self._species
        if len(word) > _LONGEST_BLOCK:
            raise UncountableError(f"a block has at most {_LONGEST_BLOCK} steps")
        digits, slope = digits_of(species, word), species.steps[word[0]].slope
        if joint in ("first", "last"):
            if where or outer not in (*YES_OR_NO, K):
                raise UncountableError("a path starts or ends with one block, at any height")
            return End(outer, len(word), digits, joint == "last")
        if species.has_heights and slope != LEFT and list(species.sloping(slope)) == word:
            return self._shaped(outer, f"{slope} step", Amount.ANY, where, heights)
        if where == "at":
            raise UncountableError('say whether the block is "starting at" or "ending at" a height')
        return Block(outer, len(word), digits, heights, where == "ending at")

    def _shaped(
        self, outer: Amount, noun: str, lengths: Amount, where: str, heights: Amount
    ) -> PathRestriction:
        species, slope = self._species, (_SLOPES | _RUNS).get(noun)
        if not species.has_heights or not noun:
            raise UncountableError("for these paths, a condition is on a block of their steps")
        if slope and not species.sloping(slope):
            raise MeaninglessError(f"these paths have no {slope} steps")
        if slope in (UP, DOWN) and where == "at":
            raise UncountableError(f'say whether the {noun} is "starting at" or "ending at" it')
        if slope and noun in _RUNS:
            if outer is Amount.NONE and lengths is Amount.ANY and not where:
                raise UncountableError(f"say of what length or at what height there is no {noun}")
            is_end = where == "ending at" and slope != LEVEL
            return Run(outer, slope, steady(lengths.of_positive), heights, is_end)
        if slope in (UP, DOWN):
            return Marked(outer, STEPS[slope, where == "ending at"], heights)
        if noun == "hill":
            if where or any(abs(step.vector[1]) > 1 for step in species.steps):
                raise UncountableError('here a hill has no one meaning; say "peak at height 1"')
            return Marked(outer, PEAK, self._place({"at": Amount.ONE})[1])
        feature = next((each for each in FEATURES if each.noun == noun), None)
        if not feature or (where and (feature is RETURN or (where != "at" and not slope))):
            raise UncountableError(f"a {noun} cannot be said to be {where or 'counted'} there")
        return Marked(outer, feature, heights)

    def _place(self, places: Mapping[str, Amount]) -> tuple[str, Amount]:
        if len(places) > 1:
            raise UncountableError("only one height can be given for a thing")
        where, heights = next(iter(places.items()), ("", Amount.ANY))
        if where and not self._species.has_heights:
            raise UncountableError("only paths that go from left to right have heights")
        if not self._species.is_grounded and heights not in SYMMETRIC:
            raise UncountableError(
                "where a path may go below the axis, a height can be 0, other than 0, even or odd"
            )
        return where * (heights is not Amount.ANY), steady(heights)

    def _step(self, name: str) -> int:
        if name not in self._steps:
            known = ", ".join(step.name for step in self._species.steps)
            raise MeaninglessError(f"{name} is not a step of these paths, which have {known}")
        return self._steps[name]

    def _only(self, slope: str) -> int:
        steps = self._species.sloping(slope) if self._species.has_heights else ()
        if len(steps) != 1:
            raise UncountableError(f"these paths have no single {slope} step; give the block")
        return min(steps)


def _opposite(test: Test) -> Test:
    match test:
        case Measured():
            return test._replace(values=~steady(test.amount))
        case Is(Things(where, [inner])):
            return Is(Things(where, (_opposite(inner),)))
    raise UncountableError("only a length or a height can be said of every one")
