"""A vocabulary with an order, in which a link also says where y lies as seen from x.

Two elements are some steps *apart*, and some steps apart *round* the other side of the circle.
Past the longest step in the sentence either is FAR. Pairs of which the sentence says the same share
a *place*: an even number if y comes after x, and the odd one after it for the same pair from y.
"""

from functools import lru_cache

from streamgen.counting.compile.vocabulary import Vocabulary, column
from streamgen.logic.syntax import COMPARE, Fact, Order, Step

FAR = 0
Steps = frozenset[tuple[int, bool]]
"""The length of each, and whether it goes round a circle."""


class OrderedVocabulary(Vocabulary):
    def __init__(
        self, unary: tuple[str, ...], binary: tuple[str, ...], steps: Steps, size: int | None
    ) -> None:
        """A circle of `size` elements may be so small that a step leads back to its start."""
        self.longest = max((k for k, _ in steps), default=0)
        self.longest_round = max((k for k, is_circular in steps if is_circular), default=0)
        self._size = size
        alike: dict[object, tuple[int, int]] = {}
        first = {
            (apart, round_): alike.setdefault(
                tuple(_leads(*step, apart, round_, way) for step in steps for way in (True, False)),
                (apart, round_),
            )
            for apart in range(self.longest + 1)
            for round_ in range(self.longest_round + 1)
        }
        self._examples = list(alike.values())
        self._order_types = {pair: 2 * self._examples.index(first[pair]) for pair in first}
        # Rows are laid out in powers of two, so the last place is repeated up to one.
        order_types = 2 << (len(alike) - 1).bit_length()
        self._examples += self._examples[-1:] * (order_types // 2 - len(alike))
        super().__init__(unary, binary, order_types)

    def order_type(self, apart: int, round_: int = FAR) -> int:
        apart, round_ = apart * (apart <= self.longest), round_ * (round_ <= self.longest_round)
        return self._order_types[apart, round_]

    def of_itself(self, fact: Fact, cell: int) -> bool:
        if isinstance(fact, Order):
            return COMPARE[fact.comparison](0, 0)
        if isinstance(fact, Step):
            return fact.is_circular and self._size is not None and fact.k % self._size == 0
        return super().of_itself(fact, cell)

    def mask(self, fact: Fact, x: str, cell: int) -> int:
        if not isinstance(fact, Order | Step):
            return super().mask(fact, x, cell)
        if fact.left == fact.right:
            return self.everyone * self.of_itself(fact, cell)
        mask, bits = 0, range(self.order_types.bit_length() - 1)
        for order_type in range(self.order_types):
            is_left_later = (fact.left == x) == bool(order_type & 1)
            if isinstance(fact, Order):
                holds = COMPARE[fact.comparison](is_left_later, not is_left_later)
            else:
                holds = _leads(
                    fact.k, fact.is_circular, *self._examples[order_type // 2], is_left_later
                )
            there = self.others * holds
            for bit in bits if holds else ():
                ones = column(2 * len(self.binary) + bit, self.cells * self.two_tables)
                there &= ones if order_type >> bit & 1 else ~ones
            mask |= there
        return mask | self.itself * self.of_itself(fact, cell)


ordered_vocabulary_of = lru_cache(maxsize=16)(OrderedVocabulary)


def _leads(k: int, is_circular: bool, apart: int, round_: int, is_forward: bool) -> bool:
    """Whether k steps lead from the earlier of two elements to the later, or else the other way."""
    if is_circular and FAR not in (apart, round_):
        k %= apart + round_
    return k != 0 and k == (apart if is_forward else round_ * is_circular)
