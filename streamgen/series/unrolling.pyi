from collections.abc import Iterator

WORD: int

class Unrolling(Iterator[int]):
    def __init__(
        self, polynomials: list[list[int]], earlier: list[int], first: int, step: int
    ) -> None: ...
    def __next__(self) -> int: ...
