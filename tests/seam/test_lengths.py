"""The compiled length of a line, against writing the terms out."""

import random

from streamgen.seam.lengths import Length


def plainly(terms, characters, most, least):
    ends = range(least, max(least, most) + 1)
    return terms[
        : next((n for n in ends if len(",".join(map(str, terms[:n]))) >= characters - 1), ends[-1])
    ]


def test_a_line_ends_where_its_text_does():
    rng = random.Random(0)
    edges = [0, 9, 10, 10**19 - 1, 10**19, 2**64 - 1, 2**64, 10**30]
    for _ in range(500):
        terms = rng.choices(edges, k=rng.randint(1, 30))
        characters, most, least = rng.randint(2, 200), rng.randint(1, 25), rng.randint(1, 12)
        taken = Length(characters, most).take(iter(terms), least)
        assert taken == plainly(terms, characters, most, least)
