"""Keys that a sequence shares with those like it. Only the simplest of them keeps its points.

A key of the terms is four consecutive differences, from the first that is large. A shift or a
constant summand leaves them as they are, and so does a factor once they are divided by their gcd.
"""

from collections.abc import Sequence
from hashlib import blake2b
from math import gcd
from operator import sub

TERMS, FORM = 1, 2
"""The kinds of key, each its first byte."""
SIZE = 7
_LARGE, _WINDOW, _MOST_TERMS = 500, 4, 48


def keys(outline: bytes, terms: Sequence[int]) -> bytes:
    """The similarity keys of a definition's outline and of its terms, concatenated.

    >>> squares = [n * n for n in range(250, 270)]
    >>> keys(b"", squares) == keys(b"", [term + 7 for term in squares])
    True
    """
    windows = _windows(terms[:_MOST_TERMS]) if terms else []
    found = b"".join([_key(TERMS, b"%x," * len(window) % window) for window in windows])
    return found + _key(FORM, outline) if outline else found


def _windows(terms: Sequence[int]) -> list[tuple[int, ...]]:
    steps = tuple(map(sub, terms[1:], terms))
    plain = _window(steps)
    if (common := gcd(*steps)) > 1:
        steps = tuple([step // common for step in steps])
        if divided := _window(steps):
            return [plain] + [divided] * (divided != plain)
    if plain:
        return [plain]
    # What never grows large is compared from its first change on.
    start = next((place for place, step in enumerate(steps) if step), 0)
    return [steps[start : start + 16]]


def _window(steps: tuple[int, ...]) -> tuple[int, ...]:
    for place, step in enumerate(steps[: 1 - _WINDOW]):
        if not -_LARGE < step < _LARGE:
            return steps[place : place + _WINDOW]
    return ()


def _key(kind: int, text: bytes) -> bytes:
    return bytes((kind,)) + blake2b(text, digest_size=SIZE - 1).digest()
