"""The family finds a definition by its name, and keeps that name."""

import pickle

from streamgen import parse
from streamgen.families.relations import FAMILY, Relations
from streamgen.families.relations.language import Language
from streamgen.logic.clauses.clausal import to_clauses
from tests.definitions import searched
from tests.logic.english.test_inverse import LOOPS, normalised

IN_NEIGHBOURS = f"digraphs on n labeled vertices in which every vertex has an in-neighbor{LOOPS}"


def test_every_name_of_the_first_layers_is_recognised():
    for mined in searched("relations", 3):
        found = FAMILY.recognise(normalised(mined.name))
        assert (found.name, found.a0, found.family) == (mined.name, mined.a0, FAMILY)
        assert found.reading.legend == mined.reading.legend
        assert found.all_terms(4) == mined.all_terms(4), mined.name


def test_a_name_is_not_read_again_with_its_arcs_reversed():
    found = FAMILY.recognise(IN_NEIGHBOURS)
    assert found.name == f"Number of {IN_NEIGHBOURS}."
    assert (found.text, found.reading.changes) == ("(V x E y B0(y, x))", ())
    for model in found.objects(2):
        assert {end for _, end in found.draw(model).data["atoms"]["B0"]} == {0, 1}


def test_it_stays_itself_under_a_seed_and_in_another_process():
    seeded = Relations(Language(seed=to_clauses(parse("E x U0(x)"))))
    found = pickle.loads(pickle.dumps(seeded.recognise(IN_NEIGHBOURS))).countable()
    assert (normalised(found.name), list(found.terms(3))) == (IN_NEIGHBOURS, [1, 9, 343])


def test_a_colour_that_only_the_head_mentions_is_counted_and_drawn():
    found = FAMILY.recognise("simple graphs on n labeled vertices, each blue or not")
    assert found.all_terms(3) == list(found.terms(3)) == [2, 8, 64]
    assert found.total(found.objects(3)) == 64
    assert found.conventions.colours == {"U1": "blue"}


def test_other_texts_and_names_too_long_for_a_code_are_not_recognised():
    assert FAMILY.recognise("primes") is None
    parts = "; ".join(["there are no loops"] * 256)
    assert FAMILY.recognise(f"digraphs on n labeled vertices in which {parts}{LOOPS}") is None
