"""The cells and 2-tables over some predicates, and truth tables over them as bit masks.

A *cell* (1-type) fixes an element's unary atoms and loops, one bit each. A *2-table* fixes the
atoms between two distinct elements: bit 2p is B_p(x, y) and bit 2p + 1 is B_p(y, x). Given x's
cell, the *mask* of a formula has bit `cell of y * two_tables + two_table`, and a top bit for y = x.

>>> f"{Vocabulary((), ('B',)).mask(Atom('B', ('x', 'y')), 'x', cell=1):_b}"
'1_1010_1010'
"""

from functools import lru_cache

from streamgen.errors import InputError
from streamgen.logic.syntax import COMPARE, Atom, Cardinality, Equal, Fact, Order, Step

MAX_PREDICATES = 12
MAX_BINARY_PREDICATES = 5


class Vocabulary:
    """The predicates that models range over. Get one from `vocabulary_of`, which shares them."""

    def __init__(
        self, unary: tuple[str, ...], binary: tuple[str, ...], order_types: int = 1
    ) -> None:
        """Under an order, each 2-table comes once for each of the `order_types` of a pair."""
        if len(unary) + len(binary) > MAX_PREDICATES or len(binary) > MAX_BINARY_PREDICATES:
            raise InputError(
                f"too many cells: the limit is {MAX_PREDICATES} predicates, of which "
                f"{MAX_BINARY_PREDICATES} binary, and a quantifier nested in a formula of two "
                f"variables counts as one; this needs {len(unary)} unary and {len(binary)} binary"
            )
        self.unary = unary
        self.binary = binary
        self.cells: int = 1 << (len(unary) + len(binary))
        self.order_types = order_types
        self.two_tables: int = order_types << (2 * len(binary))
        self.itself = 1 << (self.cells * self.two_tables)
        self.others = self.itself - 1
        self.everyone = self.itself | self.others
        self._position = {name: i for i, name in enumerate(unary + binary)}

    def atoms(self, n: int) -> int:
        """The number of ground atoms over n elements."""
        return len(self.unary) * n + len(self.binary) * n * n

    def score(self, cell: int, constraint: Cardinality) -> int:
        """Give what an element of a cell adds to a sum of the sizes of unary predicates."""
        return sum(c for c, name in constraint.summands if cell >> self._position[name] & 1)

    def of_itself(self, fact: Fact, cell: int) -> bool:
        """Tell whether a fact holds when all its variables are one element of a cell."""
        return not isinstance(fact, Atom) or bool(cell >> self._position[fact.predicate] & 1)

    def mask(self, fact: Fact, x: str, cell: int) -> int:
        """Give the mask of a fact, in which any variable other than `x` stands for y."""
        if isinstance(fact, Equal):
            return self.everyone if fact.left == fact.right else self.itself
        assert isinstance(fact, Atom)
        position = self._position[fact.predicate]
        holds = cell >> position & 1
        first, last = fact.arguments[0], fact.arguments[-1]
        if first == last == x:
            return self.everyone * holds
        if first == last:
            bit = self.two_tables.bit_length() - 1 + position
        else:
            bit = 2 * (position - len(self.unary)) + (first != x)
        return column(bit, self.cells * self.two_tables) | self.itself * holds

    def reverse(self, mask: int) -> int:
        """Swap B(x, y) and B(y, x) in each 2-table of a mask."""
        size = self.cells * self.two_tables
        for bit in range(0, 2 * len(self.binary), 2):
            forward_only = column(bit, size) & ~column(bit + 1, size)
            moved = (mask ^ mask >> (1 << bit)) & forward_only
            mask ^= moved | moved << (1 << bit)
        return mask


vocabulary_of = lru_cache(maxsize=64)(Vocabulary)


@lru_cache(maxsize=256)
def column(bit: int, size: int) -> int:
    """The positions below `size` that have `bit` set."""
    run = 1 << bit
    column, period = ((1 << run) - 1) << run, 2 * run
    while period < size:
        column |= column << period
        period *= 2
    return column


FAR = 0
Steps = frozenset[tuple[int, bool]]
"""The length of each step in a sentence, and whether it goes round a circle."""


class OrderedVocabulary(Vocabulary):
    """A vocabulary in which a 2-table also has an order type: where y lies as seen from x.

    Two elements are some steps `apart`, and some steps apart `round_` the other side of the circle.
    Past the sentence's longest step either is FAR. Pairs of which the sentence says the same have
    one order type: an even number if y comes after x, and the next odd one if it comes before.
    """

    def __init__(
        self, unary: tuple[str, ...], binary: tuple[str, ...], steps: Steps, circle: int | None
    ) -> None:
        """A `circle` of so many elements may be so small that a step leads back to its start."""
        self.longest = max((k for k, _ in steps), default=0)
        self.longest_round = max((k for k, is_circular in steps if is_circular), default=0)
        self._circle = circle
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
        # Masks are laid out in powers of two, so the last order type is repeated up to one.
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
            return fact.is_circular and self._circle is not None and fact.k % self._circle == 0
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
                apart, round_ = self._examples[order_type // 2]
                holds = _leads(fact.k, fact.is_circular, apart, round_, is_left_later)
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
