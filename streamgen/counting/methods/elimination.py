"""The method "removing cells": a cell graph without degree requirements, for all n in one pass.

The value sums over the number k of elements in each cell. Once k is fixed for cell i, the rest is
the same problem without i, and with each weight w_j multiplied by r_ij^k. Cells that differed only
towards i then merge, and so do states with equal weights. Graphs without isolated vertices:

>>> list(series_by_cells(Problem.example("graph(B) & (V x E y B(x, y))", 5)))
[0, 1, 4, 41, 768]
"""

from collections.abc import Iterator
from math import comb
from operator import mul
from typing import TypeAlias

from gmpy2 import mpz

from streamgen.counting.compile.weighting import EXACT
from streamgen.counting.graph.cells import CellGraph, marked_choices
from streamgen.counting.methods import planner
from streamgen.counting.problem import Problem

_State: TypeAlias = tuple[int, int, tuple[int, ...]]
"""A number of elements, their weight, and the weights with which they leave the cells."""


def _starts(graph: CellGraph, terms: int, mask: int) -> list[_State]:
    """List the ways to place the marked elements, which come before all others."""
    found = []
    for chosen, value in marked_choices(graph, terms).items():
        factors = [1] * len(graph.edges)
        for cell in chosen:
            value = value * factors[cell] & mask
            factors = [f * r & mask for f, r in zip(factors, graph.edges[cell], strict=True)]
        weights = tuple([w[0] * f for w, f in zip(graph.weights, factors, strict=True)])
        found.append((len(chosen), value, weights))
    return found


def series_by_cells(problem: Problem) -> Iterator[int]:
    graph, terms, mask = problem.graph, problem.terms, problem.arithmetic.mask
    steps = planner.plan_steps(graph.edges)
    placed = _starts(graph, terms, mask)
    # For each step, the states that are filling its cell, with the number of elements in it.
    filling: list[list[_State]] = [[] for _ in steps]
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
            if problem.arithmetic != EXACT:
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
