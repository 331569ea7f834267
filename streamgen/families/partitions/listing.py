"""From the sizes of the parts to the objects that have them, lazily and without dead ends."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product
from typing import TypeAlias

Piece: TypeAlias = tuple[int, int]
"""The size of a part or a block, and its kind."""
Block: TypeAlias = tuple[tuple[int, ...], int]
"""The elements of a block, and its kind."""


def overlined(sizes: Sequence[int]) -> Iterator[tuple[Piece, ...]]:
    """List the ways to overline first occurrences. An overlined part is of kind 1.

    >>> list(overlined([2, 2]))
    [((2, 0), (2, 0)), ((2, 1), (2, 0))]
    """
    marks = [(0,) if at and sizes[at - 1] == size else (0, 1) for at, size in enumerate(sizes)]
    return (tuple(zip(sizes, each, strict=True)) for each in product(*marks))


def filled(
    pieces: Sequence[Piece], elements: tuple[int, ...], are_lists: bool
) -> Iterator[tuple[Block, ...]]:
    """List the ways to share out elements among blocks, in the order of their least elements."""
    if not pieces:
        yield ()
    for size, kind in dict.fromkeys(pieces):
        others = list(pieces)
        others.remove((size, kind))
        for mates in combinations(elements[1:], size - 1):
            block, left = (elements[0], *mates), tuple(e for e in elements[1:] if e not in mates)
            for arranged in permutations(block) if are_lists else [block]:
                for rest in filled(others, left, are_lists):
                    yield (arranged, kind), *rest
