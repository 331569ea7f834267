from collections.abc import Iterable, Sequence
from mmap import mmap
from typing import Any

TERMWISE: int
SUMS: int
DIFFERENCES: int
EULER: int
INVERSE_EULER: int
EXP: int
LOG: int
DEPTH: int
WINDOW: int
RUN: int
MAX_DIFFERING: int
ANCHOR: int
LAST_ANCHOR: int
PRIME: int

def enter(words: memoryview, line: bytes, places: Iterable[int]) -> None: ...
def spans(words: memoryview, keys: Iterable[int]) -> list[tuple[int, int]]: ...
def agreeing(
    data: mmap, starts: memoryview, words: memoryview, run: bytes, least: int
) -> list[int]: ...

class Prober:
    def __init__(self, words: memoryview) -> None: ...
    def close(self) -> None: ...
    def may_have_run(self, run: Sequence[Any]) -> bool: ...
    def may_have(self, values: Sequence[Any]) -> bool: ...
    def passing(self, values: Sequence[Any], recipes: list[bytes]) -> list[int]: ...
