"""Deterministic automata whose moves are labelled with sets of letters, as bit masks.

A state is found only when a move reaches it, so an automaton may be far too large to list. One that
is small is minimised as soon as it is made. Here the letters are 0 and 1, and the words have a 1:

>>> some = explored(0b11, "none", lambda _: [("none", 0b01), (True, 0b10)], lambda _: False)
>>> some.size, some.moves(some.start) == {some.start: 0b01, ALWAYS: 0b10}
(3, True)
>>> both(some, negated(some)).start == NEVER
True
"""

from collections.abc import Callable, Collection, Hashable, Iterable
from typing import Any, NamedTuple, TypeAlias

from streamgen.logic.syntax import Count, Residue, accepts

NEVER, ALWAYS = 0, 1
"""The states that reject, and that accept, whatever follows."""
_MOST_MINIMISED = 400
_FEW_PLACES = 2

Row: TypeAlias = dict[int, int]
"""For each state that can follow, the letters that lead to it."""


class Automaton(NamedTuple):
    letters: int
    """The mask of the whole alphabet."""
    start: int
    moves: Callable[[int], Row]
    is_final: Callable[[int], bool]
    size: int | None
    """The number of states, with NEVER and ALWAYS, or None if there were too many to minimise."""


def explored(
    letters: int,
    start: Hashable,
    moves: Callable[[Any], Iterable[tuple[Hashable, int]]],
    is_final: Callable[[Any], bool],
) -> Automaton:
    """Number the states of a machine, in which False and True stand for NEVER and ALWAYS."""
    states: list[Hashable] = [False, True]
    numbers: dict[Hashable, int] = {False: NEVER, True: ALWAYS}
    rows = {NEVER: {NEVER: letters}, ALWAYS: {ALWAYS: letters}}

    def number(state: Hashable) -> int:
        if (found := numbers.setdefault(state, len(states))) == len(states):
            states.append(state)
        return found

    def row_of(state: int) -> Row:
        if state not in rows:
            row: Row = {}
            for following, mask in moves(states[state]):
                to = number(following)
                row[to] = row.get(to, 0) | mask
            rows[state] = row
        return rows[state]

    def is_accepting(state: int) -> bool:
        return is_final(states[state]) if state > ALWAYS else state == ALWAYS

    first = number(start)
    while len(rows) < len(states) <= _MOST_MINIMISED:
        row_of(len(rows))
    if len(rows) < len(states):
        return Automaton(letters, first, row_of, is_accepting, None)
    return _minimised(letters, first, list(rows.values()), list(map(is_accepting, rows)))


def _minimised(letters: int, start: int, rows: list[Row], finals: list[bool]) -> Automaton:
    """Split the final states from the rest, and go on splitting until each class moves as one."""
    classes, size = list(map(int, finals)), 2
    while True:
        names: dict[Hashable, int] = {}
        finer: list[int] = []
        members: list[tuple[Row, bool]] = []
        for state, row in enumerate(rows):
            merged: Row = {}
            for to, mask in row.items():
                merged[classes[to]] = merged.get(classes[to], 0) | mask
            future = classes[state], frozenset(merged.items())
            finer.append(names.setdefault(future, len(names)))
            if len(names) > len(members):
                members.append((merged, finals[state]))
        if len(names) == len(rows):
            return Automaton(letters, start, rows.__getitem__, finals.__getitem__, len(rows))
        if len(names) == size:
            # Classes are numbered in order of their first states, so `finer` is `classes` again.
            rows, finals = [row for row, _ in members], [final for _, final in members]
            return Automaton(letters, classes[start], rows.__getitem__, finals.__getitem__, size)
        classes, size = finer, len(names)


def constant(letters: int, value: bool) -> Automaton:
    return Automaton(letters, int(value), lambda state: {state: letters}, bool, 2)


def negated(automaton: Automaton) -> Automaton:
    """Give the complement. Flipping the last bit of each state exchanges NEVER and ALWAYS."""
    letters, start, moves, is_final, size = automaton
    return Automaton(
        letters,
        start ^ 1,
        lambda state: {to ^ 1: mask for to, mask in moves(state ^ 1).items()},
        lambda state: not is_final(state ^ 1),
        size,
    )


def both(one: Automaton, other: Automaton) -> Automaton:
    """Give the intersection."""
    if one.start == ALWAYS or other.start == NEVER:
        return other
    if other.start == ALWAYS or one.start == NEVER:
        return one

    def moves(state: tuple[int, int]) -> list[tuple[Hashable, int]]:
        others = other.moves(state[1]).items()
        return [
            (False if not (a and b) else a == b == ALWAYS or (a, b), common)
            for a, mask in one.moves(state[0]).items()
            for b, also in others
            if (common := mask & also)
        ]

    def is_final(state: tuple[int, int]) -> bool:
        return one.is_final(state[0]) and other.is_final(state[1])

    return explored(one.letters, (one.start, other.start), moves, is_final)


def counted(body: Automaton, marked: int, wanted: Count | Residue) -> Automaton:
    """Accept a word if `body` accepts it with one letter marked, for a `wanted` number of letters.

    The `marked` letters are those with a certain bit, which the result ignores. This is the subset
    construction with multiplicities. A state has the body's state on the word with no mark yet, and
    for each of its other states the number of places for the mark that lead there.
    """
    shift = (marked & -marked).bit_length() - 1
    if isinstance(wanted, Residue):
        enough = None
    else:
        enough = wanted.k + (wanted.comparison not in (">=", "<"))
    inclusions = _Inclusions(body)
    halves: dict[tuple[int, bool], list[tuple[int, int]]] = {}

    def half(state: int, is_marked: bool) -> list[tuple[int, int]]:
        if (state, is_marked) not in halves:
            halves[state, is_marked] = [
                (to, plain | plain << shift)
                for to, mask in body.moves(state).items()
                if (plain := (mask & marked) >> shift if is_marked else mask & ~marked)
            ]
        return halves[state, is_marked]

    def settled(waiting: int, places: dict[int, int]) -> Hashable:
        sure = places.get(ALWAYS, 0)
        if enough is not None and sure >= enough:
            return accepts(wanted, enough)
        if waiting == NEVER and len(places) == bool(sure):
            return accepts(wanted, sure)
        if isinstance(wanted, Residue):
            kept = [(to, k % wanted.modulus) for to, k in places.items() if k % wanted.modulus]
        else:
            # One witness is enough, so a place is of no use if another succeeds whenever it does.
            is_pruned = enough == 1 and body.size and len(places) > _FEW_PLACES
            useful = inclusions.maximal(places) if is_pruned else places
            kept = [(to, min(places[to], enough or 0)) for to in useful]
        return waiting, frozenset(kept)

    def moves(state: tuple[int, frozenset[tuple[int, int]]]) -> list[tuple[Hashable, int]]:
        waiting, places = state
        ways: list[tuple[int, dict[int, int], int]] = [(a, {}, m) for a, m in half(waiting, False)]
        for row, k in [(half(waiting, True), 1), *((half(s, False), k) for s, k in places)]:
            ways = [
                (a, found | {to: found.get(to, 0) + k} if to else found, common)
                for a, found, mask in ways
                for to, also in row
                if (common := mask & also)
            ]
        return [(settled(a, found), mask) for a, found, mask in ways]

    def is_final(state: tuple[int, frozenset[tuple[int, int]]]) -> bool:
        return accepts(wanted, sum(k for to, k in state[1] if body.is_final(to)))

    return explored(body.letters, settled(body.start, {}), moves, is_final)


class _Inclusions:
    """Which states of a minimal automaton accept all that another does, as far as was asked."""

    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        self._known: dict[int, tuple[int, int]] = {}
        """For a state, the bit sets of those that it was compared with, and of those above it."""

    def maximal(self, states: Collection[int]) -> list[int]:
        present, kept = sum(1 << state for state in states), []
        for state in states:
            compared, above = self._known.get(state, (1 << state, 0))
            if present & ~compared:
                fresh = (other for other in states if not compared >> other & 1)
                above |= sum(1 << other for other in fresh if self._is_within(state, other))
                self._known[state] = compared | present, above
            if not present & above:
                kept.append(state)
        return kept

    def _is_within(self, lower: int, upper: int) -> bool:
        """Search for a word that is accepted from `lower` alone."""
        _, _, moves, is_final, _ = self._automaton
        pairs, seen = [(lower, upper)], {(lower, upper)}
        for a, b in pairs:
            if a in (b, NEVER) or b == ALWAYS:
                continue
            if a == ALWAYS or b == NEVER or is_final(a) > is_final(b):
                return False
            row = moves(b).items()
            following = {(c, d) for c, mask in moves(a).items() for d, also in row if mask & also}
            pairs += following - seen
            seen |= following
        return True
