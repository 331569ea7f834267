"""Large parts by their number, against the product over every size."""

import random

from flint import fmpz

from streamgen.counting import products
from streamgen.reading import read_name
from tests.families.partitions import oracle


def test_large_parts_agree_with_the_plain_product(monkeypatch):
    rng, large_parts, used = random.Random(1), products.large_parts, []

    def watched(*arguments):
        used.append(large_parts(*arguments))
        return used[-1]

    monkeypatch.setattr(products, "large_parts", watched)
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


def test_many_partition_numbers():
    expected = [fmpz(n).partitions_p() for n in range(1, 3001)]
    assert list(read_name("partitions").terms(3000)) == expected


def test_the_first_identity_of_rogers_and_ramanujan():
    by_gaps = read_name("partitions in which any two parts differ by at least 2")
    by_residues = read_name("partitions into parts congruent to 1 or 4 mod 5")
    assert list(by_gaps.terms(1000)) == list(by_residues.terms(1000))
