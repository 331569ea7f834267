"""The compiled sums, against their plain twin, `collect`."""

import random

from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.tables import sparse


def halved(key):
    return key // 2 if key % 3 else None


def test_each_adds_what_it_says():
    rng = random.Random(0)
    for _ in range(200):
        start, left, right = (
            {rng.randrange(12): rng.randint(-2, 2) for _ in range(rng.randrange(6))} for _ in "abc"
        )
        factor, before, after = rng.randint(-1, 2), rng.randrange(3), rng.randrange(3)
        moved = [(halved(before + key), factor * value) for key, value in left.items()]
        for add, given, added in (
            (sparse.add_multiple, (left, factor), [(k, factor * v) for k, v in left.items()]),
            (
                sparse.add_product,
                (left, right),
                [(a + b, u * v) for a, u in left.items() for b, v in right.items()],
            ),
            (
                sparse.add_moved,
                (left, factor, before, halved, after),
                [(key + after, value) for key, value in moved if key is not None],
            ),
        ):
            out = dict(start)
            add(out, *given)
            assert sparse.without_zeros(out) == collect([*start.items(), *added])
