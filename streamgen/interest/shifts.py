"""When one sequence is another moved along, as 1, 1, 2, 3, 5, 8, … is 2, 3, 5, 8, … by -2.

Two such sequences are the same from their *anchor*, the first term of 5 or more. So a key of the
terms from there on finds them, and their anchors tell how far one is moved. Sequences that stay
below 5 or end in a constant have no key: they agree with too many others, and in too many ways.
"""

from collections.abc import Sequence
from hashlib import blake2b

HEAD = 5
"""The bytes of a key that stand for the first four terms. Each later term has one, never 0."""
LEAST_OVERLAP = 8
_ANCHOR, _FIRST, _MOST, _LATEST = 5, 4, 24, 255


def key_of(terms: tuple[int, ...]) -> tuple[bytes, int]:
    """Give the key and the anchor's place. Fewer of the same terms give a prefix of the key.

    >>> (long, one), (short, other) = key_of((3, 5, 8, 13, 21, 34)), key_of((1, 2, 3, 5, 8, 13, 21))
    >>> long.startswith(short), one, other
    (True, 1, 3)
    """
    start = _anchor(terms)
    first, rest = terms[start : start + _FIRST], terms[start + _FIRST : start + _MOST]
    if len(first) < _FIRST or start > _LATEST or terms[-1] == terms[-2] == terms[-3] == terms[-4]:
        return b"", start
    head = blake2b(b"%x,%x,%x,%x" % first, digest_size=HEAD).digest()
    return head + bytes([term % 251 + 1 for term in rest]), start


def shift_between(ours: Sequence[int], theirs: Sequence[int]) -> int:
    """Find k with ours(n) = theirs(n + k) wherever both are known, or else give 0.

    >>> fibonacci = [1, 1, 2, 3, 5, 8, 13, 21, 34, 55]
    >>> shift_between(fibonacci, fibonacci[2:]), shift_between([4, *fibonacci[1:]], fibonacci)
    (-2, 0)
    """
    by = _anchor(theirs) - _anchor(ours)
    return by if overlap(ours, theirs, by).start == max(1, 1 - by) else 0


def overlap(ours: Sequence[int], theirs: Sequence[int], by: int) -> range:
    """The last run of n for which ours(n) = theirs(n + by), up to where either ends.

    >>> overlap([7, 1, 2, 3, 5], [1, 1, 1, 2, 3, 5, 8], 1)
    range(2, 6)
    """
    start = end = min(len(ours), len(theirs) - by) + 1
    first = max(1, 1 - by)
    if first < end and ours[first - 1 : end - 1] == theirs[first - 1 + by : end - 1 + by]:
        return range(first, end)
    while start > first and ours[start - 2] == theirs[start - 2 + by]:
        start -= 1
    return range(start, end)


def _anchor(terms: Sequence[int]) -> int:
    for place, term in enumerate(terms):
        if term >= _ANCHOR:
            return place
    return len(terms)
