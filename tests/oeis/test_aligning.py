"""The compiled loops of the matching, beside their plain twins."""

import random
from fractions import Fraction

from streamgen.logic.numerals import to_decimal
from streamgen.oeis.aligning import alignments, anchor_places, numerals_of
from streamgen.oeis.matching import MAX_DIFFERING, MIN_DIGITS, MIN_TERMS, WINDOW, anchor_of
from streamgen.oeis.probing import LAST_ANCHOR


def plain_places(terms):
    def after(start):
        zeros = next((at for at in range(start, len(terms)) if terms[at] != "0"), len(terms))
        first = max(0, zeros - WINDOW + 1) if zeros < len(terms) else 0
        return range(first, min(zeros + LAST_ANCHOR, len(terms) - WINDOW) + 1)

    has_later_zeros = "0" in terms[MAX_DIFFERING : MAX_DIFFERING + 1]
    return sorted({*after(0), *(after(MAX_DIFFERING) if has_later_zeros else ())})


def digits_if_enough(agreeing, is_plain):
    digits = len("".join(agreeing))
    is_long = len(agreeing) >= MIN_TERMS and digits >= MIN_DIGITS
    return digits if is_long and (is_plain or len(set(agreeing)) > 2) else 0


def plain_alignments(seen, anchor, theirs):
    for place in plain_places(theirs):
        shift = place - anchor
        first = max(0, shift)
        overlap = list(zip(seen[first - shift :], theirs[first:], strict=False))
        differing = max((at for at, (a, b) in enumerate(overlap, 1) if a != b), default=0)
        rest, is_plain = theirs[first + differing :], not differing and shift in (0, 1)
        if differing <= min(MAX_DIFFERING, place - first) and digits_if_enough(rest, is_plain):
            yield shift, differing, digits_if_enough(rest[: len(overlap) - differing], is_plain)


def variations(rng):
    """Make two pieces of one periodic sequence, each perhaps with a term changed."""
    period = rng.choices(("0", "0", "1", "2", "-31", "123456"), k=rng.randint(1, 6))
    whole = ["0"] * rng.choice((0, 0, 1, 3, 12)) + period * 40
    for least in WINDOW, 0:
        piece = whole[rng.randrange(5) :][: rng.randint(least, 40)]
        for place in rng.sample(range(12), rng.choice((0, 1, 1, 2))):
            piece[place : place + 1] = ["7"]
        yield tuple(piece)


def test_alignments_are_those_of_the_plain_rules():
    rng, kinds = random.Random(28), set()
    for _ in range(4000):
        seen, theirs = variations(rng)
        assert anchor_places(theirs) == plain_places(theirs)
        found = alignments(seen, anchor_of(seen), theirs, MIN_TERMS, MIN_DIGITS)
        assert found == list(plain_alignments(seen, anchor_of(seen), theirs))
        kinds.update((shift < 0, differing, bool(digits)) for shift, differing, digits in found)
    assert len(kinds) == 2 * (MAX_DIFFERING + 1) * 2


def test_numerals_at_the_edges_of_each_way_to_write_them():
    edges = [size + step for size in (0, 1000, 2**63, 10**5000) for step in (-1, 0, 1)]
    values = [*edges, *(-each for each in edges), Fraction(-7, 2), Fraction(6, 2)]
    assert numerals_of(values) == list(map(to_decimal, values))
