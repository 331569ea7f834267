import random

from streamgen import parse
from streamgen.counting.graph.cells import CellGraph
from streamgen.counting.graph.keys import graph_key, sentence_key
from streamgen.counting.spectrum import iter_clause_terms
from streamgen.logic.clauses import predicates_of
from streamgen.logic.clauses.clausal import to_clauses
from tests.sampling import random_clauses


def key(text):
    clauses = to_clauses(parse(text))
    return sentence_key(predicates_of(clauses), clauses)


def cycles(*lengths, order=None):
    """Every cell looks alike, so only nauty can order them."""
    following, start = [], 0
    for length in lengths:
        following += [start + (i + 1) % length for i in range(length)]
        start += length
    order = order or range(start)
    edges = tuple(tuple(1 + (following[i] == j or following[j] == i) for j in order) for i in order)
    return CellGraph(((1,),) * start, ((),) * start, edges, ())


def test_keys_ignore_the_order_of_cells_and_nothing_else():
    rng = random.Random(0)
    shapes = [(9,), (3, 6), (4, 5), (3, 3, 3)]
    for shape in shapes:
        keys = {graph_key(cycles(*shape, order=rng.sample(range(9), 9))) for _ in range(20)}
        assert keys == {graph_key(cycles(*shape))}
    assert len({graph_key(cycles(*shape)) for shape in shapes}) == len(shapes)


def test_equal_keys_mean_equal_spectra():
    rng = random.Random(1)
    first, repeats = {}, 0
    for clauses in sorted({random_clauses(rng, 2, max_k=2, longest=2) for _ in range(1500)}):
        terms = list(iter_clause_terms(clauses, 4))
        known = sentence_key(predicates_of(clauses), clauses)
        repeats += known in first
        assert first.setdefault(known, terms) == terms, clauses
    assert repeats > 200


def test_keys_see_through_renamed_variables_and_keep_constraints():
    assert key("(E=1 x U(x)) & (E=2 x ~U(x))") == key("(E=2 x ~U(x)) & (E=1 x U(x))")
    assert key("(E=1 x U(x))") != key("(E=2 x U(x))")
    assert key("(V x E=1 y B(x, y))") != key("(V x E=2 y B(x, y))")


def test_stored_keys_do_not_drift():
    assert key("(V x E y B(x, y)) & (V x E y B(y, x))").hex() == "72d6a321cf90ee108f7001760530a6e9"
    assert (
        key("(V x E=1 y B(x, y)) & (E=1 x U(x) | B(x, x))").hex()
        == "a5383c0b4985534f9242ceaa6a28f9e9"
    )
