"""The listed models are models, are all different, and are as many as the counter says."""

import random
from dataclasses import replace
from itertools import islice, permutations, product

import pytest

from streamgen.counting.spectrum import iter_terms
from streamgen.errors import InputError
from streamgen.listing import MAX_SIZE, models
from streamgen.logic.axioms import AXIOMS
from streamgen.logic.read.parsing import parse
from streamgen.logic.syntax import arities
from tests.sampling import random_sentence
from tests.sampling_beyond import ORDERS, sentence_with
from tests.worlds import count_among

ROOTED_FOREST = "acyclic(B) & (V x E<=1 y B(x, y))"
ROOTED_TREE = f"{ROOTED_FOREST} & connected(B)"


def renamed(world, to):
    return tuple(
        tuple(sorted(tuple(to[u] for u in at) for at in atoms)) for atoms in world.values()
    )


def check(sentence, n, expected):
    worlds, signature = list(models(sentence, n)), arities(sentence.formula)
    assert len(worlds) == expected, (sentence, n)
    tables = {p: dict.fromkeys(product(range(n), repeat=k), 0) for p, k in signature.items()}
    for place, world in enumerate(worlds):
        assert list(world) == list(signature)
        for name, atoms in world.items():
            assert atoms == tuple(sorted(set(atoms)))
            for at in atoms:
                tables[name][at] |= 1 << place
    assert count_among(sentence, n, expected, tables) == expected, (sentence, n)
    renamings = list(permutations(range(n))) if sentence.is_unlabelled else [range(n)]
    classes = {min(renamed(world, to) for to in renamings) for world in worlds}
    assert len(classes) == expected, (sentence, n)


def check_sizes(sentence, largest, most=300):
    for n, term in enumerate(iter_terms(sentence, largest), 1):
        if term <= most:
            check(sentence, n, term)


@pytest.mark.parametrize("is_unlabelled", [False, True])
def test_random_sentences_of_c2(is_unlabelled):
    rng = random.Random(1)
    for predicates in [{"U": 1, "B": 2}, {"p": 0, "U": 1, "W": 1}, {"B": 2, "C": 2}] * 8:
        sentence = random_sentence(rng, predicates, 3, constraints=rng.randint(0, 1))
        check_sizes(replace(sentence, is_unlabelled=is_unlabelled), 2 if "C" in predicates else 3)


@pytest.mark.parametrize("feature", [*ORDERS, "residues", "sizes", *AXIOMS])
def test_random_sentences_beyond_c2(feature):
    rng = random.Random(feature)
    has_unlabelled = AXIOMS[feature].has_unlabelled if feature in AXIOMS else feature not in ORDERS
    for more in [[], ["unlabelled"] * has_unlabelled] * 2:
        check_sizes(sentence_with(rng, [feature, *more]), 3)


@pytest.mark.parametrize("ending", ["", "; unlabelled"])
@pytest.mark.parametrize(
    "text",
    [
        ROOTED_TREE,
        "acyclic(B) & connected(B) & (V x E<=1 y B(y, x))",
        "function(B) & connected(B)",
        "permutation(B) & graph(B)",
        "permutation(B) & (V x V y B(x, y) -> (U(x) <-> ~U(y)))",
        "tree(B) & (E=1 x Root(x))",
        "graph(B) & (V x E<=2 y B(x, y))",
        "graph(B) & tournament(B)",
        "equivalence(B) & function(B)",
        "equivalence(B) & permutation(C) & (V x V y C(x, y) -> B(x, y))",
        "V x V y x = y",
    ],
)
def test_sentences_with_decisions_or_shapes_of_their_own(text, ending):
    check_sizes(parse(text + ending), 4)


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ("tree(B)", 10),
        ("forest(B) & (V x (E<=1 y B(x, y)) | (E=3 y B(x, y)))", 10),
        (ROOTED_FOREST, 7),
        (f"{ROOTED_TREE} & ~(E x E>=3 y B(y, x))", 9),
        ("function(B)", 7),
        ("function(B) & ~(E x B(x, x)) & (V x E!=2 y B(y, x))", 8),
        ("V x E<=1 y B(x, y)", 6),
        ("permutation(B)", 10),
        ("equivalence(B) & (V x E=1 mod 2 y B(x, y))", 10),
        ("graph(B)", 6),
        ("tournament(B)", 5),
    ],
)
def test_larger_unlabelled_counts(text, n):
    sentence = parse(f"{text}; unlabelled")
    assert sum(1 for _ in models(sentence, n)) == list(iter_terms(sentence, n))[-1]


def test_functions_and_permutations_come_in_lexicographic_order():
    def images(text):
        return [tuple(v for _, v in world["B"]) for world in models(parse(text), 4)]

    assert images("function(B)") == list(product(range(4), repeat=4))
    assert images("permutation(B)") == list(permutations(range(4)))


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ("permutation(B)", MAX_SIZE),
        ("graph(B)", MAX_SIZE),
        ("tree(B) & (V x E<=3 y B(x, y))", 30),
        (ROOTED_TREE, 30),
        ("graph(B); unlabelled", 25),
        ("tree(B); unlabelled", MAX_SIZE),
        ("function(B) & ~(E x B(x, x)); unlabelled", 50),
    ],
)
def test_the_first_models_come_without_the_rest(text, n):
    assert len({world["B"] for world in islice(models(parse(text), n), 25)}) == 25


def test_the_deepest_shape_is_within_the_recursion_limit():
    (path,) = models(parse(f"{ROOTED_TREE} & (V x E<=1 y B(y, x)); unlabelled"), MAX_SIZE)
    assert path == {"B": tuple((u + 1, u) for u in range(MAX_SIZE - 1))}


@pytest.mark.parametrize(
    ("sentence", "n", "reason"),
    [
        (parse("graph(B)"), 0, "size"),
        (parse("graph(B)"), MAX_SIZE + 1, "size"),
        (sentence_with(random.Random(1), ["weights"]), 3, "weights"),
        (parse("E x U(x); given U(ann)"), 3, "named elements"),
        (parse("V x V y LEQ(x, y) & U(x) -> U(y)"), 3, "any order"),
        (replace(parse("bipartite(B)"), is_unlabelled=True), 3, "no method"),
    ],
)
def test_a_refusal_comes_at_the_call(sentence, n, reason):
    with pytest.raises(InputError, match=reason):
        models(sentence, n)
