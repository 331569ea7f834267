"""Finding the entries of which a sequence is a simple transform, such as 2*A000045(n).

A transform maps some b to our a. Its inverse gives b, which is looked up:

>>> a = [2, 2, 4, 6, 10, 16]
>>> [double, *_], _ = _transforms_for(a, is_whole=True)
>>> double.text, aligning.numerals_of(double.invert(a))
('{a} = 2*{b}', ['1', '1', '2', '3', '5', '8'])
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate, pairwise
from math import factorial, gcd
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from streamgen import schema
from streamgen.oeis import aligning, convolutions, probing
from streamgen.oeis.matching import (
    MAX_DIFFERING,
    WHOLE,
    Match,
    View,
    terms_to_look_up,
    views,
)
from streamgen.oeis.presenting import (
    first_agreeing,
    last_compared,
    linear,
    our_index,
    relation,
    their_index,
    view_of,
)
from streamgen.oeis.reference import Reference
from streamgen.oeis.sieve import recipe

_Inverse: TypeAlias = Callable[[Sequence[int]], Sequence[Any]]

MOST_LISTED = 3
_LEAST_TERMS, _LEAST_DIGITS, _LEAST_VALUES = 8, 24, 6
_FEW_VALUES = 4
"""With fewer distinct values, a(n) - n or the partial sums would match a great many entries."""
_MOST_TERMS = 260
"""No entry shows more, and some transforms take quadratic time."""
_SEARCHED_FOR_ZEROS = 40
"""How many terms are searched for regular zeros."""
_PREFIX_MARGIN = 4
"""A prefix of b is this much longer than a lookup of a needs: b may start with more zeros."""


class _Transform(NamedTuple):
    text: str
    """A template, with {a} for a(n), {b} for b(n), and {a1} and {b1} for the terms before."""
    invert: _Inverse
    recipe: bytes
    """The same inverse, for the sieve."""


def transforms_of(
    reference: Reference, terms: Sequence[int], threshold: Callable[[], int]
) -> tuple[tuple[schema.Transform, ...], int]:
    """Return the entries, simplest first, and how many terms would decide them all.

    An entry counts only if the terms that agree reach the definition's threshold.
    """
    found: dict[str, schema.Transform] = {}
    needed, terms = 0, terms[:_MOST_TERMS]
    if len(set(terms)) < _FEW_VALUES:
        return (), 0
    for view, transform, numerals in _preimages(reference, terms):
        comparison = reference.compare(numerals)
        needed = max(needed, view.size_at(comparison.terms_needed - 1))
        if len(set(numerals)) + MAX_DIFFERING < _LEAST_VALUES:
            continue
        for match in comparison.matches():
            reached = view.size_at(last_compared(match, numerals)) - 1
            entry = reference.entry(int(match["id"][1:]))
            assert entry
            agreeing = entry.terms[max(0, match["shift"]) :][: match["terms_compared"]]
            if not entry.is_dead and _is_enough_evidence(agreeing) and reached >= threshold():
                found.setdefault(match["id"], _described(match, transform, view, numerals))
                break
        if len(found) >= MOST_LISTED:
            break
    return tuple(found.values()), min(needed, _MOST_TERMS)


def _preimages(
    reference: Reference, terms: Sequence[int]
) -> Iterator[tuple[View, _Transform, list[str]]]:
    """Yield each b that has a candidate. Few pass the sieve, and of those a prefix is tried."""
    zeros = aligning.zeros_of(terms[:_SEARCHED_FOR_ZEROS])
    for view in reversed(views(zeros)):
        seen = view.of(terms)
        transforms, recipes = _transforms_for(seen, view == WHOLE)
        for place in reference.sieve.passing(seen, recipes):
            transform, length = transforms[place], _PREFIX_MARGIN + terms_to_look_up(view.of(zeros))
            first = transform.invert(seen[:length])
            is_integral = all(value.denominator == 1 for value in first[MAX_DIFFERING:])
            if is_integral and any(first) and reference.has_candidate(aligning.numerals_of(first)):
                yield view, transform, aligning.numerals_of(transform.invert(seen))


def _transforms_for(a: Sequence[int], is_whole: bool) -> tuple[list[_Transform], list[bytes]]:
    """List the transforms to try, simplest first, and their recipes."""
    common, last, size = gcd(*a[MAX_DIFFERING:]), a[-1], len(a)
    tried = dict.fromkeys((common, 2, 3, 4)) if common != 1 else ()
    factors = [c for c in tried if 1 < c < 10**6 and common % c == 0]
    bases = [base for base in (2, 3, 4) if last < base**size < 20 * last]
    return _transforms_with(tuple(factors), tuple(bases), is_whole)


@lru_cache(maxsize=1024)
def _transforms_with(
    factors: tuple[int, ...], bases: tuple[int, ...], is_whole: bool
) -> tuple[list[_Transform], list[bytes]]:
    transforms = [*map(_multiple, factors), *_fixed_transforms(), *map(_complement, bases)]
    transforms += _convolutions() * is_whole
    return transforms, [each.recipe for each in transforms]


@lru_cache(maxsize=1024)
def _multiple(c: int) -> _Transform:
    return _termwise(f"{c}*{{b}}", lambda _, t: mpq(t, c))


@cache
def _complement(base: int) -> _Transform:
    return _termwise(f"{base}^n - {{b}}", lambda n, t: base**n - t)


@cache
def _fixed_transforms() -> list[_Transform]:
    termwise: dict[str, Callable[[int, int], Any]] = {
        "(-1)^n*{b}": lambda n, t: (-1) ** n * t,
        "(-1)^(n + 1)*{b}": lambda n, t: (-1) ** (n + 1) * t,
        "-{b}": lambda _, t: -t,
        "{b} + 1": lambda _, t: t - 1,
        "{b} - 1": lambda _, t: t + 1,
        "{b} + 2": lambda _, t: t - 2,
        "{b} - 2": lambda _, t: t + 2,
        "{b}/2": lambda _, t: 2 * t,
        "n*{b}": lambda n, t: mpq(t, n),
        "2^n*{b}": lambda n, t: mpq(t, 2**n),
        "n!*{b}": lambda n, t: mpq(t, factorial(n)),
        "{b}/n": lambda n, t: n * t,
        "{b} + n": lambda n, t: t - n,
        "{b} - n": lambda n, t: t + n,
    }
    return [
        # Differences forget a constant, which is the entry's a(0) as a rule.
        *map(_differences_after, (0, 1, 2, -1)),
        _Transform("{a} = {a1} + {b} for n >= 2", _differences, recipe(probing.DIFFERENCES)),
        *(_termwise(text, invert) for text, invert in termwise.items()),
    ]


@cache
def _convolutions() -> list[_Transform]:
    inverses = {
        "Euler": (convolutions.inverse_euler_transform, probing.INVERSE_EULER),
        "inverse Euler": (convolutions.euler_transform, probing.EULER),
        "exponential": (convolutions.log_transform, probing.LOG),
        "logarithmic": (convolutions.exp_transform, probing.EXP),
    }
    return [
        _Transform(f"a is the {name} transform of b", invert, recipe(kind))
        for name, (invert, kind) in inverses.items()
    ]


def _termwise(text: str, invert: Callable[[int, int], Any]) -> _Transform:
    return _Transform(
        f"{{a}} = {text}",
        lambda a: [invert(n, term) for n, term in enumerate(a, 1)],
        recipe(probing.TERMWISE, invert),
    )


def _differences_after(first: int) -> _Transform:
    return _Transform(
        "{a} = {b} - {b1} for n >= 2",
        lambda a: list(accumulate(a, initial=first))[1:],
        recipe(probing.SUMS, lambda _, term: term + first),
    )


def _differences(a: Sequence[int]) -> list[int]:
    return [after - before for before, after in pairwise((0, *a))]


def _is_enough_evidence(agreeing: Sequence[str]) -> bool:
    is_long = len(agreeing) >= _LEAST_TERMS and sum(map(len, agreeing)) >= _LEAST_DIGITS
    return is_long and len(set(agreeing)) >= _LEAST_VALUES


def _define_b(match: Match, numerals: Sequence[str]) -> str:
    """Say what every term of b is, also where the entry does not have it."""
    view = view_of(match, numerals)
    known = view.size_at(first_agreeing(match)) - 1
    start = numerals[: known if view == WHOLE else max(known, MAX_DIFFERING)]
    parts = [f"b starts {', '.join(start)}"] * bool(start) + [relation(match, numerals, "b")]
    return ", and ".join(parts + ["its other terms are 0"] * (view != WHOLE))


def _described(
    match: Match, transform: _Transform, view: View, numerals: Sequence[str]
) -> schema.Transform:
    """Write the relation. It names the entry in place of b if they agree at known indexes."""
    entry, before = match["id"], linear(view.step, view.size_at(-2))
    ours = {"a": f"a({our_index(view)})", "a1": f"a({before})"}
    is_plain = match["step"] == 1 and not first_agreeing(match)
    if is_plain and match["offset"] is not None and "{b}" in transform.text:
        b, b1 = (f"{entry}({their_index(match, back)})" for back in (0, 1))
        text = transform.text.format(**ours, b=b, b1=b1)
    else:
        text = transform.text.format(**ours, b="b(n)", b1="b(n - 1)")
        text += f", where {_define_b(match, numerals)}"
    compared, complete = match["terms_compared"], match["complete"]
    return schema.Transform(
        id=entry, name=match["name"], terms_compared=compared, complete=complete, relation=text
    )
