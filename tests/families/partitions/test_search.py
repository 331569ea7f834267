"""The mined definitions: their names, keys, thresholds, sentences and pictures."""

import random
from functools import cache

import streamgen
from streamgen.families.partitions import FAMILY
from streamgen.families.partitions.division import Division
from streamgen.families.partitions.mined import Mined
from streamgen.reading import read_name
from streamgen.restrictions.codes import encode
from tests.definitions import bare, restricted, searched


@cache
def of_each_form(many):
    """So many random definitions for each variant and each form, at any cost."""
    rng, found = random.Random(many), []
    for root in (each for each in bare("partitions") if Mined in each.variant.kinds):
        forms = {}
        for cost, each in Mined.listed(root.variant, 9):
            forms.setdefault(each.form, []).append((cost, each))
        for cost, each in (e for form in forms.values() for e in rng.choices(form, k=many)):
            found.append(restricted(root, encode(root.variant, each), cost))
    return found


@cache
def unpruned(last):
    codes = set(FAMILY.roots())
    for layer in range(last + 1):
        codes |= {c for code in codes if code[0] < layer for c in FAMILY.children(code, layer)}
    everything = (FAMILY.countable(code) for code in sorted(codes) if code[0] <= last)
    return {e: tuple(e.terms(16)) for e in everything if e.code[3] in (0, 1, 4, 5, 6)}


def test_the_classics_are_in_the_first_layers():
    assert {each.reading.objects for each in searched("partitions", 3)} >= {
        *(
            f"partitions of n into {e}"
            for e in ("distinct parts", "primes", "squares", "powers of 2")
        ),
        "partitions of n in which any two parts differ by at least 2",
        "plane partitions of n",
        "ordered set partitions of [n]",
        "sets of lists on [n]",
    }


def test_pruning_loses_nothing_and_equal_keys_have_equal_terms():
    first, by_key = {}, {None: (0,) * 16}
    for each in searched("partitions", 4):
        first.setdefault((each.variant, unpruned(4).get(each)), each.layer)
    for each, terms in unpruned(4).items():
        assert by_key.setdefault(each.key(), terms) == terms, each.name
        assert not any(terms) or first[each.variant, terms] <= each.layer, each.name


def test_deeper_combinations_with_one_key_have_equal_terms():
    rng, by_key, shared = random.Random(0), {None: (0,) * 18}, 0
    root = bare("partitions")[1]
    cheap = [(cost, e) for cost, e in Mined.listed(root.variant, 4) if not e.is_alone]
    for _ in range(12):
        few = rng.sample(cheap, 5)
        for _ in range(25):
            each = root
            for cost, mined in rng.choices(few, k=3):
                each = restricted(each, encode(root.variant, mined), cost)
            shared += each.key() in by_key
            terms = tuple(each.terms(18))
            assert by_key.setdefault(each.key(), terms) == terms, each.name
    assert shared > 100


def test_a_mined_name_reads_back_as_itself():
    rng = random.Random(1)
    for each in [*of_each_form(2), *rng.sample(searched("partitions", 4), 50)]:
        again = read_name(each.name)
        assert (again.name, again.a0) == (each.name, each.a0)
        assert list(again.terms(9)) == list(each.terms(9)), each.name


def test_a_restriction_that_has_not_shown_by_the_threshold_does_not_show_later():
    hidden = 0
    for each in (e for e in of_each_form(4) if e.threshold < 40):
        reach = max(10, each.threshold)
        terms = list(each.terms(reach + 8))
        for rule in each.rules:
            wider = each.with_parts(tuple(e for e in each.rules if e != rule)).terms(len(terms))
            differing = [n for n, (a, b) in enumerate(zip(terms, wider, strict=True), 1) if a != b]
            assert not differing or differing[0] <= reach, each.name
            hidden += bool(differing and differing[0] > 10)
    assert hidden > 3


def test_a_sentence_has_the_same_terms():
    with_logic = [each for each in of_each_form(1) if each.sentence]
    assert len(with_logic) > 2
    for each in with_logic:
        assert streamgen.spectrum(each.text, 7) == list(each.terms(7)), each.name


def test_each_object_has_its_own_picture():
    shapes = [each for each in bare("partitions") if not isinstance(each.variant, Division)]
    for each in [*of_each_form(1), *shapes[:5]]:
        n = min(4, each.largest)
        models = each.gallery(n, 9999)["models"]
        assert len({tuple(model["text"]) for model in models}) == list(each.terms(n))[-1]
        assert all(model["picture"] for model in models)
