"""What a composition is as a whole, such as unimodal, or made of distinct parts."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import gcd
from typing import Any, NamedTuple, Self

from streamgen.automata.parts import Rule
from streamgen.families.compositions.restrictions import OnParts, counting
from streamgen.names.amounts import Amount
from streamgen.restrictions.codes import among
from streamgen.restrictions.species import Attribute, Species

DISTINCT, PALINDROMIC, COPRIME = "distinct", "palindromic", "relatively prime"
_DOWN, _UP = 1, 2


def _unimodal(has_fallen: int, before: int, part: int) -> tuple[int, int]:
    return has_fallen or part < before, has_fallen and part > before


def _strictly_unimodal(has_fallen: int, before: int, part: int) -> tuple[int, int]:
    return has_fallen or part < before, part == before or (has_fallen and part > before)


def _alternating(way: int, before: int, part: int) -> tuple[int, int]:
    now = before and (_DOWN if part < before else _UP)
    return now, part == before or 0 < way == now


def _up_down(has_risen: int, before: int, part: int) -> tuple[int, int]:
    is_wrong = part >= before if has_risen else part <= before
    return before and not has_risen, before and is_wrong


def _down_up(has_fallen: int, before: int, part: int) -> tuple[int, int]:
    is_wrong = part <= before if has_fallen else part >= before
    return before and not has_fallen, before and is_wrong


class _Meaning(NamedTuple):
    cost: int
    phrase: str
    machine: dict[str, Any]
    """The fields of a `Rule` that finds the breaches."""
    joint: str | None = ""
    """That of its attribute, if it has one."""


def _by_neighbours(cost: int, phrase: str, step: Any, modes: int) -> _Meaning:
    return _Meaning(cost, phrase, {"step": step, "modes": modes, "looks_back": True})


def _first_is(extreme: str, sign: int) -> _Meaning:
    def step(first: int, _: int, part: int) -> tuple[int, int]:
        return first or part, first and sign * (part - first) > 0

    return _Meaning(3, f"the first part is a {extreme} part", {"step": step, "modes": None}, None)


TRAITS = {
    DISTINCT: _Meaning(
        1,
        "all parts are distinct",
        {"step": lambda met, _, part: (met | 1 << part, met >> part & 1), "modes": None},
        "into",
    ),
    PALINDROMIC: _Meaning(1, "the parts read the same backwards", {}),
    COPRIME: _Meaning(
        2,
        "the parts are relatively prime",
        {"step": lambda d, _, part: (gcd(d, part), 0), "end": lambda d: d > 1, "modes": None},
        "into",
    ),
    "unimodal": _by_neighbours(2, "no rise comes after a fall", _unimodal, 2),
    "strictly unimodal": _by_neighbours(3, "the parts rise and then fall", _strictly_unimodal, 2),
    "alternating": _by_neighbours(2, "the parts rise and fall in turn", _alternating, 3),
    "up-down": _by_neighbours(3, "the parts alternate, first with a rise", _up_down, 2),
    "down-up": _by_neighbours(3, "the parts alternate, first with a fall", _down_up, 2),
    "first is largest": _first_is("largest", 1),
    "first is smallest": _first_is("smallest", -1),
}
"""Codes hold places in this table, so it only grows at its end."""
DENIABLE = ("unimodal", "alternating")


@dataclass(frozen=True, slots=True)
class Trait(OnParts):
    """There is no breach of it, or under "at least one" there is."""

    name: str = among(TRAITS)

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        yield from ((each.cost, cls(Amount.NONE, name)) for name, each in TRAITS.items())
        yield from ((4, cls(Amount.SOME, name)) for name in DENIABLE)

    @property
    def minds_order(self) -> bool:
        return self.name not in (DISTINCT, COPRIME)

    @property
    def minds_ends(self) -> bool:
        return self.minds_order

    @property
    def parts(self) -> int:
        return 2

    def phrase(self, variant: Species) -> str:
        return f"{'it is false that ' * (self.outer is Amount.SOME)}{TRAITS[self.name].phrase}"

    def attribute(self, variant: Species) -> Attribute | None:
        if (joint := TRAITS[self.name].joint) is None:
            return None
        adjective = "non-" * (self.outer is Amount.SOME) + self.name
        return Attribute(joint, f"{adjective} parts" if joint else adjective)

    def rule(self) -> Rule:
        """Palindromes have no rule, but a method of their own."""
        return counting(self.outer, **TRAITS[self.name].machine)


HAS_DISTINCT_PARTS, IS_PALINDROME = Trait(Amount.NONE, DISTINCT), Trait(Amount.NONE, PALINDROMIC)
