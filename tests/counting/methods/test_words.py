"""Sentences about words: against enumeration, star types and other ways of writing them."""

import random
from dataclasses import replace

import pytest

from benchmarks.steps import PAIRS
from streamgen import InputError, find_recurrence, format_sentence, parse, spectrum
from streamgen.counting.beyond import independent_parts
from streamgen.counting.compile.guides import with_guide
from streamgen.counting.compile.words import large_counts
from streamgen.counting.methods.words import words_of
from streamgen.counting.recurrence.bounds import order_bound
from streamgen.counting.sizes import rows_by_size
from streamgen.logic.syntax import And, Atom, Count, Or, Quantified, Sentence, Step
from tests.sampling_beyond import sentence_with
from tests.sampling_steps import about_neighbours
from tests.worlds import count_atoms, count_worlds

NO_11 = "(V x V y y = x + 1 -> ~(U(x) & U(y)))"
NO_101 = "(V x U(x) | ~((E y x = y + 1 & U(y)) & (E y y = x + 1 & U(y))))"


def enumerated(sentence, most=12):
    sizes = [n for n in range(1, most + 1) if count_atoms(sentence, n) <= 12]
    return [count_worlds(sentence, n) for n in sizes]


@pytest.mark.parametrize(("names", "circle"), [("U", 0), ("U", 0.6), ("UW", 0), ("UW", 0.3)])
def test_random_rules_agree_with_enumeration(names, circle, ran):
    rng, found = random.Random(names + str(circle)), set()
    for _ in range(20):
        sentence = about_neighbours(rng, names, circle, longest=2)
        expected = enumerated(sentence, 7)
        assert spectrum(sentence, len(expected)) == expected, format_sentence(sentence)
        found.add(tuple(expected))
    assert len(found) >= 12 and ran["words"] > 50


@pytest.mark.parametrize("extra", ["order", "steps", "circle", "evidence"])
def test_rules_about_words_guide_the_rest_of_a_sentence(extra):
    rng, guided = random.Random(extra), 0
    for _ in range(8):
        rest = sentence_with(rng, [extra, "order"], {"U": 1, "B": 2})
        rules = about_neighbours(rng, "U", longest=2).formula
        if large_counts(rules):
            continue
        sentence = replace(rest, formula=And((rest.formula, rules)))
        expected = [count_worlds(sentence, n) for n in (1, 2, 3)]
        assert spectrum(sentence, 3) == expected, format_sentence(sentence)
        guided += bool(with_guide(sentence)[1] and expected[-1])
    assert guided >= 2


def test_a_guided_count_and_its_recurrence_agree_with_star_types_alone(without):
    text = f"{NO_101} & permutation(B) & (V x V y B(x, y) -> |x - y| <= 1 & (U(x) <-> U(y)))"
    with without("words"):
        expected = spectrum(text, 30)
    assert spectrum(text, 30) == expected and find_recurrence(text, time_limit=None).proved


def test_a_rule_about_loops_is_one_about_words():
    sentence = parse(
        "function(B) & " + NO_101.replace("U(x)", "B(x, x)").replace("U(y)", "B(y, y)")
    )
    assert spectrum(sentence, 4) == [count_worlds(sentence, n) for n in range(1, 5)]
    assert with_guide(sentence)[1].predicates == ("B",)


@pytest.mark.parametrize("name", PAIRS)
def test_two_ways_of_writing_a_count_agree(name):
    one, other = (spectrum(text, 8) for text in PAIRS[name])
    assert one == other and one[-1]


def test_two_ways_of_writing_a_rule_have_the_same_states():
    one, other = (words_of(parse(text)).cases for text in PAIRS["both neighbours"])
    assert one[0].automaton.size == other[0].automaton.size < 200


@pytest.mark.parametrize(
    "text",
    [
        "V x V y y = x + 9 -> U(x) | U(y)",
        "V x U(x) -> (E y x = y + 10 & U(y)) | (E y y = x + 1 & ~U(y))",
        "V x V y y = x + 20 mod n -> U(x) | U(y)",
    ],
)
def test_an_automaton_too_large_to_minimise_is_followed_as_far_as_the_terms(text):
    sentence = parse(text)
    expected = enumerated(sentence, 7 if "mod" in text else 12)
    assert spectrum(sentence, len(expected)) == expected
    assert words_of(sentence).cases[0].automaton.size is None


def test_only_the_best_placed_witness_is_remembered():
    [case] = words_of(parse("V x E y |x - y| <= 12 & U(y)")).cases
    assert case.automaton.size < 30
    near = parse("V x E y |x - y| <= 3 & U(y)")
    assert spectrum(near, 12) == enumerated(near)


def test_many_counts_for_each_element_are_left_to_star_types(ran):
    sentence = parse(f"{NO_11} & (V x U(x) -> (E=0 mod 3 y y > x) | (E=9 y y > x & ~U(y)))")
    assert spectrum(sentence, 12) == enumerated(sentence) and set(ran) == {"automaton"}


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (f"{NO_101} & permutation(B) & (V x V y y = x + 1 -> ~B(x, y)); weight U = 2, -1", 2),
        (f"{NO_11} & (E x W(x)) & P & (E x E y y = x + 2); weight P = 3, 1; any order", 3),
        (f"{NO_11} & (E x W(x)) & (E x Z(x)) & |U| = |W|", 2),
        (f"{NO_11} & (E x W(x)); given W(a); any order", 1),
    ],
)
def test_conjuncts_without_a_common_predicate_are_counted_apart(text, parts):
    sentence = parse(text)
    expected = enumerated(sentence)
    assert spectrum(sentence, len(expected)) == expected and expected[-1]
    assert len(independent_parts(sentence)) == parts


def test_a_triangle_has_the_counts_under_each_constraint():
    *_, row = rows_by_size(parse(NO_101), "U", 9)
    assert row == [count_worlds(parse(f"{NO_101} & |U| = {k}"), 9) for k in range(10)]


def test_a_recurrence_is_proved_from_the_least_automaton():
    found = find_recurrence(NO_101, time_limit=None)
    assert found.proved and len(found.coefficients) == 4 and order_bound(parse(NO_101)) == 4
    assert order_bound(parse(f"{NO_11} & (E<=40 x U(x))")) > 80
    assert not order_bound(parse(f"{NO_11} & |U| = n/3"))


@pytest.mark.parametrize(("k", "step", "said"), [(256, 1, "limit is 255"), (1, 33, "1 to 32")])
def test_the_limits_hold_for_a_sentence_that_was_never_parsed(k, step, said):
    inner = Quantified(Count("<=", k), "y", Step("y", "x", step))
    with pytest.raises(InputError, match=said):
        spectrum(Sentence(Quantified("V", "x", Or((Atom("U", ("x",)), inner)))), 3)
