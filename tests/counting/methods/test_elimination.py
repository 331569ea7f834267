"""Both ways of removing cells, against equation 1 of the paper summed as it is written."""

import random
from collections import Counter
from itertools import combinations, combinations_with_replacement
from math import factorial, prod

import pytest

from streamgen import parse
from streamgen.counting.compile.clauses import clause_vocabulary, compile_clauses
from streamgen.counting.graph.cells import CellGraph, build_graph
from streamgen.counting.methods.crowds import series_by_crowds
from streamgen.counting.methods.elimination import series_by_cells
from streamgen.counting.methods.fixed_width import run_kernel
from streamgen.counting.problem import Problem
from streamgen.logic.clauses import predicates_of
from streamgen.logic.clauses.clausal import to_clauses
from tests.sampling import random_clauses

TERMS = 6


def by_cells(graph, terms):
    return list(series_by_cells(Problem(None, None, graph, terms)))


def equation_1(weights, edges, n):
    return sum(
        factorial(n)
        // prod(map(factorial, Counter(cells).values()))
        * prod(weights[i] for i in cells)
        * prod(edges[i][j] for i, j in combinations(cells, 2))
        for cells in combinations_with_replacement(range(len(weights)), n)
    )


@pytest.mark.parametrize("largest", [1, 4, 2**40])
def test_random_graphs(largest):
    rng = random.Random(largest)
    for _ in range(40):
        size = rng.randint(0, 6)
        edges = symmetric(rng, size, lambda: rng.randint(0, largest))
        weights = [rng.randint(-2, 2) for _ in range(size)]
        graph = CellGraph(tuple((w,) for w in weights), ((),) * size, edges, ())
        expected = [equation_1(weights, edges, n) for n in range(1, TERMS + 1)]
        assert by_cells(graph, TERMS) == expected
        for words in (2, 3, 11):
            assert run_kernel(graph, TERMS, 64 * words) == [a % 2 ** (64 * words) for a in expected]


def test_states_that_outgrow_their_room_give_the_same_sum():
    rng = random.Random(0)
    edges = symmetric(rng, 9, lambda: rng.randint(1, 9))
    graph = CellGraph(((1,),) * 9, ((),) * 9, edges, ())
    assert run_kernel(graph, 9, 192, room=0) == by_cells(graph, 9)


def symmetric(rng, size, edge):
    upper = [[edge() for _ in range(size)] for _ in range(size)]
    return tuple(tuple(upper[min(i, j)][max(i, j)] for j in range(size)) for i in range(size))


@pytest.mark.parametrize(("terms", "size"), [(1, 4), (2, 4), (3, 5), (10, 5), (33, 3), (70, 2)])
def test_marks_and_signs_at_every_width(terms, size):
    rng = random.Random(terms)
    for counts in [(), (1,), (2,), (1, 2)] * 2:
        weights = [tuple(rng.randint(-3, 3) for _ in range(1 << len(counts))) for _ in range(size)]
        edges = symmetric(rng, size, lambda: rng.randint(0, 4))
        graph = CellGraph(tuple(weights), ((),) * size, edges, counts)
        expected = by_cells(graph, terms)
        for bits in (128, 192, 64 * (terms * terms // 64 + 4)):
            assert run_kernel(graph, terms, bits) == [a % 2**bits for a in expected]


@pytest.mark.parametrize(
    ("k", "other", "terms"), [(1, 1, 16), (2, 0, 10), (1, 2, 7), (2, 2, 7), (3, 0, 6)]
)
def test_degrees_agree_with_crowds(k, other, terms):
    rng, met = random.Random(k + other), 0
    while met < 8:
        degrees = f"({rng.choice(['V', 'E', 'E=1'])} x E={k} y B0(x, y))"
        degrees += f" & (V x E={other} y {rng.choice('~ ')}B0(y, x))" * bool(other)
        clauses = to_clauses(parse(degrees)) + random_clauses(rng, most=1, max_k=0, longest=2)
        vocabulary = clause_vocabulary(predicates := predicates_of(clauses))
        for summand in compile_clauses(predicates, clauses):
            if any((graph := build_graph(vocabulary, summand)).degrees):
                expected = list(series_by_crowds(Problem(None, None, graph, terms)))
                assert run_kernel(graph, terms, vocabulary.atoms(terms) + 1) == expected
                met += any(expected)
