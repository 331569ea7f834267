import random
from collections import Counter
from itertools import combinations_with_replacement
from operator import mul

import pytest

from stages.worker import factoring
from stages.worker.factoring import FactorFinder
from store.tables import terms as index
from store.tables.records import sequence_id
from store.tables.settings import Settings
from tests.catalogues import add


def compare_all_pairs(layers, terms, layer):
    earlier = sorted((held, sequence_id(a), a) for a, held in layers.items() if held < layer)
    for (_, left_id, left), (_, right_id, right) in combinations_with_replacement(earlier, 2):
        if tuple(map(mul, left, right)) == terms:
            return left_id, right_id
    return None


@pytest.mark.parametrize(
    ("length", "values"),
    [
        (1, range(40)),
        (4, [0, 1, 2, 3, 6]),
        (8, [0, 0, 0, 0, 0, 1, 2]),
        (8, [1, 2, 3, index.MODULUS, index.MODULUS + 1, 2**64, 2**64 - 58]),
        (7, [0, 3**90, 2**130]),
    ],
)
def test_the_index_finds_the_same_factors_as_comparing_all_pairs(
    store, monkeypatch, length, values
):
    monkeypatch.setattr(factoring, "_LEAST_VALUES", 3)
    rng = random.Random(length)

    def draw():
        return tuple(rng.choice(values) for _ in range(length))

    layers = {terms: rng.randint(1, 4) for terms in (draw() for _ in range(50)) if any(terms)}
    products = [tuple(map(mul, *rng.choices(list(layers), k=2))) for _ in range(150)]
    found = Counter()
    with store.write() as txn:
        Settings(terms=length).save(txn)
        add(txn, [(layer, terms) for terms, layer in layers.items()])
        for terms in filter(any, products + [draw() for _ in range(30)]):
            layer = rng.randint(2, 5)
            factors = FactorFinder(txn, layer).find(terms)
            assert factors == compare_all_pairs(layers, terms, layer)
            found[factors is None] += 1
    assert min(found[True], found[False]) > 10
