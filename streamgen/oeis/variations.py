"""The entries of which a sequence is a simple transform, such as 2*A000045(n) or A000085(n) - 1."""

from collections.abc import Callable, Iterator, Sequence
from math import factorial, gcd
from typing import Any

from gmpy2 import mpq

from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.entries import is_dead
from streamgen.oeis.index import Index
from streamgen.oeis.matching import TERMS_TO_LOOK_UP
from streamgen.oeis.presenting import indexes_of

MOST_LISTED = 3
_LEAST_TERMS, _LEAST_DIGITS, _LEAST_VALUES = 8, 24, 6
_MOST_TERMS = 130
_FACTORS: dict[str, Callable[[int], int]] = {
    "n": int,
    "2^n": (2).__pow__,
    "n!": factorial,
}


def transforms_of(index: Index, terms: Sequence[int]) -> list[dict[str, Any]]:
    """Each with the `id`, `name`, `relation` and `terms_compared` of an entry, plainest first."""
    found: dict[str, dict[str, Any]] = {}
    # Less n, a sequence that ends in zeros would be many entries.
    if len(terms) < TERMS_TO_LOOK_UP or len(set(terms)) < _LEAST_VALUES:
        return []
    for template, values in _undone(terms[:_MOST_TERMS]):
        if any(value.denominator != 1 or value < 0 for value in values[2:]):
            continue
        numerals = [str(mpq(value)) for value in values]
        for match in index.compare(numerals).matches():
            shared = numerals[max(0, -match["shift"]) :][: match["terms_compared"]]
            is_telling = len(shared) >= _LEAST_TERMS and len(set(shared)) >= _LEAST_VALUES
            if is_telling and sum(map(len, shared)) >= _LEAST_DIGITS and match["step"] == 1:
                if not is_dead(match["name"]):
                    found.setdefault(match["id"], _described(match, template))
                break
        if len(found) >= MOST_LISTED:
            break
    return list(found.values())


def examined(answer: dict[str, Any], index: Index, terms: Sequence[int]) -> dict[str, Any]:
    """An `oeis` object with its `transforms`, and the credit for their names."""
    found = tuple(transforms_of(index, terms))
    return answer | {"transforms": found} | ({"attribution": ATTRIBUTION} if found else {})


def _undone(a: Sequence[int]) -> Iterator[tuple[str, Sequence[Any]]]:
    """How a(n) would come from an entry, with what that entry's terms would be."""
    common = gcd(*a[2:])
    for c in dict.fromkeys((common, 2, 3, 4)):
        if 1 < c < 10**6 and common % c == 0:
            yield f"{c}*{{}}", [mpq(term, c) for term in a]
    for c in 1, -1, 2, -2:
        yield f"{{}} {'+-'[c < 0]} {abs(c)}", [term - c for term in a]
    yield "{}/2", [2 * term for term in a]
    indexed = list(enumerate(a, 1))
    for name, factor in _FACTORS.items():
        yield f"{name}*{{}}", [mpq(term, factor(n)) for n, term in indexed]
    yield "{}/n", [n * term for n, term in indexed]
    for sign in 1, -1:
        yield f"{{}} {'+-'[sign < 0]} n", [term - sign * n for n, term in indexed]
    for base in 2, 3, 4:
        if a[-1] < base ** len(a) < 20 * a[-1]:
            yield f"{base}^n - {{}}", [base**n - term for n, term in indexed]


def _described(match: dict[str, Any], template: str) -> dict[str, Any]:
    _, place, first = indexes_of(match, ())
    theirs = f"{match['id']}({place})"
    start = " but for the first terms" * (match["kind"] == "tail")
    relation = f"a(n) = {template.format(theirs)}{start}, if its offset is {first}"
    return {key: match[key] for key in ("id", "name", "terms_compared")} | {"relation": relation}
