"""Permutations in lexicographic order, written from left to right with pruning."""

from collections.abc import Callable, Collection, Container, Generator, Hashable, Iterator

from streamgen.counting.permutations import prefixes
from streamgen.counting.permutations.quotas import Permutation

_MOST_REMEMBERED = 50_000


def list_permutations(
    n: int,
    basis: Collection[Permutation],
    displacements: Container[int],
    are_involutions: bool,
    may_start: Callable[[Permutation], bool],
) -> Iterator[Permutation]:
    """List the avoiders with only these displacements, all of whose prefixes `may_start` one.

    A state from which the patterns and the displacements leave no way on is not tried again.

    >>> list(list_permutations(3, [(0, 1, 2)], range(-1, 2), False, lambda _: True))
    [(0, 2, 1), (1, 0, 2)]
    """
    avoiding, dead = prefixes.Prefixes(basis, 0), set[Hashable]()
    lowest = next((step for step in range(1 - n, n) if step in displacements), n)

    def extend(
        start: Permutation, left: Permutation, threats: bytes
    ) -> Generator[Permutation, None, bool]:
        """The value tells whether there may be a way on from this state after another prefix."""
        if not left:
            yield start
            return True
        at = len(start)
        owed = {
            value: place for place, value in enumerate(start) if are_involutions and value >= at
        }
        if left[0] - at < lowest or (state := (left, threats, *owed.items())) in dead:
            return False
        is_alive = False
        for rank, (value, after) in enumerate(zip(left, avoiding.moves(threats), strict=True)):
            fits = not are_involutions or (value == owed[at] if at in owed else value >= at)
            if after and fits and value - at in displacements:
                rest = left[:rank] + left[rank + 1 :]
                longer = (*start, value)
                is_alive |= not may_start(longer) or (yield from extend(longer, rest, after))
        if not is_alive and len(dead) < _MOST_REMEMBERED:
            dead.add(state)
        return is_alive

    return extend((), tuple(range(n)), avoiding.start(n))
