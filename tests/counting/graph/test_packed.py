"""The compiled graphs and keys, against their plain twins."""

import random
from collections import Counter

import pytest

from streamgen import parse, spectrum
from streamgen.counting.compile.clauses import clause_vocabulary, compile_clauses
from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.graph import keys, labelling
from streamgen.counting.graph.cells import build_graph
from streamgen.counting.graph.packed import packed_graphs, unpack_graph
from streamgen.counting.mined import clause_terms, plain_clause_terms
from streamgen.logic.clauses import format_clauses, make_clause, predicates_of
from streamgen.logic.clauses.clausal import to_clauses
from tests.sampling import all_prefixes, random_clause

PREFIXES = all_prefixes(2) + [(1, 1), (1, 2), (1, 3), (1, 4), (2, 1)] * 3


def sentences(seed, count, unary, binary):
    rng = random.Random(seed)
    for _ in range(count):
        prefixes = rng.choices(PREFIXES, k=rng.randint(1, 4))
        yield tuple(random_clause(rng, each, unary, binary, 2 + binary) for each in prefixes)


@pytest.mark.parametrize(("unary", "binary"), [(1, 1), (0, 1), (2, 0), (3, 1)])
def test_graphs_and_keys_are_the_same(unary, binary):
    met = Counter()
    for clauses in sentences(unary, 60 if unary == 3 else 400, unary, binary):
        predicates = predicates_of(clauses)
        if (packed := packed_graphs(predicates, clauses)) is None:
            continue
        vocabulary, summands = clause_vocabulary(predicates), compile_clauses(predicates, clauses)
        plain = ((build_graph(vocabulary, summand), c) for summand, c in summands.items())
        expected = collect((graph, c) for graph, c in plain if graph.weights)
        assert collect((unpack_graph(g), c) for g, c in packed) == expected, format_clauses(clauses)
        assert keys.sentence_key(predicates, clauses) == keys.plain_sentence_key(
            predicates, clauses
        )
        met.update(("marks", len(graph.mark_counts)) for graph in expected)
        met.update(("degrees", max(map(len, graph.degrees))) for graph in expected)
    assert met["marks", 2] and met["marks", 0] and (met["degrees", 2] or not binary)


@pytest.mark.parametrize("prefix", all_prefixes(2))
def test_keys_are_the_same_if_a_variable_is_unused(prefix):
    """The rule of idle parts makes such clauses, and a seed may have them."""
    [other] = to_clauses(parse("V x V y B0(x, y) | U0(x)"))
    for body in ([0], [0, 9], [2], [3, 10])[: 4 if prefix[1] else 2]:
        clauses = other, make_clause(*prefix, body)
        assert keys.sentence_key(3, clauses) == keys.plain_sentence_key(3, clauses), body


def test_a_sum_is_written_as_python_writes_it():
    """The graphs here are their own keys, with every byte and each choice of quotes."""
    strings = [bytes((byte,)) for byte in range(256)] + [b"'\"", b"a'\\"]
    sums = [[(each, -12), (b"z" * 16, 1)] for each in strings]
    for pairs in [[], [(b"a", 1)], [(b"a", 1), (b"a", -1)], *sums]:
        assert labelling.key_of_sum(pairs, bytes) == keys.digest(sorted(collect(pairs).items()))


def test_terms_are_the_same():
    for clauses in sentences(7, 200, 1, 1):
        assert clause_terms(clauses, 4) == plain_clause_terms(clauses, 4), format_clauses(clauses)


@pytest.mark.parametrize(
    "text",
    [
        "V x E y B0(x, y) | B1(y, x)",
        "V x U0(x) | U1(x) | U2(x) | U3(x) | U4(x)",
        "(V x E=1 y B0(x, y)) & (V x E=1 y B0(y, x)) & (V x E=1 y U0(y) | B0(x, y))",
        " & ".join(f"(E=1 x U{i}(x))" for i in range(4)),
        " & ".join(
            f"(V x E y B0(x, y) | U{i}(y)) & (V x E y B0(y, x) | U{i}(y))" for i in range(3)
        ),
    ],
)
def test_what_is_too_large_goes_the_plain_way(text):
    clauses = to_clauses(parse(text))
    assert packed_graphs(predicates_of(clauses), clauses) is None
    assert clause_terms(clauses, 2) == spectrum(text, 2)
