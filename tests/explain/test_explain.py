import json
import random
from itertools import permutations

import pytest

from store.engine.packing import pack
from store.tables.records import Member, Record
from store.tables.settings import Settings
from streamgen import InputError
from streamgen.explain.description import explain
from streamgen.explain.mathml import typeset
from streamgen.logic.clauses import (
    SHAPES,
    encode,
    exactly,
    literals_of,
    make_clause,
    prefix_of,
    shape_of,
    to_formula,
)
from streamgen.logic.english import read_aloud
from streamgen.logic.syntax import Sentence
from streamgen.reading import read
from tests.catalogues import relation
from tests.sampling import random_clauses
from tests.worlds import count_worlds

FUNCTIONS = (make_clause(1, exactly(1), [5]),)
"""∀x ∃=1 y ¬B0(x, y), which is read with B0 negated."""


def mined(clauses):
    return relation(encode(()), clauses).countable()


def models(definition, n, limit):
    return definition.gallery(n, limit)


def holds(clause, atoms, n):
    def quantify(quantifier, cases):
        true = sum(cases)
        return {0: true == n, 1: true == n, 2: true > 0}.get(quantifier, true == quantifier - 2)

    def is_true(literal, values):
        letter, arguments = SHAPES[shape_of(literal)]
        is_listed = [values[a] for a in arguments] in atoms.get(f"{letter}{literal // 12}", [])
        return is_listed != literal & 1

    def body(x, y):
        return any(is_true(literal, {"x": x, "y": y}) for literal in literals_of(clause))

    outer, inner = prefix_of(clause)
    return quantify(outer, [quantify(inner, [body(x, y) for y in range(n)]) for x in range(n)])


def relabellings(atoms, n):
    return {
        frozenset((name, *(to[v] for v in row)) for name, rows in atoms.items() for row in rows)
        for to in permutations(range(n))
    }


@pytest.mark.parametrize(("n", "predicates"), [(1, 2), (2, 2), (3, 1)])
def test_models_satisfy_the_reading_and_their_labellings_are_all_the_models(n, predicates):
    rng = random.Random(n)
    for _ in range(12):
        clauses = random_clauses(rng, max_k=2, unary=predicates, binary=predicates)
        found, said = models(mined(clauses), n, 5000), read_aloud(clauses).clauses
        labelled = set()
        for model in found["models"]:
            assert all(holds(clause, model["atoms"], n) for clause in said)
            orbit = relabellings(model["atoms"], n)
            assert len(orbit) == model["labellings"]
            assert labelled.isdisjoint(orbit)
            labelled |= orbit
        assert found["complete"]
        assert len(labelled) == int(found["total"])
        assert len(labelled) == count_worlds(Sentence(to_formula(clauses)), n)


def test_there_are_as_many_shapes_as_unlabelled_functions():
    assert [len(mined(FUNCTIONS).objects(n)) for n in (1, 2, 3, 4)] == [1, 3, 7, 19]


def test_a_short_list_starts_from_the_sparsest_and_says_that_it_is_short():
    found = models(mined((make_clause(2, 2, [4]),)), 4, 3)
    assert [len(model["atoms"]["B0"]) for model in found["models"]] == [1, 1, 2]
    assert (found["total"], found["complete"]) == ("65535", False)


def test_too_many_atoms_are_refused():
    with pytest.raises(InputError, match="from 1 to 4"):
        models(mined(FUNCTIONS), 5, 1)
    crowded = (make_clause(1, 0, [4 + 4, *range(0, 252, 12)]),)
    assert mined(crowded).largest == 0
    with pytest.raises(InputError, match="too many predicates"):
        models(mined(crowded), 1, 1)


def test_an_explanation_gives_the_sentence_that_is_read_beside_the_original():
    record = Record(
        b"", pack((1, 4)), (Member(encode(FUNCTIONS)),), b"", None, {}, Settings().fields()
    )
    found = json.loads(json.dumps(explain(record)))
    assert found["notation"]["unicode"] == "(∀x ∃=1 y ¬B0(x, y))"
    assert found["reading"]["notation"]["ascii"] == "(V x E=1 y B0(x, y))"
    assert found["reading"]["text"] == "the arcs form a function"
    assert found["formula"]["mathml"] == ["msup", ["mi", "n"], ["mi", "n"]]


def flatten(node):
    tag, *children = node
    parts = [flatten(child) if isinstance(child, list) else child for child in children]
    layouts = {
        "msup": "{}^{{{}}}",
        "msub": "{}_{{{}}}",
        "mfrac": "{{{}}}/{{{}}}",
        "stack": "{} over {}",
        "munderover": "{}[{}..{}]",
        "mspace": " ",
    }
    return layouts[tag].format(*parts) if tag in layouts else "".join(parts)


@pytest.mark.parametrize(
    ("text", "layout"),
    [
        ("-2^n + (2^n - 1)^n", "(2^{n}−1)^{n}−2^{n}"),
        ("3*2^n", "3⋅2^{n}"),
        ("(-1)^n*factorial2(2*n - 1)", "(−1)^{n} (2 n−1)!!"),
        ("factorial(n)/(2^2*n)", "{n!}/{4 n}"),
        ("(1/2)^n + 1/3", "{1}/{3}+({1}/{2})^{n}"),
        ("-(n + 1)^2", "−(n+1)^{2}"),
        ("n*Sum(k + binomial(n, k), (k, 0, floor(n/2)))", "n ∑[k=0..⌊{n}/{2}⌋](k+(n over k))"),
        ("Sum(j*k, (j, 0, k), (k, 0, n))^2", "(∑[k=0..n]∑[j=0..k]j k)^{2}"),
        ("Sum(j, (j, 0, n))*Sum(k, (k, 1, n))", "(∑[j=0..n]j) ∑[k=1..n]k"),
        ("Sum(k, (k, 0, n)) - 1", "−1+∑[k=0..n]k"),
        ("KroneckerDelta(1, n)", "δ_{1,n}"),
        ("Max(1, n)", "max(1,n)"),
    ],
)
def test_formulas_are_bracketed_where_they_must_be(text, layout):
    assert flatten(typeset(text)) == layout


def test_a_predicate_named_after_a_colour_is_drawn_in_it():
    found = models(read("forall x: x is blue -> x is red"), 1, 9)
    assert found["colours"] == {"blue": "blue", "red": "red"}
