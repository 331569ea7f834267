"""Large parts by their number, against the product over every size."""

import random
from collections import Counter
from itertools import product

from flint import fmpz

from streamgen.counting import factors, products
from streamgen.counting.multiplicities import Automaton, Tracker
from streamgen.families.partitions import counting
from streamgen.reading import read_name
from tests.families.partitions import oracle


def test_large_parts_agree_with_the_plain_product(monkeypatch):
    rng, large_parts, used = random.Random(1), factors.large_parts, []

    def watched(*arguments):
        used.append(large_parts(*arguments))
        return used[-1]

    monkeypatch.setattr(factors, "large_parts", watched)
    conditions = [text for text, _ in oracle.on_parts(rng)]
    names = [f"partitions of n {each}" for each in conditions]
    names += [f"overpartitions of n {', '.join(rng.sample(conditions, 2))}" for _ in range(10)]
    names += ["partitions of n into 3 parts, with 2 kinds of each odd part"]
    for name in names:
        found = []
        for long in 1, 1000:
            monkeypatch.setattr(products, "_LONG", long)
            found.append(list(read_name(name).terms(50)))
        assert found[0] == found[1], name
    assert sum(map(bool, used)) > len(names) // 2


def plain_product(automaton, kinds, marks):
    n = len(kinds)
    counts = {(automaton.start, 0): 1}
    for size in range(n, 0, -1):
        for _ in range(kinds[size - 1]):
            before, counts = counts, Counter()
            for (state, total), ways in before.items():
                for times, after in automaton.steps(
                    state, automaton.sorts(size), (n - total) // size
                ):
                    counts[after, total + times * size] += ways * (marks if times else 1)
    found = [0] * (n + 1)
    for (state, total), ways in counts.items():
        found[total] += ways * automaton.accepts(state)
    return found


def random_automaton(rng):
    """The multiplicity 0 leaves its start as it is, as `large_parts` needs."""
    states, sorts, settled, period = (rng.randint(1, 3) for _ in range(4))
    targets = [*range(states), *range(states), None]
    cases = product(range(states), range(sorts), range(settled + period))
    table = {each: rng.choice(targets) if each[0] or each[2] else 0 for each in cases}

    def step(state, sort, times):
        return table[state, sort, min(times, settled + (times - settled) % period)]

    tracker = Tracker(0, lambda k: k % sorts, step, (1).__ne__, (settled, period), (1, sorts))
    return Automaton([tracker])


def test_the_compiled_product_agrees_with_a_plain_one(monkeypatch):
    rng = random.Random(1)
    for _ in range(120):
        monkeypatch.setattr(products, "_LONG", rng.choice([1, 1000]))
        case = random_automaton(rng), [rng.choice([1, 1, 2])] * 21, rng.choice([1, 1, 2])
        assert products.product(*case) == plain_product(*case)


def test_few_parts_get_fields_that_are_wide_enough():
    few = read_name("partitions into at most 12 parts")
    small = read_name("partitions into parts of size at most 12")
    assert list(few.terms(2000)) == list(small.terms(2000))


def test_many_partition_numbers():
    expected = [fmpz(n).partitions_p() for n in range(1, 3001)]
    assert list(read_name("partitions").terms(3000)) == expected


def test_the_first_identity_of_rogers_and_ramanujan():
    by_gaps = read_name("partitions in which any two parts differ by at least 2")
    by_residues = read_name("partitions into parts congruent to 1 or 4 mod 5")
    assert list(by_gaps.terms(1000)) == list(by_residues.terms(1000))


def test_small_parts_and_conjugates_agree_with_the_whole_product(monkeypatch):
    conditions = [
        "into exactly 7 parts",
        "into at most 40 parts",
        "into 3 or 5 parts",
        "into parts of size at most 10",
        "with largest part 7",
        "into parts of size at most 6, with an odd number of parts",
    ]
    for name in (f"partitions of n {each}" for each in conditions):
        with monkeypatch.context() as patch:
            patch.setattr(counting, "product", None)
            found = list(read_name(name).terms(250))
        with monkeypatch.context() as patch:
            patch.setattr(counting, "_FEW_SIZES", 0)
            assert list(read_name(name).terms(250)) == found, name
