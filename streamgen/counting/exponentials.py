"""Sets and sequences of labelled blocks, under conditions on the blocks' sizes.

If a block of size s can be made in b(s) ways, and B(x) is the sum of b(s) x^s/s!, then the sets of
blocks have the exponential generating function exp(B), and the sequences 1/(1 - B).
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import count, islice
from math import comb, factorial
from typing import TypeAlias

from streamgen.counting.multiplicities import Automaton, Marked, State, check_states
from streamgen.rows import unpacked

_Blocks: TypeAlias = Callable[[int], Iterable[tuple[State, int]]]
"""Gives the sorts of the blocks of a size, each with the number of ways to make one."""


def block_by_block(
    automaton: Automaton, ways: Callable[[int], int], is_ordered: bool
) -> Iterator[int]:
    """Yield a(1), a(2), … for an automaton that may be given the blocks one by one, in any order.

    For a sequence, a(n) is the sum of C(n, s) b(s) a(n - s), by its last block. For a set it has
    C(n - 1, s - 1), by the block of the element n. Each a(n) is kept apart by states.

    >>> [list(islice(block_by_block(Automaton([]), lambda _: 1, o), 5)) for o in (False, True)]
    [[1, 2, 5, 15, 52], [1, 3, 13, 75, 541]]
    """
    for row in _block_by_block(automaton, lambda s: [(automaton.sorts(s), ways(s))], is_ordered):
        yield sum(each for state, each in row.items() if automaton.accepts(state))


def size_by_size(
    automaton: Automaton, ways: Callable[[int], int], is_ordered: bool, n: int
) -> list[int]:
    """Give a(0), …, a(n) for any automaton.

    exp(B) is the product over s of the sums of (b(s) x^s/s!)^m/m! over the multiplicities m. A set
    of k blocks has k! orders, so for sequences the number of blocks is kept beside the state.

    >>> size_by_size(Automaton([]), factorial, False, 5)
    [1, 1, 3, 13, 73, 501]
    """
    rows = _size_by_size(automaton, lambda s: [(automaton.sorts(s), ways(s))], is_ordered, n)
    return [sum(each for state, each in row.items() if automaton.accepts(state)) for row in rows]


def block_rows(marked: Marked, is_ordered: bool, n: int) -> list[list[int]]:
    """Give rows 0, …, n, where an item can be made in `ways` y^power ways.

    A row is counted as one integer, with a y so large that even all the objects number less.

    >>> from streamgen.counting.multiplicities import Item
    >>> by_blocks = Marked(Automaton([]), lambda size: [Item(size, power=1)], lambda _: 0)
    >>> block_rows(by_blocks, False, 5)[5]
    [0, 1, 15, 25, 10, 1]
    """
    automaton = marked.automaton
    everything = block_by_block(
        Automaton([]), lambda size: sum(each.ways for each in marked.items(size)), is_ordered
    )
    width = max(islice(everything, n), default=1).bit_length() // 8 + 1

    def blocks(size: int) -> Iterable[tuple[State, int]]:
        made = Counter[State]()
        for each in marked.items(size):
            made[automaton.sorts(each)] += each.ways << 8 * width * each.power
        return made.items()

    if marked.takes_any_order:
        found = [{automaton.start: 1}, *islice(_block_by_block(automaton, blocks, is_ordered), n)]
    else:
        found = _size_by_size(automaton, blocks, is_ordered, n)

    def packed(row: dict[State, int]) -> int:
        accepted = filter(automaton.accepts, row)
        return sum(row[state] << 8 * width * marked.value(state) for state in accepted)

    return [unpacked(packed(row), width) for row in found]


def _block_by_block(
    automaton: Automaton, blocks_of: _Blocks, is_ordered: bool
) -> Iterator[dict[State, int]]:
    rows: list[dict[State, int]] = [{automaton.start: 1}]
    blocks: list[tuple[int, int, dict[State, State | None], State]] = []
    steps: dict[State, dict[State, State | None]] = {}
    for n in count(1):
        blocks += ((n, made, steps.setdefault(sorts, {}), sorts) for sorts, made in blocks_of(n))
        row: dict[State, int] = {}
        for size, made, known, sorts in blocks:
            weight = 0
            for state, before in rows[n - size].items():
                if state not in known:
                    known[state] = automaton.step(state, sorts, 1)
                if (after := known[state]) is not None:
                    weight = weight or made * comb(n - (not is_ordered), n - size)
                    row[after] = row.get(after, 0) + weight * before
        check_states(len(row), n)
        rows.append(row)
        yield row


def _size_by_size(
    automaton: Automaton, blocks_of: _Blocks, is_ordered: bool, n: int
) -> list[dict[State, int]]:
    rows: dict[tuple[State, int], Counter[int]] = {(automaton.start, 0): Counter([0])}
    for size, sorts, made in ((s, *each) for s in range(n, 0, -1) for each in blocks_of(s)):
        sets = [1]
        for times in range(1, n // size + 1):
            sets.append(sets[-1] * made * comb(times * size - 1, size - 1))
        before, rows = rows, defaultdict(Counter)
        for (state, blocks), row in before.items():
            for times, after in automaton.steps(state, sorts, (n - min(row)) // size):
                added, target = times * size, rows[after, blocks + times * is_ordered]
                for used, each in row.items():
                    if used + added <= n:
                        target[used + added] += each * sets[times] * comb(used + added, used)
        check_states(len(rows), n)
    by_size: list[dict[State, int]] = [defaultdict(int) for _ in range(n + 1)]
    for (state, blocks), row in rows.items():
        for used, each in row.items():
            by_size[used][state] += each * factorial(blocks)
    return by_size
