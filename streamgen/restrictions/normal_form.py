"""What restrictions on elements say, with all that follows from one another taken out.

Elements are of a few *sorts*, such as red leaves. The restrictions on all elements come to the
sorts that may occur, the sorts that may not be linked, and bounds on numbers of linked elements.
Each other restriction counts the elements that pass a test, which is simplified by those. Every
step keeps the objects, so equal forms have equal objects. The converse does not hold.
"""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import COUNTS, PERIOD
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.restrictions.variant import Variant

_Test: TypeAlias = bool | tuple[int, int, int]
"""What an element of one sort must pass: a constant, or a link with its sorts and counts."""
_ANY, _ZERO, _ONE = (1 << len(COUNTS)) - 1, Amount.NONE.bits, Amount.ONE.bits


def least_normal_form(variant: Variant, own: Sequence[Elements[Any]]) -> bytes | None:
    """The least form under the variant's symmetries. None if it shows that there is no object."""
    if (form := _Knowledge(variant, own).form()) is None:
        return None
    images = ([each.image(symmetry) for each in own] for symmetry in variant.symmetries)
    return min([form, *filter(None, (_Knowledge(variant, each).form() for each in images))])


class _Knowledge:
    def __init__(self, variant: Variant, restrictions: Sequence[Elements[Any]]) -> None:
        self._variant = variant
        self._counting = [r for r in restrictions if r.outer not in (Amount.EVERY, Amount.NONE)]
        self._alive = variant.conditions[0].sorts
        self._barred = {at: ~(sorts or 1 << at[0]) for at, sorts in variant.reach.items()}
        self._bounds: dict[tuple[int, int, int], int] = {}
        before = None
        while before != (now := (self._alive, dict(self._barred))):
            before, self._bounds = now, {}
            for restriction in restrictions:
                if restriction not in self._counting:
                    self._learn(restriction)
            for sort in _members(self._alive):
                for link in range(len(variant.links)):
                    if not self._possible(sort, link, self._reachable(sort, link)):
                        self._alive &= ~(1 << sort)

    def form(self) -> bytes | None:
        totals: dict[tuple[tuple[int, _Test], ...], int] = {}
        for restriction in self._counting:
            tests = tuple((sort, test) for sort, test in self._tests(restriction) if test)
            totals[tests] = totals.get(tests, _ANY) & restriction.outer.bits
        everyone = tuple((sort, True) for sort in _members(self._alive))
        if not self._alive or not totals.pop((), _ZERO) & _ZERO or not all(totals.values()):
            return None
        if totals.get(everyone, 0) | _ZERO == _ANY:
            del totals[everyone]
        links = range(len(self._variant.links))
        reach = [self._reachable(sort, link) for sort in _members(self._alive) for link in links]
        return repr(
            (self._alive, reach, sorted(self._bounds.items()), sorted(map(repr, totals.items())))
        ).encode()

    def _learn(self, restriction: Elements[Any]) -> None:
        is_denied = restriction.outer == Amount.NONE
        for sort, test in list(self._tests(restriction)):
            if isinstance(test, bool):
                self._alive &= ~((test == is_denied) << sort)
                continue
            link, targets, passing = test
            left = self._possible(sort, link, targets) & (~passing if is_denied else passing)
            self._bounds[sort, link, targets] = left
            if left == _ZERO:
                self._bar(sort, link, targets)
            elif left == _ONE and self._variant.links[link].is_single:
                self._bar(sort, link, self._alive & ~targets)

    def _bar(self, sort: int, link: int, targets: int) -> None:
        self._barred[sort, link] = self._barred.get((sort, link), 0) | targets
        if (back := self._variant.links[link].inverse) is not None:
            for target in _members(targets):
                self._barred[target, back] = self._barred.get((target, back), 0) | 1 << sort

    def _tests(self, restriction: Elements[Any]) -> Iterator[tuple[int, _Test]]:
        conditions, link = self._variant.conditions, restriction.link
        for sort in _members(self._alive & conditions[restriction.subject].sorts):
            targets = conditions[restriction.target].sorts
            if link == ITSELF:
                yield sort, bool(targets >> sort & 1)
                continue
            targets &= self._reachable(sort, link)
            possible = self._possible(sort, link, targets)
            passing = possible & restriction.inner.bits
            yield sort, bool(passing) if passing in (0, possible) else (link, targets, passing)

    def _reachable(self, sort: int, link: int) -> int:
        return self._alive & ~self._barred.get((sort, link), 0)

    def _possible(self, sort: int, link: int, targets: int) -> int:
        """The numbers of linked elements of these reachable sorts that an element can have."""
        reachable = self._reachable(sort, link)
        total = self._variant.degrees.get((sort, link), _ANY)
        total &= self._bounds.get((sort, link, reachable), _ANY) & (_ANY if reachable else _ZERO)
        if targets == reachable:
            return total
        fewer = _ANY if total >> PERIOD else (1 << total.bit_length()) - 1
        return fewer & self._bounds.get((sort, link, targets), _ANY) & (_ANY if targets else _ZERO)


def _members(bits: int) -> list[int]:
    return [place for place in range(bits.bit_length()) if bits >> place & 1]
