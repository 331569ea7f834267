"""A machine that reads a column in several steps, and its table of moves.

It may guess, but each object has exactly one accepted run. A move has a *letter*, which says what
was chosen, and a *weight*, such as the number of tiles that it lays.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

from streamgen.automata.growth import is_hopeless
from streamgen.errors import InputError

MOST_MOVES = 400_000
Move: TypeAlias = tuple[Any, int, Any]
"""A letter, a weight and the next state."""


class Sweep(NamedTuple):
    starts: Iterable[Move]
    steps: Sequence[Callable[[Any], Iterable[Move]]]
    accepts: Callable[[Any], bool]
    """Whether the strip may end in a state, after a whole column."""


class Table(NamedTuple):
    """The states before each step are numbered apart. Every move can lead on to acceptance."""

    starts: list[Move]
    steps: list[list[list[Move]]]
    """For each step, and each state before it, the moves."""
    accepting: list[bool]


def tabulate(sweep: Sweep, narrower: Iterable[Sweep] = ()) -> Table:
    """Find the states that can be reached, and keep the moves that are of use.

    Raises:
        InputError: There are over `MOST_MOVES` moves, or the sweeps of 1, 2, … rows foretell it.
    """
    if not is_hopeless(narrower, _size, len(sweep.steps), MOST_MOVES):
        with suppress(_FullError):
            return _trimmed(_explored(sweep, MOST_MOVES))
    raise InputError(
        f"the board is too wide: its transfer matrix needs over {MOST_MOVES:,} entries"
    )


class _FullError(Exception):
    """There are more moves than there is room for."""


def _size(sweep: Sweep, cap: int) -> int:
    try:
        return sum(len(row) for rows in _explored(sweep, cap).steps for row in rows)
    except _FullError:
        return cap


def _explored(sweep: Sweep, room: int) -> Table:
    phases = len(sweep.steps)
    numbers: list[dict[Hashable, int]] = [{} for _ in sweep.steps]
    steps: list[list[list[Move]]] = [[] for _ in sweep.steps]
    queue: list[tuple[int, Hashable]] = []

    def numbered(moves: Iterable[Move], phase: int) -> list[Move]:
        nonlocal room
        known, row = numbers[phase], []
        for letter, weight, state in moves:
            if (number := known.get(state)) is None:
                number = known[state] = len(known)
                queue.append((phase, state))
            row.append((letter, weight, number))
            if (room := room - 1) < 0:
                raise _FullError
        return row

    starts = numbered(sweep.starts, 0)
    for phase, state in queue:
        steps[phase].append(numbered(sweep.steps[phase](state), (phase + 1) % phases))
    return Table(starts, steps, list(map(sweep.accepts, numbers[0])))


def _trimmed(table: Table) -> Table:
    phases = len(table.steps)
    sources: list[list[list[int]]] = [[[] for _ in rows] for rows in table.steps]
    for phase, rows in enumerate(table.steps):
        following = sources[(phase + 1) % phases]
        for state, row in enumerate(rows):
            for _, _, target in row:
                following[target].append(state)
    queue = [(0, state) for state, accepts in enumerate(table.accepting) if accepts]
    alive: list[dict[int, int]] = [{} for _ in table.steps]
    alive[0] = {state: number for number, (_, state) in enumerate(queue)}
    for phase, state in queue:
        known = alive[before := (phase - 1) % phases]
        for source in sources[phase][state]:
            if source not in known:
                known[source] = len(known)
                queue.append((before, source))

    def kept(row: list[Move], known: dict[int, int]) -> list[Move]:
        return [(letter, weight, known[to]) for letter, weight, to in row if to in known]

    steps = [
        [kept(rows[state], alive[(phase + 1) % phases]) for state in alive[phase]]
        for phase, rows in enumerate(table.steps)
    ]
    return Table(kept(table.starts, alive[0]), steps, [table.accepting[at] for at in alive[0]])


def reweighted(table: Table, weigh: Callable[[Any, int], int]) -> Table:
    """Give each move a new weight, which is a function of its letter and its old one."""

    def weighed(row: list[Move]) -> list[Move]:
        return [(letter, weigh(letter, weight), to) for letter, weight, to in row]

    steps = [list(map(weighed, rows)) for rows in table.steps]
    return Table(weighed(table.starts), steps, table.accepting)


def runs(table: Table, columns: int, chosen: Callable[[int], int]) -> Iterator[list[Any]]:
    """Yield the letters of each accepted run, that of its start first, without a dead end.

    Sets of total weights are bit sets. `chosen` is given those that occur, and picks the wanted.

    Squares (s) and dominoes (d) in a row of three cells, with two tiles in all:

    >>> def step(is_covered):
    ...     return [("", 0, False)] if is_covered else [("s", 1, False), ("d", 1, True)]
    >>> table = tabulate(Sweep([("", 0, False)], [step], lambda is_covered: not is_covered))
    >>> ["".join(run) for run in runs(table, 3, lambda weights: 1 << 2)]
    ['sd', 'ds']
    """
    levels = [[table.starts], *table.steps * columns]
    # For each level and state, the weights with which the rest of the strip can be finished.
    possible = [list(map(int, table.accepting))]
    for rows in reversed(levels):
        possible.append([_weights(row, possible[-1]) for row in rows])
    possible.reverse()
    letters: list[Any] = []
    stack = [(0, None, 0, chosen(possible[0][0]))]
    while stack:
        depth, letter, state, wanted = stack.pop()
        letters[depth:] = [letter]
        if depth == len(levels):
            yield letters[1:]
            continue
        for letter, weight, to in reversed(levels[depth][state]):
            if possible[depth + 1][to] & wanted >> weight:
                stack.append((depth + 1, letter, to, wanted >> weight))


def _weights(row: list[Move], later: list[int]) -> int:
    found = 0
    for _, weight, to in row:
        found |= later[to] << weight
    return found
