"""Restrictions on the number of some things, such as descents, and on the sign."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self

from streamgen.automata.machines import Machine
from streamgen.families.functions.variants import MEANINGS
from streamgen.families.permutations.demands import (
    FALL,
    RISE,
    Aspect,
    Demand,
    Demanding,
    Offsets,
    Record,
)
from streamgen.names.amounts import Amount, K
from streamgen.restrictions.amounts import OUTER
from streamgen.restrictions.codes import among
from streamgen.restrictions.species import Attribute, Noun, Species
from streamgen.seam.statistics import Statistic

GLOSSES = {
    **MEANINGS,
    "weak excedance": "a weak excedance is at most its image",
    "succession": "a succession is an entry k followed by k+1",
}


class _Statistic(NamedTuple):
    aspect: Aspect
    of: Any = None
    room: int = 1
    """How many more entries each of these things takes."""


def _letter(letter: int) -> _Statistic:
    return _Statistic("descents", Machine(0, lambda _, read: (0, read == letter)))


def _pair(*letters: int) -> _Statistic:
    machine = Machine(None, lambda last, read: (read, (last, read) == letters))
    return _Statistic("descents", machine, len(set(letters)))


RECORDS = {
    f"{way} {kind}": Record(way == "left-to-right", kind == "maximum")
    for way in ("left-to-right", "right-to-left")
    for kind in ("maximum", "minimum")
}
STATISTICS = {
    "fixed point": _Statistic("cycles", Amount.ONE),
    "descent": _letter(FALL),
    "ascent": _letter(RISE),
    "peak": _pair(RISE, FALL),
    "valley": _pair(FALL, RISE),
    "double descent": _pair(FALL, FALL),
    "double ascent": _pair(RISE, RISE),
    "alternating run": _Statistic("descents", Machine(None, lambda last, k: (k, k != last))),
    "inversion": _Statistic("inversions"),
    "succession": _Statistic("successions", False),
    "rising or falling succession": _Statistic("successions", True),
    "component": _Statistic("components"),
    "excedance": _Statistic("displacements", Offsets(frozenset(), has_positive=True)),
    "weak excedance": _Statistic("displacements", Offsets(frozenset({0}), has_positive=True)),
    "deficiency": _Statistic("displacements", Offsets(frozenset(), has_negative=True)),
    "small excedance": _Statistic("displacements", Offsets(frozenset({1}))),
    **{noun: _Statistic("records", kind) for noun, kind in RECORDS.items()},
}
"""Codes hold places in this table."""


@dataclass(frozen=True, slots=True)
class Tallied(Demanding):
    """There are so many of the things that a noun names. Each subclass mines some of the nouns."""

    noun: str = among(STATISTICS)
    costs: ClassVar[Mapping[str, int]] = {}

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        for noun, cost in cls.costs.items():
            for outer, more in OUTER.items():
                if outer is not Amount.EVERY:
                    yield cost + min(more, 2) + (outer is Amount.SOME), cls(outer, noun)

    def demands(self) -> Iterator[Demand]:
        yield Demand(self.outer, *STATISTICS[self.noun][:2])

    def phrase(self, variant: Species) -> str:
        return f"the number of {self._noun.many} is {self.outer.as_size}"

    def attribute(self, variant: Species) -> Attribute:
        if (self.noun, self.outer) == ("component", Amount.ONE):
            return Attribute("", "indecomposable")
        return Attribute("with", self._noun.counted(self.outer))

    def glosses(self, variant: Species) -> tuple[str, ...]:
        return (GLOSSES.get(self.noun, ""),)

    def as_statistic(self, variant: Species | None = None) -> Statistic:
        one, many = self._noun
        return Statistic(many, one, Tallied(K, self.noun), gloss=GLOSSES.get(self.noun, ""))

    @property
    def span(self) -> int:
        return STATISTICS[self.noun].room * self.outer.span + 1

    @property
    def _noun(self) -> Noun:
        return Noun(self.noun, f"{self.noun}s".replace("cys", "cies").replace("mums", "ma"))


@dataclass(frozen=True, slots=True)
class FixedPoints(Tallied):
    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        """No other restriction ranks lower, so none needs one of these alone as its parent."""
        yield 1, cls(Amount.NONE, "fixed point")
        for outer in Amount.SOME, Amount.ONE, Amount.TWO:
            yield 2, cls(outer, "fixed point")


@dataclass(frozen=True, slots=True)
class Turns(Tallied):
    costs: ClassVar[Mapping[str, int]] = {
        **dict.fromkeys(("descent", "ascent", "peak", "valley"), 2),
        **dict.fromkeys(("double descent", "double ascent", "alternating run"), 3),
    }


@dataclass(frozen=True, slots=True)
class Disorder(Tallied):
    costs = dict.fromkeys(
        ("inversion", "succession", "rising or falling succession", "component"), 2
    )


@dataclass(frozen=True, slots=True)
class Sign(Demanding):
    """`outer` is the parity of the number of inversions."""

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        return ((2, cls(parity)) for parity in (Amount.EVEN, Amount.ODD))

    def demands(self) -> Iterator[Demand]:
        yield Demand(self.outer, "inversions")

    def phrase(self, variant: Species) -> str:
        return f"the number of inversions is {self.outer.as_size}"

    def attribute(self, variant: Species) -> Attribute:
        return Attribute("", self.outer.as_size)

    @property
    def oddity(self) -> int:
        """It gets back what a parity loses elsewhere, since the sign is no arbitrary one."""
        return -150


@dataclass(frozen=True, slots=True)
class Simple(Demanding):
    """`outer` is always none."""

    def demands(self) -> Iterator[Demand]:
        yield Demand(self.outer, "intervals")

    def phrase(self, variant: Species) -> str:
        return "no proper interval of places holds an interval of values"

    def attribute(self, variant: Species) -> Attribute:
        return Attribute("", "simple")
