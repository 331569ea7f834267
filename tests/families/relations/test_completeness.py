from dataclasses import replace
from itertools import product
from operator import mul

import pytest

from streamgen import InputError, parse
from streamgen.families.relations import Relations
from streamgen.families.relations.language import Language
from streamgen.families.relations.rules import RULE_NAMES
from streamgen.logic.clauses.canonical import Symmetries, canonical
from streamgen.logic.clauses.clausal import to_clauses
from tests.searching import all_sentences, counted_sentences, first_layers

TERMS = 4
GRAPHS = to_clauses(parse("(V x ~B0(x, x)) & (V x V y ~B0(x, y) | B0(y, x))"))
FUNCTIONS = to_clauses(parse("(V x E=1 y B0(x, y))"))
LANGUAGES = {
    "default": Language(max_literals=3),
    "unary": Language(unary=2, binary=0, max_literals=4, max_clauses=3, max_k=0),
    "binary": Language(unary=0, max_literals=4, max_k=0),
    "two of each": Language(unary=2, binary=2, max_literals=2),
    "two binary": Language(unary=0, binary=2, max_literals=3, max_clauses=2, max_k=0),
    "double counting": Language(
        max_literals=2, max_k=2, max_counting_literals=2, double_counting=True
    ),
    "long counting": Language(max_literals=3, max_clauses=2, max_counting_literals=2),
    "graphs": Language(max_literals=3, max_clauses=2, seed=GRAPHS),
    "functions": Language(max_literals=3, max_clauses=2, seed=FUNCTIONS),
}


def check(language):
    Relations(language).check(None, ())


def products(language, layers):
    """The products that the paper calls redundant: of two sequences, or with free atoms."""
    sizes = range(1, TERMS + 1)
    ones = (1,) * TERMS
    free = {
        tuple(2 ** (u * n + b * (n * n - n)) for n in sizes)
        for u in range(language.unary + language.binary + 1)
        for b in range(language.binary + 1)
    } - {ones}
    cofactors = {ones, *layers}
    if language.binary:
        # A predicate that occurs only in loops acts as a further unary one.
        loops = replace(language, unary=language.unary + 1, binary=language.binary - 1, seed=())
        cofactors |= first_layers(all_sentences(loops), TERMS).keys()
    pairs = [*product(free, cofactors)]
    # What shares no predicate with a seed is a sentence without it.
    apart = replace(language, seed=(), binary=0)
    seconds = first_layers(all_sentences(apart), TERMS) if language.seed else layers
    pairs += [
        (a, b)
        for a, b in product(layers, seconds)
        if layers[a] + seconds[b] <= language.last_layer
        and b != ones
        and (a != ones or language.seed)
    ]
    return {tuple(map(mul, a, b)) for a, b in pairs}


@pytest.mark.parametrize("name", LANGUAGES)
def test_pruning_loses_only_products(name):
    language = LANGUAGES[name]
    everything = first_layers(all_sentences(language), TERMS)
    found = first_layers(counted_sentences(language), TERMS)
    assert found.keys() <= everything.keys()
    late = {s for s, layer in everything.items() if found.get(s) != layer}
    assert late <= products(language, everything)
    assert len(late) < len(everything) / 2


@pytest.mark.parametrize("rule", RULE_NAMES)
def test_each_rule_saves_sentences_and_can_be_switched_off(rule):
    language = Language(unary=2, max_literals=2, disabled_rules=frozenset(RULE_NAMES))
    pruned = replace(language, disabled_rules=frozenset(RULE_NAMES) - {rule})
    assert len(list(counted_sentences(pruned))) < len(list(counted_sentences(language)))


def test_symmetries_alone_leave_each_canonical_sentence_once():
    symmetries = {"isomorphic", "negations", "permuting-arguments"}
    language = Language(
        unary=2, max_literals=3, max_k=0, disabled_rules=frozenset(RULE_NAMES) - symmetries
    )
    forms = {canonical(c, Symmetries(split=False)) for _, c in all_sentences(language)}
    # Two spellings of one clause make a sentence that says it twice.
    forms = {form for form in forms if len(set(form)) == len(form)}
    assert sorted(clauses for _, clauses in counted_sentences(language)) == sorted(forms)


@pytest.mark.parametrize(
    ("seed", "reason"),
    [("(V x U1(x))", "needs --unary 2"), ("(V x U(x)) & (E x ~U(x))", "contradiction")],
)
def test_a_seed_that_cannot_be_extended_is_refused(seed, reason):
    with pytest.raises(InputError, match=reason):
        check(Language(seed=to_clauses(parse(seed))))
