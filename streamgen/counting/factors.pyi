from collections.abc import Iterable, Sequence

from streamgen.counting.multiplicities import Automaton, Move, State

class Packed:
    def coefficients(self) -> list[int]: ...

def one(length: int, width: int) -> Packed: ...
def coefficients_of_sum(series: Iterable[Packed], length: int) -> list[int]: ...
def times_factor(
    series: dict[State, Packed],
    automaton: Automaton,
    sorts: State,
    size: int,
    marks: int,
    known: dict[tuple[State, State, int], list[Move]] | None = None,
) -> dict[State, Packed]: ...
def large_parts(
    automaton: Automaton,
    period: Sequence[tuple[State, int]],
    least: int,
    unit: Packed,
    marks: int,
    most: int,
) -> dict[State, Packed] | None: ...
