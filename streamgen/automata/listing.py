"""The words of one length that an automaton accepts, in order, without trying any others."""

from array import array
from collections.abc import Iterator

from streamgen.automata.machines import Automaton
from streamgen.automata.transfer import Balance


def list_words(
    automaton: Automaton, balance: Balance, length: int, up_to_rotation: bool = False
) -> Iterator[tuple[int, ...]]:
    """Yield the balanced words. `up_to_rotation` keeps those that are the least of their rotations.

    A start of such a word repeats its longest Lyndon prefix, whose length is its `period`
    (Fredricksen, Kessler and Maiorana).

    >>> anything = array("i", (1, 0, 0)).tobytes()
    >>> list(list_words(anything, Balance((1, -1)), 4, up_to_rotation=True))
    [(0, 0, 1, 1), (0, 1, 0, 1)]
    """
    letters, cells = len(balance.weights), array("i", automaton)
    rows = [cells[at : at + letters + 1] for at in range(0, len(cells), letters + 1)]
    lightest = min(balance.weights)
    steps = [weight - lightest for weight in balance.weights]
    # For each number of letters left and each state, the sums of steps that lead on to acceptance.
    sums = [[row[0] for row in rows]]
    for _ in range(length):
        sums.append([_union(sums[-1], row[1:], steps) for row in rows])
    least = max(balance.least - length * lightest, 0)
    most = length * max(steps) if balance.most is None else balance.most - length * lightest
    wanted = (1 << max(most + 1, 0)) - 1 >> least << least
    stack: list[tuple[tuple[int, ...], int, int, int]] = [((), 0, wanted, 1)]
    while stack:
        word, state, wanted, period = stack.pop()
        if len(word) == length:
            yield from [word] * (not up_to_rotation or length % period == 0)
            continue
        first = word[-period] if up_to_rotation and word else 0
        for letter in reversed(range(first, letters)):
            to, left = rows[state][1 + letter], wanted >> steps[letter]
            if sums[length - len(word) - 1][to] & left:
                stack.append(
                    ((*word, letter), to, left, period if letter == first else len(word) + 1)
                )


def _union(sums: list[int], targets: "array[int]", steps: list[int]) -> int:
    found = 0
    for to, step in zip(targets, steps, strict=True):
        found |= sums[to] << step
    return found
