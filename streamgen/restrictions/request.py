"""The statements of one parse of a name, as a family uses them up."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from streamgen.names.amounts import MISPLACED_K, Amount, K, Size, Varying, depends_on_n
from streamgen.names.said import (
    Compared,
    Extent,
    Extreme,
    Gloss,
    Listed,
    MeaninglessError,
    Measured,
    Quality,
    SizeError,
    Statement,
    Tally,
    Things,
    UncountableError,
    as_amount,
)
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.phrasing import glosses_of
from streamgen.restrictions.species import Restriction, Species
from streamgen.seam.countable import Countable
from streamgen.seam.family import imported
from streamgen.seam.statistics import Statistic
from streamgen.triangles.derived import Triangle, known_to

_DENIALS = {"loops": "simple", "connected": "not necessarily connected"}
_NAMED = "streamgen.restrictions.named:Named"


class Request:
    def __init__(self, statements: Sequence[Statement], units: Mapping[str, int]) -> None:
        """`units` are the nouns and measures that give the size, each with what it adds to it."""
        self.size: Size | None = None
        self.unit, self.is_numbered = "", False
        self.tallies: list[Tally] = []
        self.measures: list[Measured] = []
        self.comparisons: list[Compared] = []
        self.warnings: list[str] = []
        self._units = {"size": 0, **units}
        self._qualities: dict[str, Any] = {}
        self._glosses: list[str] = []
        for each in statements:
            self._note(each)

    def take(self, quality: str, default: Any = False) -> Any:
        return self._qualities.pop(quality, default)

    def is_unlabelled(self, objects: str = "") -> bool:
        """With a noun for the `objects`, they are unlabelled by default, as in the OEIS."""
        is_labelled = self.take("labeled", True if self.is_numbered or not objects else None)
        if is_labelled is None:
            said = (
                f'{objects} are counted unlabeled, as in the OEIS; write "labeled" or "unlabeled"'
            )
            self.warnings.append(f"{said} to say which")
        return not is_labelled

    def conditions(self) -> list[Tally]:
        """The tallies. No other condition may be left by now."""
        if not self.size and any(depends_on_n(each.amount) for each in self.tallies):
            raise MeaninglessError(
                "objects are counted by their size, so n cannot be only in a condition"
            )
        for measure in self.measures:
            remedy = "; if it is the whole object's, put a comma before it" * measure.is_loose
            raise MeaninglessError(f"this {measure.measure} cannot be counted{remedy}")
        if self.comparisons:
            raise UncountableError("only the numbers of a word's letters can be compared")
        return self.tallies

    def defined(
        self, family: RestrictedFamily, variant: Species, restrictions: Iterable[Restriction[Any]]
    ) -> Countable:
        for quality, value in self._qualities.items():
            word = quality if value else _DENIALS.get(quality, f"un{quality}")
            raise MeaninglessError(f'"{word}" does not go with {variant.objects.rstrip(",")}')
        parts = tuple(dict.fromkeys(each for each in restrictions if each.outer is not Amount.ANY))
        if any(not each.outer.words and not each.outer.as_size for each in parts):
            raise MeaninglessError("no number meets all the bounds of an amount")
        own = {gloss for each in parts for gloss in glosses_of(variant, each)}
        for gloss in set(self._glosses) - own:
            raise MeaninglessError(f'the remark "{gloss}" does not go with the rest of the name')
        counted = family.counting(variant, parts=tuple(e for e in parts if e.outer is not K))
        named: Countable = imported(_NAMED)(counted, self.size or Size()).warned(*self.warnings)
        match [each.as_statistic(variant) for each in parts if each.outer is K]:
            case []:
                return named
            case [Statistic() as statistic]:
                return Triangle(named, statistic)
            case [None]:
                raise UncountableError(f"these cannot be counted by that; {known_to(named)}")
        raise UncountableError(MISPLACED_K)

    def _note(self, statement: Statement) -> None:
        match statement:
            case Quality(name, value) if self._qualities.setdefault(name, value) != value:
                raise MeaninglessError(f'the name contradicts itself on "{name}"')
            case Gloss(text):
                self._glosses.append(text)
            case Extent(size, is_numbered):
                self._sized(Varying("=", size), "size")
                self.is_numbered |= is_numbered
            case Tally(amount, Things(noun, ()), ()) if noun in self._units:
                self._sized(amount, noun)
            case Measured(Extreme() as extreme):
                self.tallies += _bounding(extreme, statement.amount)
            case Measured(str(measure), values) if measure in self._units:
                self._sized(values, measure)
            case Measured():
                self.measures.append(statement)
            case Tally():
                self.tallies.append(statement)
            case Compared():
                self.comparisons.append(statement)

    def _sized(self, amount: Any, unit: str) -> None:
        if amount is K:
            raise SizeError(f"the size is n; {MISPLACED_K}")
        if not isinstance(amount, Varying) or amount.comparison != "=" or not amount.size.times:
            if self.tallies or self.measures:
                raise SizeError(f'a "{unit}" in this name is of nothing that can have one')
            raise SizeError(_why_no_size(amount))
        size = amount.size._replace(plus=amount.size.plus + self._units[unit])
        if self.size not in (None, size):
            raise MeaninglessError(f"the name gives two sizes, {self.size} and {size}")
        self.size, self.unit = size, unit


def _why_no_size(given: Amount | Listed | None) -> str:
    match as_amount(given or Amount.ANY).bounds:
        case least, most if least == most != 0:
            ask = f"ask `objects` for --size {least}, or `count` for --at {least}"
            return f"write n for the size {least}, and {ask}"
    return "the size must be n, or a multiple of n plus a number, such as 2n+1"


def _bounding(extreme: Extreme, amount: Amount) -> Iterator[Tally]:
    """The greatest degree is 3 if every degree is at most 3, and some degree is 3."""
    if amount is K:
        raise UncountableError(MISPLACED_K)
    if not amount.bounds:
        raise UncountableError(
            'a greatest or least value can be a number, "at most" or "at least" one'
        )
    things, measure, (least, most) = extreme.things, extreme.measure, amount.bounds
    below = Amount.ANY if most is None else Amount.compared("<=", most)
    above = Amount.compared(">=", least)
    every, some = (below, above) if extreme.is_greatest else (above, below)
    if every is not Amount.ANY:
        yield Tally(Amount.EVERY, things, (Measured(measure, every),))
    if some is not Amount.ANY:
        yield Tally(Amount.SOME, things, (Measured(measure, amount),))
