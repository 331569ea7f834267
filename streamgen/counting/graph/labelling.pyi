from collections.abc import Callable, Sequence
from typing import Any

def packed_key(
    graph: bytes, break_ties: Callable[[Sequence[Sequence[int]], list[set[int]]], list[int]]
) -> bytes: ...
def unpacked(graph: bytes) -> tuple[Any, Any, Any, Any]: ...
