"""The entries of which a sequence is a simple transform, such as 2*A000045(n) or its differences.

Each *form* says how our a would come from some b. Undoing it gives b, which is then looked up.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import accumulate, pairwise
from math import factorial, gcd
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from streamgen.oeis import convolutions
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

_Undo: TypeAlias = Callable[[Sequence[int]], Sequence[Any]]

MOST_LISTED = 3
_LEAST_TERMS, _LEAST_DIGITS, _LEAST_VALUES = 8, 24, 6
_FEW_VALUES = 4
"""With fewer, a sequence less n, or summed, would be a great many entries."""
_MOST_TERMS = 260
"""No entry shows more, and some forms take quadratic time."""
_VIEWED = 40
"""The terms in which regular zeros are sought."""
_PROBED = 4
"""The terms that a probe has beyond the fewest, as b may start with more zeros than a."""


class _Form(NamedTuple):
    text: str
    """With {a} for a(n), {b} for b(n), and {a1} and {b1} for the terms before those."""
    undo: _Undo


class Transforms(NamedTuple):
    found: tuple[Match, ...]
    """Each with `id`, `name`, `relation`, `terms_compared` and `complete`, plainest first."""
    terms_needed: int
    """So many of our terms reach the end of every entry that still agrees."""


def transforms_of(
    reference: Reference, terms: Sequence[int], threshold: Callable[[], int]
) -> Transforms:
    """An entry counts only if the terms that agree reach the definition's threshold."""
    found: dict[str, Match] = {}
    needed, terms = 0, terms[:_MOST_TERMS]
    if len(set(terms)) < _FEW_VALUES:
        return Transforms((), 0)
    for view, form, numerals in _undone(reference, terms):
        comparison = reference.compare(numerals)
        needed = max(needed, view.size_at(comparison.terms_needed - 1))
        for match in comparison.matches():
            reached = view.size_at(last_compared(match, numerals)) - 1
            entry = reference.entry(int(match["id"][1:]))
            assert entry
            agreeing = entry.terms[max(0, match["shift"]) :][: match["terms_compared"]]
            if reached >= threshold() and not entry.is_dead and _is_telling(agreeing):
                found.setdefault(match["id"], _described(match, form, view, numerals))
                break
        if len(found) >= MOST_LISTED:
            break
    return Transforms(tuple(found.values()), min(needed, _MOST_TERMS))


def _undone(reference: Reference, terms: Sequence[int]) -> Iterator[tuple[View, _Form, list[str]]]:
    """Each b that has a candidate. Most have none, and are worked out only as far as a probe."""
    numerals = numerals_of(terms[:_VIEWED])
    for view in reversed(views(numerals)):
        seen, probed = view.of(terms), _PROBED + terms_to_look_up(view.of(numerals))
        for form in (*_forms_for(seen), *_CONVOLUTIONS * (view == WHOLE)):
            first = form.undo(seen[:probed])
            is_whole = all(value.denominator == 1 for value in first[MAX_DIFFERING:])
            if is_whole and any(first) and reference.candidates(numerals_of(first)):
                yield view, form, numerals_of(form.undo(seen))


def _forms_for(a: Sequence[int]) -> Iterator[_Form]:
    common = gcd(*a[MAX_DIFFERING:])
    for c in dict.fromkeys((common, 2, 3, 4)):
        if 1 < c < 10**6 and common % c == 0:
            yield _Form(f"{{a}} = {c}*{{b}}", partial(_divided, c))
    yield from _fixed_forms()
    for base in 2, 3, 4:
        if a[-1] < base ** len(a) < 20 * a[-1]:
            yield _Form(f"{{a}} = {base}^n - {{b}}", partial(_complement, base))


@cache
def _fixed_forms() -> list[_Form]:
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
    # Differences forget a constant, which is the entry's a(0) as a rule.
    sums = [partial(_partial_sums, first) for first in (0, 1, 2, -1)]
    return [
        *(_Form("{a} = {b} - {b1} for n >= 2", undo) for undo in sums),
        _Form("{a} = {a1} + {b} for n >= 2", _differences),
        *(_Form(f"{{a}} = {text}", partial(_each, undo)) for text, undo in termwise.items()),
    ]


_CONVOLUTIONS = (
    _Form("a is the Euler transform of b", convolutions.inverse_euler_transform),
    _Form("a is the inverse Euler transform of b", convolutions.euler_transform),
    _Form("a is the exponential transform of b", convolutions.log_transform),
    _Form("a is the logarithmic transform of b", convolutions.exp_transform),
)


def _each(undo: Callable[[int, int], Any], a: Sequence[int]) -> list[Any]:
    return [undo(n, term) for n, term in enumerate(a, 1)]


def _divided(c: int, a: Sequence[int]) -> list[Any]:
    return [mpq(term, c) for term in a]


def _complement(base: int, a: Sequence[int]) -> list[int]:
    return [base**n - term for n, term in enumerate(a, 1)]


def _partial_sums(first: int, a: Sequence[int]) -> list[int]:
    return list(accumulate(a, initial=first))[1:]


def _differences(a: Sequence[int]) -> list[int]:
    return [after - before for before, after in pairwise((0, *a))]


def numerals_of(values: Sequence[Any]) -> list[str]:
    return [str(mpq(value)) for value in values]


def _is_telling(agreeing: Sequence[str]) -> bool:
    is_long = len(agreeing) >= _LEAST_TERMS and sum(map(len, agreeing)) >= _LEAST_DIGITS
    return is_long and len(set(agreeing)) >= _LEAST_VALUES


def _whole_of_b(match: Match, numerals: Sequence[str]) -> str:
    """Say what every term of b is, also where the entry does not have it."""
    view = view_of(match, numerals)
    known = view.size_at(first_agreeing(match)) - 1
    start = numerals[: known if view == WHOLE else max(known, MAX_DIFFERING)]
    parts = [f"b starts {', '.join(start)}"] * bool(start) + [relation(match, numerals, "b")]
    return ", and ".join(parts + ["its other terms are 0"] * (view != WHOLE))


def _described(match: Match, form: _Form, view: View, numerals: Sequence[str]) -> Match:
    """The entry takes the place of b if it is b at every n, by a known index."""
    entry, before = match["id"], linear(view.step, view.size_at(-2))
    ours = {"a": f"a({our_index(view)})", "a1": f"a({before})"}
    is_plain = match["step"] == 1 and not first_agreeing(match)
    if is_plain and match["offset"] is not None and "{b}" in form.text:
        b, b1 = (f"{entry}({their_index(match, back)})" for back in (0, 1))
        text = form.text.format(**ours, b=b, b1=b1)
    else:
        text = form.text.format(**ours, b="b(n)", b1="b(n - 1)")
        text += f", where {_whole_of_b(match, numerals)}"
    kept = "id", "name", "terms_compared", "complete"
    return {key: match[key] for key in kept} | {"relation": text}
