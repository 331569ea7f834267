"""A composition is counted as its word, and listed as its parts."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from streamgen.families.words.counting import CountedWord


class CountedComposition(CountedWord):
    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        for word in super().listing(n):
            ends = [0, *(at for at, letter in enumerate(word, 1) if letter)]
            yield tuple(end - start for start, end in pairwise(ends))

    def notation(self, listed: tuple[Any, ...]) -> str:
        return "+".join(map(str, listed))
