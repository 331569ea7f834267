"""The arrays that are mined: each kind against enumeration and its name, and the keys."""

import hashlib
import random
from collections import defaultdict
from functools import cache

import pytest
from flint import fmpz_mat

from streamgen.families.grids import FAMILY
from streamgen.families.grids.arrays import species
from streamgen.families.grids.arrays.menu import KINDS
from streamgen.reading import read_name
from streamgen.restrictions.codes import encode


def code_of(number, cost, restriction):
    variant = FAMILY.numbered(number)
    return FAMILY.code(variant.cost + cost, bytes([number]) + encode(variant, restriction))


@cache
def mined(last_layer):
    roots = [root for root in FAMILY.roots() if root[3] in species()]
    layers = range(last_layer + 1)
    codes = (c for k in layers for root in roots if root[0] < k for c in FAMILY.children(root, k))
    return list(map(FAMILY.countable, codes))


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_each_kind_counts_its_objects_and_its_name_reads_back(kind):
    rng = random.Random(kind.__name__)
    narrow = [
        number
        for number, each in species().items()
        if each.frame.values < 6 and each.frame.width < 4
    ]
    choices = [(at, *each) for at in narrow for each in kind.listed(FAMILY.numbered(at), 12)]
    for choice in rng.sample(choices, 4):
        own = FAMILY.countable(code_of(*choice))
        named = read_name(own.name)
        assert own.is_valid and named.name == own.name and named.a0 == own.a0
        terms = own.all_terms(6)
        assert named.all_terms(6) == terms
        values, width, _ = own.variant.frame
        n = max(n for n in range(1, 7) if values ** (n * width) <= 256)
        assert len(own.objects(n)) == terms[n - 1], own.name


def test_equal_keys_mean_the_same_arrays_and_they_save_work():
    groups = defaultdict(list)
    for each in mined(4):
        groups[each.key()].append(each)
    assert all(not any(each.all_terms(8)) for each in groups.pop(None, ()))
    shared = [group for group in groups.values() if group[1:]]
    assert len(shared) > 5
    for first, *others in shared:
        for other in others:
            assert other.all_terms(12) == first.all_terms(12)
            assert list(other.listing(2)) == list(first.listing(2))


def test_the_terms_obey_a_recurrence_within_the_bound():
    for each in random.Random(5).sample(mined(4), 25):
        if (k := each.recurrence_bound) < 30:
            terms = each.all_terms(2 * k + 6)
            rows = [terms[start : start + k + 1] for start in range(k + 6)]
            assert fmpz_mat(rows).rank() == fmpz_mat([row[:-1] for row in rows]).rank()


def test_the_classics_come_first_and_outscore_every_arbitrary_rule():
    early = {each.name: each for each in mined(3)}
    assert len(early) < 60
    classics = [
        early[read_name(name).name]
        for name in (
            "n X 3 binary arrays with no two adjacent 1s",
            "n X 3 0..2 arrays in which adjacent entries differ",
        )
    ]
    arbitrary = [each for each in mined(4) if not each.restrictions[0].is_plain]
    assert max(e.points.brevity for e in arbitrary) + 300 < min(e.points.brevity for e in classics)


def test_a_code_keeps_its_meaning():
    """Stores hold codes, so kinds and the tables behind their fields may only grow at the end."""
    digest = hashlib.sha256()
    for kind in KINDS[:28]:
        values = min(kind.layers)
        for _, each in list(kind.choices(values))[::37]:
            code = code_of(16 * (values - 2) + 3, 1, each)
            digest.update(code[1:] + FAMILY.decode(code).name.encode())
    assert digest.hexdigest()[:16] == "c649a914006fc73a"
