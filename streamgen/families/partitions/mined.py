"""The restrictions that are mined beside the plain ones on sizes.

Each is a *form* with up to three parameters, and stands for a few restrictions that go together in
the literature. So "into two distinct primes" costs less than three unrelated conditions would.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product
from typing import Any, NamedTuple, Self, TypeAlias

from streamgen.families.partitions import conditions, menus
from streamgen.families.partitions.conditions import DISTINCT, Repeats
from streamgen.families.partitions.division import BLOCK, Division
from streamgen.families.partitions.restrictions import by_size
from streamgen.logic.syntax import Formula
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.codes import among
from streamgen.restrictions.formulas import all_of
from streamgen.restrictions.leads import AT_LEAST_AS_MANY
from streamgen.restrictions.sizes import Sized, worded
from streamgen.restrictions.species import Helper, Restriction

_Choices: TypeAlias = Iterator[tuple[int, int, int, int]]
"""Costs, each with three parameters."""
_Rule: TypeAlias = Sized | Restriction[Any]
_EVERY, _BOTH = Amount.EVERY, (0, 1)


class _Form(NamedTuple):
    choices: Callable[[Division], _Choices]
    rules: Callable[[int, int, int], Iterable[_Rule]]
    arbitrariness: int = 0
    """The points that it loses."""
    is_for_sets: bool = False
    is_alone: bool = False
    """It is not combined with others."""


def _into(variant: Division) -> _Choices:
    """A number of parts goes with all sizes or with a set such as the primes."""
    is_plain = variant.is_of_a_number and not variant.has_overlines
    for (a, few), (b, cost), c in product(menus.COUNTS, menus.SIZES, _BOTH):
        if not a and (b or c):
            own = 2 + cost + bool(b and c)
            yield own if is_plain else min(own + 1, 5 + c), a, b, c
        elif a and not b:
            yield 4 + few // 2, a, b, c
        elif a and variant.is_of_a_number and isinstance(menus.SIZES[b], Aperiodic):
            yield 3 + cost + few, a, b, c


def _rules_into(count: int, size: int, is_distinct: int) -> Iterator[_Rule]:
    yield Sized(menus.COUNTS[count], ANY_SIZE)
    yield Sized(_EVERY, menus.SIZES[size])
    yield from [DISTINCT] * is_distinct


def _residues(_: Division) -> _Choices:
    """Up to 7, any residues. Up to 14, those that are closed under negation."""
    for modulus in range(3, 15):
        for bits in range(1, (1 << (modulus if modulus < 8 else modulus // 2 + 1)) - 1):
            cost = 5 + (modulus > 5) + (modulus > 12)
            yield from ((cost + (c and modulus > 4), modulus, bits, c) for c in _BOTH)


def _rules_of_residues(modulus: int, bits: int, is_distinct: int) -> list[_Rule]:
    residues = [k for k in range(8) if bits >> k & 1]
    residues += [-k for k in residues if modulus > 7]
    return [Sized(_EVERY, Amount.congruent(residues, modulus)), *[DISTINCT] * is_distinct]


def _few_sizes(_: Division) -> _Choices:
    """Two to five sizes up to 12, or a range of them, as a bit set."""
    ranges = [range(least, most + 1) for least, most in combinations(range(1, 13), 2)]
    costed = {sizes: k + 3 for k in (2, 3, 4, 5) for sizes in combinations(range(1, 13), k)}
    for sizes, cost in (costed | {tuple(each): 5 for each in ranges}).items():
        yield cost, *divmod(sum(1 << size for size in sizes), 256), 0


def _among(numbers: Iterable[int], bits: int, *more: int) -> list[_Rule]:
    chosen = [k for place, k in enumerate(numbers) if bits >> place & 1]
    return [Sized(_EVERY, Amount.among([*chosen, *more]))]


def _pairs(base: int, these: menus.Menu[Any], those: menus.Menu[Any]) -> _Choices:
    return ((base + x + y, a, b, 0) for (a, x), (b, y) in product(these, those))


def _each(base: int, menu: menus.Menu[Any], *, flags: Iterable[int] = (0,)) -> _Choices:
    return ((base + cost, a, 0, c) for (a, cost), c in product(menu, flags))


def _extreme(k: int, is_greatest: int, is_distinct: int) -> Iterator[_Rule]:
    yield Sized(_EVERY, Amount.compared("<=" if is_greatest else ">=", k))
    yield Sized(Amount.SOME, Amount.among([k]))
    yield from [DISTINCT] * is_distinct


def _balance(pair: int, is_swapped: int, place: int) -> list[_Rule]:
    these, those = menus.BALANCES[pair][:: -1 if is_swapped else 1]
    lead = (Amount.NONE, Amount.SOME, AT_LEAST_AS_MANY)[place]
    return [conditions.Balance(_EVERY, these, those, lead)]


def _kinds(variant: Division) -> _Choices:
    """So many kinds of each part, or a few kinds of some."""
    if variant.noun is BLOCK or variant.is_of_a_number:
        for k, (b, cost), c in product(range(2, 25), menus.SIZES, _BOTH):
            if (not b or (k < 11 and cost < 2) or k < 4) and (variant.is_of_a_number or not b + c):
                yield min(4 + k // 5, 6) + min(cost + bool(b) * c, 2), k, b, c


def _rules_of_kinds(k: int, size: int, is_distinct: int) -> list[_Rule]:
    kinds = conditions.Kinds(Amount.among([k]), menus.SIZES[size].of_positive if size else ANY_SIZE)
    return [kinds, *[DISTINCT] * is_distinct]


_FORMS = (
    _Form(_into, _rules_into, is_for_sets=True),
    _Form(_residues, _rules_of_residues, 100),
    _Form(_few_sizes, lambda a, b, _: _among(range(13), 256 * a + b), 150),
    _Form(
        lambda _: ((6, a, 0, 0) for a in range(1, 1 << len(menus.COINS)) if a.bit_count() > 1),
        lambda a, *_: _among(menus.COINS, a, 1),
        150,
    ),
    _Form(
        lambda _: _pairs(3, menus.TIMES, menus.COMMON_SIZES),
        lambda a, b, _: [Repeats(_EVERY, menus.COMMON_SIZES[b], menus.TIMES[a])],
        30,
    ),
    _Form(
        lambda _: (each for each in _pairs(4, menus.FEW, menus.COMMON_SIZES) if each[1]),
        lambda a, b, _: [Repeats(menus.FEW[a], menus.COMMON_SIZES[b], Amount.SOME)],
        110,
    ),
    _Form(
        lambda _: _pairs(5, menus.FEW, menus.TIMES),
        lambda a, b, _: [Repeats(menus.FEW[a], ANY_SIZE, menus.TIMES[b])],
        130,
    ),
    _Form(
        lambda _: _pairs(3, menus.FEW, menus.COMMON_SIZES),
        lambda a, b, _: [Sized(menus.FEW[a], menus.COMMON_SIZES[b])],
        110,
        is_for_sets=True,
    ),
    _Form(
        lambda _: ((5, k, b, c) for k, b, c in product(range(1, 13), _BOTH, _BOTH)),
        _extreme,
        60,
        is_for_sets=True,
    ),
    _Form(lambda _: _each(3, menus.GAPS), lambda a, *_: [conditions.Gaps(_EVERY, menus.GAPS[a])]),
    _Form(
        lambda _: ((3 + k, k, 0, 0) for k in (1, 2, 3)),
        lambda k, *_: [conditions.Apart(_EVERY, Amount.among([k]))],
    ),
    _Form(
        lambda _: _each(4, menus.STATISTICS, flags=_BOTH),
        lambda a, _, c: [conditions.OfMeasure(*menus.STATISTICS[a][::-1]), *[DISTINCT] * c],
        60,
    ),
    _Form(
        lambda _: _each(5, menus.RANKS, flags=_BOTH),
        lambda a, _, c: [conditions.Rank(_EVERY, menus.RANKS[a]), *[DISTINCT] * c],
        60,
    ),
    _Form(
        lambda _: (
            (5 + cost, a, b, c)
            for (a, cost), b, c in product(menus.BALANCES, _BOTH, range(3))
            if c or not b
        ),
        _balance,
        60,
    ),
    _Form(_kinds, _rules_of_kinds, 100, is_for_sets=True, is_alone=True),
    _Form(
        lambda _: ((6, a, 0, 0) for a, cost in menus.COUNTS if cost > 1),
        lambda a, *_: [Sized(menus.COUNTS[a], Amount.compared(">=", 2))],
        110,
        is_for_sets=True,
    ),
)
"""Codes hold places in this list, so it only grows at its end."""


@dataclass(frozen=True, slots=True)
class Mined(Restriction[Division]):
    form: int
    a: int = among(range(256))
    b: int = among(range(256))
    c: int = among(range(256))

    @classmethod
    def listed(cls, variant: Division, most: int) -> Iterator[tuple[int, Self]]:
        """Overpartitions take only the first form."""
        for place, form in enumerate(_FORMS[:1] if variant.has_overlines else _FORMS):
            if variant.is_of_a_number or form.is_for_sets:
                choices = form.choices(variant)
                yield from ((own, cls(_EVERY, place, *e)) for own, *e in choices if own <= most)

    @property
    def is_alone(self) -> bool:
        return _FORMS[self.form].is_alone

    def rules(self, variant: Division) -> tuple[Restriction[Any], ...]:
        return _rules(variant, self)

    def arbitrariness(self, variant: Division) -> int:
        """The points that it loses, beside those for its layer."""
        return _FORMS[self.form].arbitrariness + 60 * len(self.rules(variant)[1:])

    def phrase(self, variant: Division) -> str:
        return ", and ".join(each.phrase(variant) for each in self.rules(variant))

    def has_formula(self, variant: Division) -> bool:
        return all(each.has_formula(variant) for each in self.rules(variant))

    def formula(self, variant: Division) -> Formula:
        return all_of(*(each.formula(variant) for each in self.rules(variant)))

    def helpers(self, variant: Division) -> tuple[Helper, ...]:
        return tuple(helper for each in self.rules(variant) for helper in each.helpers(variant))


@lru_cache(1 << 14)
def _rules(variant: Division, mined: Mined) -> tuple[Restriction[Any], ...]:
    found: list[Restriction[Any]] = []
    for rule in _FORMS[mined.form].rules(mined.a, mined.b, mined.c):
        if isinstance(rule, Sized):
            found += (by_size(variant, *each) for each in worded(*rule))
        else:
            found.append(rule)
    return tuple(found)
