"""Both ways of removing cells, against equation 1 of the paper summed as it is written."""

import random
from collections import Counter
from itertools import combinations, combinations_with_replacement
from math import factorial, prod

import pytest

from streamgen.counting.arithmetic import EXACT
from streamgen.counting.graph.cells import CellGraph
from streamgen.counting.methods.elimination import series_by_cells
from streamgen.counting.methods.fixed_width import run_kernel
from streamgen.counting.problem import Problem

TERMS = 6


def by_cells(graph, terms):
    return list(series_by_cells(Problem(None, None, graph, terms), EXACT))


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
        upper = [[rng.randint(0, largest) for _ in range(size)] for _ in range(size)]
        edges = tuple(tuple(upper[min(i, j)][max(i, j)] for j in range(size)) for i in range(size))
        weights = [rng.randint(-2, 2) for _ in range(size)]
        graph = CellGraph(tuple((w,) for w in weights), ((),) * size, edges, ())
        expected = [equation_1(weights, edges, n) for n in range(1, TERMS + 1)]
        assert by_cells(graph, TERMS) == expected
        for words in (2, 3, 11):
            assert run_kernel(graph, TERMS, words) == [a % 2 ** (64 * words) for a in expected]


def test_states_that_outgrow_their_room_give_the_same_sum():
    rng = random.Random(0)
    upper = [[rng.randint(1, 9) for _ in range(9)] for _ in range(9)]
    edges = tuple(tuple(upper[min(i, j)][max(i, j)] for j in range(9)) for i in range(9))
    graph = CellGraph(((1,),) * 9, ((),) * 9, edges, ())
    assert run_kernel(graph, 9, 3, room=0) == by_cells(graph, 9)
