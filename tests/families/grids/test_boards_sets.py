"""Sets and colourings in strip graphs, against their textbook definitions on all subsets."""

import random
from collections import Counter
from functools import cache
from itertools import combinations, product

import pytest

from streamgen.automata.frontier import sweep
from streamgen.errors import InputError
from streamgen.families.grids.boards.sets import RULES
from streamgen.reading import read_name


def path(k):
    return k, [(at, at + 1) for at in range(k - 1)]


def cycle(k):
    return k, [(at, (at + 1) % k) for at in range(k)]


def circulant(k, *steps):
    return k, sorted({tuple(sorted((at, (at + d) % k))) for at in range(k) for d in steps})


def times(rows, columns, is_strong=False):
    (k, across), (n, along) = rows, columns
    edges = [(x * k + u, x * k + v) for x in range(n) for u, v in across]
    edges += [(x * k + u, y * k + u) for x, y in along for u in range(k)]
    both = [*across, *((v, u) for u, v in across)]
    return k * n, edges + [(x * k + u, y * k + v) for x, y in along for u, v in both if is_strong]


def with_hub(graph, rim):
    return graph[0] + 1, graph[1] + [(at, graph[0]) for at in rim]


def with_leaves(graph, at):
    return graph[0] + len(at), graph[1] + [(each, graph[0] + k) for k, each in enumerate(at)]


def board(rows, n, attacks):
    cells = list(product(range(n), range(rows)))
    pairs = combinations(enumerate(cells), 2)
    return len(cells), [
        (u, v) for (u, (x, y)), (v, (a, b)) in pairs if attacks(*sorted((abs(x - a), abs(y - b))))
    ]


def crossed_prism(k):
    rims = [(u + side, v + side) for u, v in cycle(k)[1] for side in (0, k)]
    return 2 * k, rims + [(at, k + (at ^ 1)) for at in range(k)]


GRAPHS = [
    ("the path graph P_{2n+1}", 3, path(7)),
    ("the n-cycle graph", 7, cycle(7)),
    ("the n-ladder graph", 4, times(path(2), path(4))),
    ("the n X 3 grid graph", 2, times(path(3), path(2))),
    ("C_4 X P_n", 1, cycle(4)),
    ("K_3 X P_n", 2, times(cycle(3), path(2))),
    ("K_{1,2} X P_n", 2, times(path(3), path(2))),
    ("the n-prism graph", 3, times(path(2), cycle(3))),
    ("the n-Möbius ladder", 3, circulant(6, 1, 3)),
    ("the n-antiprism graph", 3, circulant(6, 1, 2)),
    ("the n-wheel graph", 5, with_hub(cycle(4), range(4))),
    ("the n-gear graph", 3, with_hub(cycle(6), range(0, 6, 2))),
    ("the n-helm graph", 3, with_leaves(with_hub(cycle(3), range(3)), range(3))),
    ("the n-sunlet graph", 4, with_leaves(cycle(4), range(4))),
    ("the n-centipede graph", 4, with_leaves(path(4), range(4))),
    ("the fan graph F_{2,n}", 3, with_hub(with_hub(path(3), range(3)), range(3))),
    ("the 2 X n king graph", 3, times(path(2), path(3), True)),
    ("the 2 X n bishop graph", 4, board(2, 4, lambda a, b: a == b)),
]
LARGER = [
    ("the n-web graph", 3, with_leaves(times(path(2), cycle(3)), [1, 3, 5])),
    ("the 2n-crossed prism graph", 2, crossed_prism(4)),
    ("P_2 X P_2 X P_n", 2, times(cycle(4), path(2))),
    ("C_3 X C_n", 3, times(cycle(3), cycle(3))),
    ("the strong product of P_2 and C_n", 4, times(path(2), cycle(4), True)),
    ("the strong product of C_4 and P_n", 2, times(cycle(4), path(2), True)),
    ("the 3 X n knight graph", 3, board(3, 3, lambda *leap: leap == (1, 2))),
    ("the 3 X n bishop graph", 3, board(3, 3, lambda a, b: a == b)),
    ("the 2 X n camel graph", 5, board(2, 5, lambda *leap: leap == (1, 3))),
    ("the 3 X n zebra graph", 4, board(3, 4, lambda *leap: leap == (2, 3))),
]


def components(vertices, edges):
    parts = {each: {each} for each in vertices}
    for u, v in edges:
        joined = parts[u] | parts[v]
        parts |= dict.fromkeys(joined, joined)
    return len(set(map(frozenset, parts.values())))


def subsets(items):
    return [frozenset(each) for k in range(len(items) + 1) for each in combinations(items, k)]


def maximal(family, items):
    return {s for s in family if not any(s | {each} in family for each in set(items) - s)}


def minimal(family):
    return {s for s in family if not any(s - {each} in family for each in s)}


def vertex_sets(order, edges):
    everyone, found = set(range(order)), {}
    near = [{u + v - at for u, v in edges if at in (u, v)} for at in everyone]
    every = subsets(everyone)

    def seen(s):
        return set().union(*(near[at] for at in s))

    def is_connected(s):
        return components(s, [each for each in edges if s.issuperset(each)]) == 1

    found["independent vertex sets"] = free = {s for s in every if not seen(s) & s}
    found["maximal independent vertex sets"] = maximal(free, everyone)
    found["vertex covers"] = {s for s in every if all(u in s or v in s for u, v in edges)}
    found["dominating sets"] = {s for s in every if seen(s) | s == everyone}
    found["total dominating sets"] = {s for s in every if seen(s) == everyone}
    found |= {f"minimal {name}": minimal(found[name]) for name in list(found)[2:]}
    found["connected dominating sets"] = set(filter(is_connected, found["dominating sets"]))
    found["nonempty connected induced subgraphs"] = set(filter(is_connected, every))
    found["irredundant sets"] = {
        s for s in every if all(seen(s - {at}) | s - {at} != seen(s) | s for at in s)
    }
    return found


def edge_sets(order, edges):
    degrees = {s: Counter(at for edge in s for at in edge) for s in subsets(edges)}
    pieces = {s: components(range(order), s) for s in degrees}

    def with_degrees(*allowed):
        return {s for s, own in degrees.items() if all(own[at] in allowed for at in range(order))}

    connected = {s for s in degrees if pieces[s] == 1}
    forests = {s for s in degrees if pieces[s] + len(s) == order}
    matchings, covers = with_degrees(0, 1), with_degrees(*range(1, order))
    return {
        "matchings": matchings,
        "maximal matchings": maximal(matchings, edges),
        "perfect matchings": with_degrees(1),
        "edge covers": covers,
        "minimal edge covers": minimal(covers),
        "2-factors": with_degrees(2),
        "undirected Hamiltonian cycles": with_degrees(2) & connected,
        "undirected Hamiltonian paths": with_degrees(1, 2) & connected & forests,
        "spanning trees": connected & forests,
        "spanning trees with degrees 1 and 3": with_degrees(1, 3) & connected & forests,
        "spanning forests": forests,
        "connected spanning subgraphs": connected,
    }


@cache
def all_sets(place):
    graph = GRAPHS[place][2]
    return vertex_sets(*graph) | edge_sets(*graph)


def term(name, n):
    return list(read_name(name).terms(n))[-1]


@pytest.mark.parametrize("sets", RULES)
def test_each_kind_of_set_is_counted_by_its_definition(sets):
    chance = random.Random(sets)
    for place in chance.sample(range(len(GRAPHS)), 4):
        graph, n, _ = GRAPHS[place]
        assert term(f"{sets} in {graph}", n) == len(all_sets(place)[sets]), graph


@pytest.mark.parametrize(("graph", "n", "plain"), GRAPHS + LARGER)
def test_each_graph_has_its_independent_sets_of_each_size_and_reads_back(graph, n, plain):
    order, edges = plain
    free = [s for s in subsets(range(order)) if not any(u in s and v in s for u, v in edges)]
    read = read_name(f"independent sets in {graph}")
    assert Counter(map(len, read.listing(n))) == Counter(map(len, free))
    assert read_name(read.name).name == read.name


def test_sizes_and_extremes_are_counted_and_listed():
    chance = random.Random(3)
    for _ in range(25):
        place, sets = chance.randrange(len(GRAPHS) - 1), chance.choice(list(RULES))
        graph, n, _ = GRAPHS[place]
        sizes = list(map(len, all_sets(place)[sets]))
        words, wanted = chance.choice(
            [
                (f"maximum {sets}", [max(sizes, default=0)]),
                (f"minimum {sets}", [min(sizes, default=0)]),
                (f"{sets} of size 3", [3]),
                (f"{sets} of size at most n", range(n + 1)),
                (f"{sets} of size at least n+1", range(n + 1, 99)),
                (f"{sets} of odd size", range(1, 99, 2)),
            ]
        )
        read = read_name(f"{words} in {graph}")
        expected = sorted(each for each in sizes if each in wanted)
        assert list(read.terms(n))[-1] == len(expected), read.name
        assert sorted(map(len, read.listing(n))) == expected
        assert read_name(read.name).name == read.name


@pytest.mark.parametrize("sets", ["minimal dominating sets", "maximal matchings"])
def test_the_listed_sets_are_numbered_column_by_column(sets):
    def numbered(each):
        return each + 1 if isinstance(each, int) else tuple(sorted(at + 1 for at in each))

    for place in 2, 7, 10:
        graph, n, _ = GRAPHS[place]
        expected = [tuple(sorted(map(numbered, each))) for each in all_sets(place)[sets]]
        assert sorted(read_name(f"{sets} in {graph}").listing(n)) == sorted(expected)


@pytest.mark.parametrize(("colours", "place"), [(2, 2), (3, 7), (3, 8), (4, 10), (3, 11), (4, 16)])
def test_the_colourings_are_the_proper_ones(colours, place):
    graph, n, (order, edges) = GRAPHS[place]
    every = product(range(colours), repeat=order)
    proper = sum(all(each[u] != each[v] for u, v in edges) for each in every)
    assert term(f"proper colorings of {graph} with {colours} colors", n) == proper > 0


def test_a_short_ring_has_loops_and_parallel_edges_and_says_so():
    read = read_name("matchings in the n-cycle graph")
    assert list(read.terms(4)) == [1, 3, 4, 7] and "up to n = 2" in read.warnings[0]
    assert sorted(map(read.notation, read.listing(2))) == ["{1-2'}", "{1-2}", "{}"]
    assert not read_name("matchings in C_{n+2}").warnings
    assert term("dominating sets in the n-wheel graph", 1) == 1


@pytest.mark.parametrize(
    ("name", "terms", "a0"),
    [
        ("independent sets in the 2 X n grid graph", [3, 7, 17, 41, 99], 1),
        ("perfect matchings (or domino tilings) in graph P_{3} X P_{2n}", [3, 11, 41], 1),
        ("ways to place 2n nonattacking kings on a 4 X 2n chessboard", [12, 79, 408], 1),
        ("ways to place 2 non-attacking wazirs on a 1 X n board", [0, 0, 1, 3, 6], 0),
        ("independent vertex sets and vertex covers in the path graph P_{n+2}", [5, 8, 13], 3),
        ("spanning trees in the ladder graph P_2 X P_n", [1, 4, 15, 56], None),
        ("matchings in the prism graph with 2n+4 nodes", [32, 108], 12),
        ("maximal matchings in the ladder graph", [1, 2, 5, 11], 1),
        ("spanning trees in the wheel graph", [1, 1, 5, 16], None),
        ("matchings with 2 edges in the ladder with n rungs", [0, 2, 11, 29], 0),
        ("largest independent sets in a cycle of length n+2", [3, 2, 5, 2], 2),
        ("dominating sets in the n by n king's graph", [1, 15, 417], 1),
        ("matchings in P_{n+1} X P_{n+1}", [7, 131], 1),
        ("ways to place n nonattacking bishops on an n X n board", [1, 4, 26, 260], 1),
    ],
)
def test_the_usual_names(name, terms, a0):
    read = read_name(name)
    assert (list(read.terms(len(terms))), read.a0, read.family_name) == (terms, a0, "grids")
    assert read_name(read.name).name == read.name and len(set(read.listing(2))) == terms[1]


def test_a_square_board_has_no_recurrence_and_is_drawn_at_its_own_size():
    read = read_name("ways to place 2 nonattacking kings on an n X n board")
    pictures = [read.draw(each) for each in read.objects(3)]
    assert len(pictures) == 16 and not read.recurrence_bound
    assert Counter(shape[0] for shape in pictures[0].shapes) == {"cell": 9, "node": 2}


def test_far_too_wide_a_board_is_refused_without_exploring_it(monkeypatch):
    widths, explored = [], sweep._explored

    def watched(machine, room):
        widths.append(len(machine.steps))
        return explored(machine, room)

    monkeypatch.setattr(sweep, "_explored", watched)
    with pytest.raises(InputError, match="too wide"):
        list(read_name("dominating sets in the 20 X n grid graph").terms(1))
    assert max(widths) < 10


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("matchings in the n X 2n grid graph", "only one side"),
        ("matchings in the 3 X 4 grid graph", "write n for one side"),
        ("matchings in the 30 X n grid graph", "from 1 to 24"),
        ("matchings in K_n X P_2", "complete graph"),
        ("matchings in C_2 X P_n", "no simple graph"),
        ("matchings in the 3 X n cylinder graph", "which side"),
        ("matchings in the ladder graph P_3 X P_n", "two different graphs"),
        ("matchings in the grid graph C_3 X P_n", "no grid graph"),
        ("matchings in C_n X C_n", "only one side"),
        ("matchings in the (n-1) X (n-1) grid graph", "at least 1"),
        ("independent sets with 2 edges in P_n", "number of vertices"),
        ("matchings in a path of length n", "by its vertices"),
        ("matchings", "graph is missing"),
        ("ways to place nonattacking bishops on a 9 X n board", "at most 8 rows"),
        ("matchings in the prism graph with n nodes", "of the form 2n"),
        ("matchings in P_{n-2}", "at least 0"),
        ("matchings in P_n with 3 colors", "no colors"),
        ("matchings and edge covers in P_n", "two kinds"),
        ("maximum independent sets and maximum vertex covers in P_n", "two kinds"),
        ("maximum matchings of size 3 in P_n", "already give"),
        ("proper colorings of P_n", "number of colors"),
        ("matchings in P_n up to isomorphism", "unlabeled"),
    ],
)
def test_what_cannot_be_counted_is_refused_with_its_reason(name, reason):
    with pytest.raises(InputError, match=reason):
        read_name(name)
