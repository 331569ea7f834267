"""Names against their meanings in plain Python, and canonical names read back."""

import random

import pytest

from streamgen.errors import InputError
from streamgen.families import NAMES
from streamgen.logic.syntax import conjuncts
from streamgen.reading import read
from tests.definitions import (
    RESTRICTED,
    WITH_SENTENCES,
    bare,
    random_definition,
    random_descendant,
    searched,
)
from tests.phrases import KINDS

LAYERS = {"words": 4, "cyclic-words": 4, "compositions": 4, "paths": 3, "patterns": 3}
EMPTY_SET = "no number meets"


def check(case):
    """Return whether it has any object. A name may be refused only for an impossible amount."""
    try:
        subject = read(case.name)
    except InputError as error:
        assert EMPTY_SET in str(error), f"{case.name}: {error}"
        return False
    expected = [case.objects(n) for n in range(1, case.largest + 1)]
    counts = list(map(len, expected))
    assert list(subject.terms(case.largest)) == counts, case.name
    for n, objects in enumerate(expected, 1):
        listed, shape = list(subject.listing(n)), case.shape or (lambda each, _: each)
        assert sorted(shape(e, n) for e in listed) == sorted(shape(e, n) for e in objects), (
            case.name
        )
        assert len(set(map(subject.notation, listed))) == len(listed), case.name
    again = read(subject.name)
    assert again.name == subject.name and list(again.terms(case.largest)) == counts, case.name
    if subject.sentence:
        assert list(read(subject.text).terms(3)) == counts[:3], case.name
    return any(counts)


@pytest.mark.parametrize("kind", KINDS)
def test_a_random_name_counts_and_lists_what_it_says(kind):
    rng = random.Random(kind.__name__)
    assert sum(check(kind(rng)) for _ in range(12)) >= 3


def reads_back(definition):
    again = read(definition.name)
    assert again.name == definition.name
    said, own = (set(conjuncts(each.sentence.formula)) for each in (again, definition))
    # Equal conjuncts need no counting, which for a deep definition can take minutes.
    if said != own:
        for n in range(1, min(definition.largest, 4) + 1):
            assert again.total(again.objects(n)) == definition.total(definition.objects(n)), (
                again.name
            )
    return again


@pytest.mark.parametrize("family", NAMES)
def test_every_name_of_the_first_layers_reads_back(family):
    definitions = searched(family, LAYERS.get(family, 2))
    assert len(definitions) > 20
    for definition in definitions:
        is_logic = family in RESTRICTED and definition.sentence
        again = reads_back(definition) if is_logic else read(definition.name)
        assert again.name == definition.name
        assert list(again.terms(4)) == list(definition.terms(4)), again.name


@pytest.mark.parametrize("family", WITH_SENTENCES)
def test_deep_names_with_sentences_read_back(family):
    rng = random.Random(family)
    for _ in range(40):
        definition = random_definition(rng, rng.choice(bare(family)), rng.randint(1, 4), 6)
        assert reads_back(definition).family_name == family


@pytest.mark.parametrize("family", RESTRICTED)
def test_a_deep_name_reads_back_to_its_terms_and_lists_as_many_objects(family):
    rng = random.Random(family)
    definitions = [random_descendant(rng, family, 6) for _ in range(25)]
    for definition in (each for each in definitions if each.key()):
        again, terms = read(definition.name), list(definition.terms(3))
        assert (again.name, again.a0) == (definition.name, definition.a0)
        assert list(again.terms(3)) == terms, again.name
        for n in (n for n, term in enumerate(terms, 1) if term < 200):
            assert len(set(again.listing(n))) == terms[n - 1], again.name
