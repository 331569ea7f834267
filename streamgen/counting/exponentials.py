"""Sets and sequences of labelled blocks, under conditions on the blocks' sizes.

If a block of size s can be made in b(s) ways, and B(x) is the sum of b(s) x^s/s!, then the sets of
blocks have the exponential generating function exp(B), and the sequences 1/(1 - B).
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import count
from math import comb, factorial

from streamgen.counting.multiplicities import Automaton, State, check_states


def block_by_block(
    automaton: Automaton, ways: Callable[[int], int], is_ordered: bool
) -> Iterator[int]:
    """Yield a(1), a(2), … for an automaton that may be given the blocks one by one, in any order.

    For a sequence, a(n) is the sum of C(n, s) b(s) a(n - s), by its last block. For a set it has
    C(n - 1, s - 1), by the block of the element n. Each a(n) is kept apart by states.

    >>> from itertools import islice
    >>> [list(islice(block_by_block(Automaton([]), lambda _: 1, o), 5)) for o in (False, True)]
    [[1, 2, 5, 15, 52], [1, 3, 13, 75, 541]]
    """
    rows: list[dict[State, int]] = [{automaton.start: 1}]
    blocks: list[tuple[int, int, dict[State, State | None], State]] = []
    steps: dict[State, dict[State, State | None]] = {}
    for n in count(1):
        sorts = automaton.sorts(n)
        blocks.append((n, ways(n), steps.setdefault(sorts, {}), sorts))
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
    rows: dict[tuple[State, int], Counter[int]] = {(automaton.start, 0): Counter([0])}
    for size in range(n, 0, -1):
        sorts, made, sets = automaton.sorts(size), ways(size), [1]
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
    total = [0] * (n + 1)
    for (state, blocks), row in rows.items():
        if automaton.accepts(state):
            for used, each in row.items():
                total[used] += each * factorial(blocks)
    return total
