"""The method "class sizes": a cell graph with constraints on the sizes of unary predicates.

Each element adds its cell's score to the constrained sums. Cells are removed one at a time, as in
`elimination`, and a state also holds the sums so far. Only those numbers of elements are tried
from which every constraint can still be met. The cells of one sum go together, after which it is
forgotten, so a multinomial coefficient takes one state for each class. A mark is one more sum.

>>> list(series_by_class_sizes(Problem.example("E=2 x U(x)", 6)))
[0, 1, 3, 6, 10, 15]
"""

from collections.abc import Iterable, Iterator, Sequence
from operator import add
from typing import NamedTuple, TypeAlias

from gmpy2 import bincoef, mpz

from streamgen.counting.compile.weighting import EXACT, Arithmetic, range_of
from streamgen.counting.graph.cells import CellGraph
from streamgen.counting.methods import planner
from streamgen.counting.problem import Problem

Score: TypeAlias = tuple[int, ...]
_Range: TypeAlias = tuple[int | None, int]
_States: TypeAlias = dict[tuple[int, ...], dict[tuple[int, ...], int]]
"""Values by the weights of the cells that are left, then by the number of elements and the sums."""


class _Step(NamedTuple):
    """Remove the first cell, whose edges are `row`; cell j + 1 becomes `into[j]` of the rest."""

    score: Score
    row: list[int]
    into: list[int]
    least: Score
    most: Score
    """What one more element can add to each sum afterwards."""


def series_by_class_sizes(problem: Problem) -> Iterator[int]:
    graph, terms, constraints = problem.graph, problem.terms, problem.constraints
    scores = problem.scores or [()] * len(graph.weights)
    marks = range(len(graph.mark_counts))
    cells = [
        (i, (*scores[i], *(carried >> mark & 1 for mark in marks)), weight)
        for i, weights in enumerate(graph.weights)
        for carried, weight in enumerate(weights)
        if weight
    ]
    weights, steps = _plan(graph, cells)
    is_fixed = not any(any(constraint.bound[1:]) for constraint in constraints)
    passes = [range(1, terms + 1)] if is_fixed else [range(n, n + 1) for n in range(1, terms + 1)]
    for sizes in passes:
        ranges = [range_of(constraint, sizes[0]) for constraint in constraints]
        ranges += [(count, count) for count in graph.mark_counts]
        # A sum that no cell adds to is 0, and no step looks at it.
        is_possible = all(
            any(step.score[s] for step in steps) or (low or 0) <= 0 <= high
            for s, (low, high) in enumerate(ranges)
        )
        states: _States = {weights: {(0,) * (1 + len(ranges)): mpz(is_possible)}}
        for step in steps:
            states = _remove(step, states, ranges, sizes, problem.arithmetic)
        totals = states.get((), {})
        yield from (int(totals.get((n,) + (0,) * len(ranges), 0)) for n in sizes)


def _plan(
    graph: CellGraph, cells: list[tuple[int, Score, int]]
) -> tuple[tuple[int, ...], list[_Step]]:
    """Give the cells' first weights, and the steps, after each of which equal cells merge."""
    edges = graph.edges
    # Those of the first sum come first, and those of none last, in the order that merges most.
    rank = _ranks(edges, sorted({i for i, score, _ in cells if not any(score)}))
    cells.sort(key=lambda cell: ([not s for s in cell[1]], rank.get(cell[0], 0)))
    left, into = _merge(edges, [(i, score) for i, score, _ in cells])
    weights = _gather([weight for _, _, weight in cells], into, EXACT.mask)
    steps = []
    while left:
        (pivot, score), rest = left[0], left[1:]
        row = [edges[pivot][i] for i, _ in left]
        left, into = _merge(edges, rest)
        later = [(0,) * len(score), *(each for _, each in left)]
        columns = list(zip(*later, strict=True))
        steps.append(_Step(score, row, into, tuple(map(min, columns)), tuple(map(max, columns))))
    return weights, steps


def _ranks(edges: Sequence[Sequence[int]], cells: list[int]) -> dict[int, int]:
    """Give the step at which `elimination` would remove each of these cells."""
    indices = {cell: index for index, cell in enumerate(cells)}
    ranks: dict[int, int] = {}
    among = [[edges[i][j] for j in cells] for i in cells]
    for rank, (pivot, _, into, _) in enumerate(planner.plan_steps(among)):
        ranks |= {cell: rank for cell, index in indices.items() if index == pivot}
        indices = {cell: into[index] for cell, index in indices.items() if index != pivot}
    return ranks


def _merge(
    edges: Sequence[Sequence[int]], cells: list[tuple[int, Score]]
) -> tuple[list[tuple[int, Score]], list[int]]:
    """Keep the first cell with each row and score, and give each cell's index among those kept."""
    others = sorted({i for i, _ in cells})
    rows = {i: tuple([edges[i][j] for j in others]) for i in others}
    first: dict[object, tuple[int, tuple[int, Score]]] = {}
    into = [first.setdefault((rows[i], s), (len(first), (i, s)))[0] for i, s in cells]
    return [cell for _, cell in first.values()], into


def _gather(weights: Iterable[int], into: list[int], mask: int) -> tuple[int, ...]:
    merged = [0] * (max(into, default=-1) + 1)
    for index, weight in zip(into, weights, strict=True):
        merged[index] += weight
    return tuple([mpz(weight) & mask for weight in merged])


def _remove(
    step: _Step, states: _States, ranges: list[_Range], sizes: range, arithmetic: Arithmetic
) -> _States:
    mask, modulus = arithmetic.mask, arithmetic.modulus
    is_open = (True, *(bool(a or b) for a, b in zip(step.least, step.most, strict=True)))
    following: _States = {}
    for (weight, *rest), sums in states.items():
        moves: dict[int, tuple[int, Score, dict[tuple[int, ...], int]]] = {}
        for state, value in sums.items():
            for k in _sizes_of_cell(step, state, ranges, sizes):
                if k not in moves:
                    own, *factors = (mpz(edge) for edge in step.row)
                    factor = pow(mpz(weight), k, modulus) * pow(own, k * (k - 1) // 2, modulus)
                    grown = (w * pow(r, k, modulus) for w, r in zip(rest, factors, strict=True))
                    target = following.setdefault(_gather(grown, step.into, mask), {})
                    moves[k] = factor, tuple([k * s for s in (1, *step.score)]), target
                factor, shift, target = moves[k]
                if not factor:
                    break
                key = tuple(map(int.__mul__, map(add, state, shift), is_open))
                target[key] = target.get(key, 0) + value * factor * bincoef(key[0], k) & mask
    return following


def _sizes_of_cell(
    step: _Step, state: tuple[int, ...], ranges: list[_Range], sizes: range
) -> range:
    """Give the sizes of the step's cell after which every constraint can still be met."""
    room = sizes[-1] - state[0]
    first, last = 0 if step.into else max(0, sizes[0] - state[0]), room
    for total, (low, high), score, least, most in zip(
        state[1:], ranges, step.score, step.least, step.most, strict=True
    ):
        if not (score or least or most):
            continue
        # Each is a·k ≤ b, with the other elements at their least, or at their most.
        inequalities = [(score - least, high - total - room * least)]
        if low is not None:
            inequalities.append((most - score, total + room * most - low))
        for a, b in inequalities:
            if a > 0:
                last = min(last, b // a)
            elif a < 0:
                first = max(first, -(b // -a))
            elif b < 0:
                return range(0)
    return range(first, last + 1)
