"""What is mined: its names, its keys, and that pruning loses nothing."""

import random
from itertools import combinations, product

from flint import fmpz_mat

from streamgen.families.paths import FAMILY
from streamgen.families.paths.pools import POOLS
from streamgen.reading import read
from streamgen.restrictions.family import restrictions_costing
from tests.definitions import random_definition, roots, searched


def terms(definition):
    return tuple(definition.terms(11))


def test_the_classics_come_first():
    found = {each[:6] for each in map(terms, searched("paths", 3))}
    assert len(searched("paths", 3)) <= 160
    assert found >= {
        (1, 2, 5, 14, 42, 132),  # Catalan
        (1, 2, 4, 9, 21, 51),  # Motzkin
        (2, 6, 22, 90, 394, 1806),  # Schröder
        (1, 3, 11, 45, 197, 903),
        (0, 1, 1, 3, 6, 15),  # Riordan
        (0, 1, 2, 6, 18, 57),  # Fine
        (2, 6, 20, 70, 252, 924),  # central binomial
        (1, 3, 7, 19, 51, 141),  # central trinomial
        (3, 13, 63, 321, 1683, 8989),  # Delannoy
        (1, 3, 12, 55, 273, 1428),  # Fuss-Catalan
    }


def test_mined_names_read_back_with_their_terms():
    rng, plain = random.Random(0), roots("paths")
    classical = [each for each in plain if each.variant.kinds]
    few = [classical[at] for at in (0, 5, 9, 12)]
    chosen = [random_definition(rng, rng.choice(few), rng.randint(1, 3), 6) for _ in range(50)]
    for root, layer in product(plain[len(classical) :], (4, 5)):
        children = FAMILY.children(root.code, layer)
        chosen += map(FAMILY.countable, rng.sample(children, min(1, len(children))))
    for each in plain + chosen:
        again = read(each.name)
        assert each.is_valid and again.name == each.name
        assert [again.a0, *again.terms(7)] == [each.a0, *each.terms(7)], each.name


def test_a_mirror_image_is_mined_at_the_same_cost_and_has_the_same_terms():
    rng = random.Random(1)
    for root in roots("paths")[:2]:
        species = root.variant
        for cost in range(1, 6):
            codes = restrictions_costing(species, cost)
            mined = set(root.with_parts(tuple(codes)).restrictions)
            assert {each.mirrored(species) for each in mined} == mined
        for _ in range(15):
            own = random_definition(rng, root, 2)
            image = own.with_parts(tuple(each.mirrored(species) for each in own.restrictions))
            assert terms(own) == terms(image), own.name


def test_the_pruned_search_has_every_sequence_and_equal_keys_have_equal_terms():
    codes = {code for code in FAMILY.roots() if code[0] <= 4}
    for layer in range(1, 5):
        codes |= {c for code in codes if code[0] < layer for c in FAMILY.children(code, layer)}
    by_key = {each.key(): each for each in searched("paths", 4)}
    assert len(by_key) < 0.7 * len(codes)
    rng = random.Random(3)
    # The fourth layer is large, so a sample of it is counted.
    chosen = [code for code in sorted(codes) if code[0] < 4 or rng.random() < 0.2]
    for each in map(FAMILY.countable, chosen):
        if kept := each.key() and by_key[each.key()]:
            assert kept.layer <= each.layer and terms(kept) == terms(each), each.name
        else:
            assert not any(terms(each)), each.name


def test_a_set_of_steps_is_left_out_only_if_fewer_give_its_walks():
    pool = POOLS[133]
    mined = [pool.steps(code) for layer in range(3, 7) for code in pool.subsets(layer)]
    for steps in map(list, combinations(pool.costs, 3)):
        walks = FAMILY.counting(pool.make(steps), parts=()).objects(4)
        is_full = {step for walk in walks for step in walk} == set(steps)
        assert (steps in mined) == (is_full and all(max(c) > 0 for c in zip(*steps, strict=True)))


def test_bounded_paths_obey_their_recurrence_bound():
    for name in "Dyck paths of height 3 avoiding UDU", "Schroeder paths of height at most 2":
        order = (found := read(name)).recurrence_bound
        own = list(found.terms(2 * order + 3))
        rows = [own[start : start + order + 1] for start in range(order + 3)]
        assert order and fmpz_mat(rows).rank() == fmpz_mat([row[:-1] for row in rows]).rank()
    assert not read("Dyck paths of height at least 3").recurrence_bound


def test_by_its_threshold_a_definition_has_parted_from_its_parent():
    rng = random.Random(2)
    for _ in range(40):
        root = roots("paths")[rng.choice((0, 5, 9))]
        own = random_definition(rng, root, 1, 6)
        mine, plain = (list(each.terms(own.threshold + 12)) for each in (own, root))
        assert mine == plain or mine[: own.threshold] != plain[: own.threshold], own.name
        assert any(mine[: own.threshold]) == any(mine), own.name
