"""How surprising it is that some definitions have the same terms.

It is the points of their best pair, in hundredths. docs/coincidences.md has the scale.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from streamgen.interest import numbers
from streamgen.rows import are_rows
from streamgen.seam.definition import Definition, Nature

_FOR_KIN, _FOR_A_RECURRENCE, _FOR_A_DULL_END = -150, -250, -400
_FOR_EACH_NATURE, _MOST_SIDES = 30, 4
_CONVINCING_BITS, _FOR_EVIDENCE = 200, 100


class Side(NamedTuple):
    definition: Definition
    length: int
    """On how many terms, or rows, it is known to agree."""
    is_proved: bool
    """Whether it is proved to agree for ever with the definition that the terms are from."""


class Coincidence(NamedTuple):
    surprise: int
    sides: tuple[Side, ...]
    """The best pair, and then up to two that differ from all before them."""


def are_of_one_nature(definitions: Iterable[Definition]) -> bool:
    """Tell whether each is only a re-encoding of each other one."""
    return not any(_differ(*pair) for pair in combinations({e.nature for e in definitions}, 2))


def coincidence_among(sides: Sequence[Side], terms: Sequence[Any]) -> Coincidence | None:
    """Give None if all are re-encodings of one another. The sides come simplest first."""
    if are_of_one_nature(side.definition for side in sides):
        return None
    plainest: dict[Nature, tuple[int, Side]] = {}
    for side in sides:
        nature, brevity = side.definition.nature, side.definition.points.brevity
        if nature not in plainest or brevity > plainest[nature][0]:
            plainest[nature] = brevity, side

    def points(pair: tuple[Nature, Nature]) -> int:
        (one, these), (other, those) = map(plainest.__getitem__, pair)
        agreed = terms[: min(these.length, those.length)]
        is_kin = bool(pair[0].kin) and pair[0].kin == pair[1].kin
        brevity = (2 * min(one, other) + max(one, other)) // 3
        return brevity + _evidence(agreed) + _FOR_KIN * is_kin

    best = max((pair for pair in combinations(plainest, 2) if _differ(*pair)), key=points)
    chosen = list(best)
    while len(chosen) < _MOST_SIDES and (
        others := [one for one in plainest if all(_differ(one, each) for each in chosen)]
    ):
        chosen.append(max(others, key=lambda one: min(points((one, each)) for each in chosen)))
    surprise = points(best) + _FOR_EACH_NATURE * len(chosen[2:]) + _of_terms(terms)
    return Coincidence(surprise, tuple(plainest[each][1] for each in chosen))


def _differ(one: Nature, other: Nature) -> bool:
    return one.guises.isdisjoint(other.guises)


def _evidence(agreed: Sequence[Any]) -> int:
    """A few small terms can agree by chance."""
    flat = [each for row in agreed for each in row] if are_rows(agreed) else agreed
    bits = sum(each.bit_length() for each in set(flat))
    return int(_FOR_EVIDENCE * min(bits, _CONVINCING_BITS) // _CONVINCING_BITS)


def _of_terms(terms: Sequence[Any]) -> int:
    """Whatever a small automaton counts has a short recurrence, so many things share each."""
    sums = list(map(sum, terms)) if are_rows(terms) else terms
    if numbers.is_dull(sums):
        return _FOR_A_RECURRENCE + _FOR_A_DULL_END
    return _FOR_A_RECURRENCE * (numbers.order_of(sums) is not None)
