"""The series of a cell graph without needs, for all n in one pass, by removing one cell at a time.

Equation 1 of the paper sums over the number k of elements in each cell. Once k is fixed for cell
i, the rest is the same problem without i and with each weight w_j multiplied by r_ij^k. Cells that
differed only towards i are then twins and merge, and equal vectors of weights share their future.
"""

from collections.abc import Iterator, Sequence
from math import comb
from operator import mul
from typing import NamedTuple, TypeAlias

from gmpy2 import mpz

from streamgen.counting.arithmetic import EXACT, Arithmetic
from streamgen.counting.graph.cells import CellGraph, marked_choices
from streamgen.counting.methods import planner
from streamgen.counting.problem import Problem

Start: TypeAlias = tuple[int, int, tuple[int, ...]]
"""Elements already placed, their weight, and the weights that they leave the cells with."""


class Step(NamedTuple):
    """Remove cell `pivot`, whose edges are `row`; cell j becomes `into[j]` of the `left` cells."""

    pivot: int
    row: list[int]
    into: list[int]
    left: int


def plan_steps(edges: Sequence[Sequence[int]]) -> list[Step]:
    return list(map(Step._make, planner.plan_steps(edges)))


def starts(graph: CellGraph, terms: int, mask: int) -> list[Start]:
    """Place the elements that carry tags, in every way."""
    found = []
    for chosen, value in marked_choices(graph, terms).items():
        factors = [1] * len(graph.edges)
        for cell in chosen:
            value = value * factors[cell] & mask
            factors = [f * r & mask for f, r in zip(factors, graph.edges[cell], strict=True)]
        weights = tuple([w[0] * f for w, f in zip(graph.weights, factors, strict=True)])
        found.append((len(chosen), value, weights))
    return found


def series_by_cells(problem: Problem, arithmetic: Arithmetic) -> Iterator[int]:
    graph, terms, mask = problem.graph, problem.terms, arithmetic.mask
    steps = plan_steps(graph.edges)
    placed = starts(graph, terms, mask)
    # For each step, the states that are filling its cell: (elements in it, value, weights).
    filling: list[list[tuple[int, int, tuple[int, ...]]]] = [[] for _ in steps]
    for n in range(terms + 1):
        states: dict[tuple[int, ...], int] = {}
        for size, value, weights in placed:
            if size == n:
                states[weights] = states.get(weights, 0) + mpz(value)
        ways = [mpz(comb(n, k)) for k in range(n + 1)]
        for level, (pivot, row, into, left) in enumerate(steps):
            grown = [
                (k + 1, value * weights[pivot], tuple(map(mul, weights, row)))
                for k, value, weights in filling[level]
                if weights[pivot]
            ]
            if arithmetic != EXACT:
                grown = [(k, v & mask, tuple([mpz(w) & mask for w in ws])) for k, v, ws in grown]
            grown += [(0, value, weights) for weights, value in states.items() if value]
            filling[level] = grown
            states = {}
            for k, value, weights in grown:
                merged = [0] * (left + 1)
                if n < terms:
                    for j, weight in zip(into, weights, strict=True):
                        merged[j] += weight
                key = tuple(merged[:left])
                states[key] = states.get(key, 0) + value * ways[k]
        if n:
            yield int(sum(states.values()))
