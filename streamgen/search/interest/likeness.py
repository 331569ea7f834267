"""Keys that a sequence shares with those like it. Of all that have one key, the simplest leads.

A key of the terms is four consecutive differences, from the first that is large. A shift or a
constant summand leaves them as they are, and so does a factor once they are divided by their gcd.
"""

from collections.abc import Sequence
from dataclasses import fields
from functools import lru_cache
from hashlib import blake2b
from math import gcd
from operator import sub

from streamgen.logic.clauses import Definition
from streamgen.search.families.amounts import Amount
from streamgen.search.families.codes import HEAD
from streamgen.search.families.definition import AnyDefinition, decode
from streamgen.search.families.family import Variant

TERMS, FORM = 1, 2
"""The kinds of key, each its first byte."""
SIZE = 7
_LARGE, _WINDOW, _MOST_TERMS = 500, 4, 48


def keys(definition: AnyDefinition, terms: Sequence[int]) -> bytes:
    """Joined."""
    found = b""
    for window in _windows(terms[:_MOST_TERMS]):
        found += _key(TERMS, b"%x," * len(window) % window)
    if not isinstance(definition, Definition) and (parts := definition.parts):
        variant = definition.variant
        outlines = sorted([_outline(variant, part) for part in parts])
        found += _key(FORM, definition.code[2:HEAD] + b"".join(outlines))
    return found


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


@lru_cache(1 << 15)
def _outline(variant: Variant, part: bytes) -> bytes:
    """A restriction without its numbers and letters."""
    restriction, kept = decode(variant, part), [part[0]]
    for field in fields(restriction):
        value = getattr(restriction, field.name)
        if isinstance(value, Amount):
            kept.append(value in (Amount.EVERY, Amount.NONE) if field.name == "outer" else 0)
        elif field.name not in ("length", "digits", "letter"):
            kept.append(value)
    return bytes(kept)


def _key(kind: int, text: bytes) -> bytes:
    return bytes((kind,)) + blake2b(text, digest_size=SIZE - 1).digest()
