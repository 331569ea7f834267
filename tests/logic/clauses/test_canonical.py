import random

import pytest

from streamgen import parse
from streamgen.counting.mined import clause_terms
from streamgen.logic.clauses import (
    B_XY,
    B_YX,
    encode,
    literals_of,
    make_clause,
    make_literal,
    prefix_of,
    shape_of,
)
from streamgen.logic.clauses.canonical import (
    Symmetries,
    canonical,
    extension_test,
    is_canonical,
    swap_variables,
)
from streamgen.logic.clauses.clausal import to_clauses
from tests.catalogues import relation
from tests.sampling import random_clauses

ALL = Symmetries()


def read(text):
    return to_clauses(parse(text))


def disguise(rng, clauses, predicates):
    names = [rng.sample(range(predicates), predicates) for _ in "UB"]
    signs = [[rng.random() < 0.5 for _ in range(predicates)] for _ in "UB"]
    flips = [rng.random() < 0.5 for _ in range(predicates)]

    def change(literal):
        index, shape = literal // 12, shape_of(literal)
        binary = shape >= B_XY
        if shape in (B_XY, B_YX) and flips[index]:
            shape = B_XY + B_YX - shape
        return make_literal(names[binary][index], shape, bool(literal & 1) ^ signs[binary][index])

    changed = []
    for clause in rng.sample(clauses, len(clauses)):
        literals = map(change, literals_of(clause))
        if prefix_of(clause) in ((1, 1), (2, 2)) and rng.random() < 0.5:
            literals = map(swap_variables, literals)
        changed.append(make_clause(*prefix_of(clause), literals))
    return tuple(changed)


@pytest.mark.parametrize("predicates", [1, 2, 3])
def test_disguises_share_a_form_whose_prefixes_are_canonical(predicates):
    rng = random.Random(predicates)
    for _ in range(150):
        clauses = random_clauses(rng, 4, unary=predicates, binary=predicates)
        form = canonical(clauses, ALL)
        assert canonical(disguise(rng, clauses, predicates), ALL) == form
        assert all(is_canonical(form[: i + 1], ALL) for i in range(len(form)))
        assert relation(encode(form)).clauses == form


def test_the_canonical_form_keeps_the_spectrum():
    rng = random.Random(0)
    for _ in range(200):
        clauses = random_clauses(rng, 2, max_k=2, unary=2, binary=2)
        assert clause_terms(canonical(clauses, ALL), 3) == clause_terms(clauses, 3)


def test_variables_do_not_swap_under_equal_counting_quantifiers():
    one, other = read("(E=1 x E=1 y B(x, y) | U(x))"), read("(E=1 x E=1 y B(y, x) | U(y))")
    assert clause_terms(one, 3) == [3, 24, 1521]
    assert clause_terms(other, 3) == [3, 24, 873]
    assert canonical(one, ALL) != canonical(other, ALL)


def test_a_seed_allows_only_its_own_symmetries():
    out, into = read("(V x E y B0(x, y))"), read("(V x E y B0(y, x))")
    loopless, functions = read("(V x ~B0(x, x))"), read("(V x E=1 y B0(x, y))")
    assert canonical(out, ALL, loopless) == canonical(into, ALL, loopless)
    assert canonical(out, ALL, functions) != canonical(into, ALL, functions)


@pytest.mark.parametrize("seed", [(), read("V x V y B0(x, y) | B0(y, x)")])
def test_the_shared_test_of_a_child_agrees_with_the_whole(seed):
    rng, answers = random.Random(0), []
    for _ in range(600):
        symmetries = Symmetries(*(rng.random() < 0.8 for _ in Symmetries._fields))
        clauses = random_clauses(rng, 4, unary=2, binary=rng.randint(1, 2), longest=2)
        *parent, last = form = canonical(clauses, symmetries, seed)
        for child in (form, clauses, (*parent, *disguise(rng, (last,), 2)), (*form, clauses[0])):
            answers.append(extension_test(child[:-1], symmetries, seed)(child[-1]))
            assert answers[-1] == is_canonical(child, symmetries, seed)
    assert 600 < sum(answers) < 1800
