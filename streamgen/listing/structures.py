"""A set of ground atoms as one integer, with a bit matrix for each predicate.

Entry (u, v) of a matrix is bit u·(n + 1) + v. The spare bit after each row stops a borrow, so one
subtraction works on all rows at once. Each predicate is kept twice, as it is and transposed, since
only rows can be counted in that way. A unary atom fills a whole row, and a nullary one a matrix.
"""

from collections.abc import Iterator
from itertools import compress, product
from typing import TypeAlias

World: TypeAlias = dict[str, tuple[tuple[int, ...], ...]]
"""Every predicate, with its true atoms in order. A true nullary predicate has `((),)`."""

_DIGITS = bytes.maketrans(b"01", b"\0\1")


def members(bits: int) -> Iterator[int]:
    """Yield the elements of a bit set, from the least.

    >>> list(members(0b1010))
    [1, 3]
    """
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


class Layout:
    """Where the atoms of some predicates on n elements lie in an integer."""

    def __init__(self, arities: dict[str, int], n: int) -> None:
        self.arities, self.n, self.stride = arities, n, n + 1
        self.first_row = (1 << n) - 1
        self.first_column = sum(1 << u * self.stride for u in range(n))
        self.diagonal = sum(1 << u * self.stride + u for u in range(n))
        self.full = self.first_row * self.first_column
        area = n * self.stride
        self.offsets = {name: (2 * i * area, (2 * i + 1) * area) for i, name in enumerate(arities)}
        """Where each predicate's matrix starts, and where its transpose does."""
        self._gather = sum(1 << u * n for u in range(n))
        self._entries = list(product(range(n), range(self.stride)))

    def atom(self, name: str, *at: int) -> int:
        """Give the bits of one atom. With fewer elements, give all atoms that start with them."""
        plain, turned = self.offsets[name]
        if len(at) == 2:
            u, v = at
            return 1 << plain + u * self.stride + v | 1 << turned + v * self.stride + u
        if at:
            return (
                self.first_row << plain + at[0] * self.stride | self.first_column << turned + at[0]
            )
        return self.full << plain | self.full << turned

    def arcs_into(self, name: str, v: int) -> int:
        plain, turned = self.offsets[name]
        return self.first_column << plain + v | self.first_row << turned + v * self.stride

    def row(self, atoms: int, offset: int, u: int) -> int:
        return atoms >> offset + u * self.stride & self.first_row

    def rows(self, matrix: int) -> list[int]:
        return [matrix >> at & self.first_row for at in range(0, self.n * self.stride, self.stride)]

    def at_least(self, matrix: int, most: int) -> list[int]:
        """For k = 0..most, fill the rows of a matrix that have k or more ones, and clear the rest.

        >>> layout = Layout({}, 2)
        >>> [layout.rows(each) for each in layout.at_least(0b011_010, 2)]
        [[3, 3], [3, 3], [0, 3]]
        """
        ones, n = self.first_column, self.n
        spares, found = ones << n, [self.full]
        for _ in range(most):
            lowered = (matrix | spares) - ones
            nonempty = lowered & spares
            found.append(nonempty - (nonempty >> n))
            matrix &= lowered
        return found

    def transpose(self, matrix: int) -> int:
        """Transpose a matrix whose rows are each full or empty.

        The product has a copy of row u's first bit at n·(u + j) + u for each j < n. No two
        copies meet, and those with u + j = n - 1 lie side by side.
        """
        gathered = (matrix & self.first_column) * self._gather >> self.n * (self.n - 1)
        return (gathered & self.first_row) * self.first_column

    def world(self, atoms: int) -> World:
        world: World = {}
        for name, arity in self.arities.items():
            kept = (1, self.first_column, self.full)[arity]
            flags = f"{atoms >> self.offsets[name][0] & kept:b}"[::-1].encode().translate(_DIGITS)
            entries = compress(self._entries, flags)
            world[name] = tuple(entries if arity == 2 else (at[:arity] for at in entries))
        return world
