"""A draft's example: the objects of one small size, in their usual notation."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.errors import InputError
from streamgen.explain.draft.naming import base_of, meanings_of, without_predicates
from streamgen.names.amounts import Size
from streamgen.seam.countable import MAX_LISTED, Countable
from streamgen.triangles.derived import Total, Triangle

_HANDFUL, _FEW, _SOME, _MOST = 5, 8, 24, 40
_LINE, _LONGEST_LINE, _MOST_LINES = 100, 160, 7
_SIZES = 8
"""How many of the least sizes with objects an example is chosen from."""
_PLURAL = re.compile(r"\b(?![a-z]*(?:ss|us)\b)[a-z]{2,}s(?![\w'-])")
_KEYS = {
    r"[()]+": "A node is written as a pair of parentheses around its children.",
    r"[a-z.]+(/[a-z.]+)+": "Slashes separate the rows, and the cells of a tile share a letter.",
}
"""What a reader must be told of a notation, by the form of its objects."""


def example_of(
    subject: Countable, size: Size, terms: Sequence[int], seconds: float | None
) -> list[str]:
    """List the objects of some a(n), where `terms` start at n = 1."""
    lines = []
    with suppress(TimeLimitReached, InputError), time_limit(seconds):
        if isinstance(subject, Total):
            lines = _of_total(subject, size, terms)
        elif best := _best_index(subject, size, terms):
            # Where the objects are long to write, a smaller size has to do.
            for n in (n for n in range(best, 0, -1) if 0 < terms[n - 1] <= _MOST):
                listed = _all_of(subject.listing(size.at(n)), terms[n - 1])
                lines = _listed(subject, f"a({n}) = {len(listed)}", listed)
                if len(lines) <= _MOST_LINES:
                    break
    return lines


def example_in_row(
    triangle: Triangle, size: Size, rows: Sequence[Sequence[int]], seconds: float | None
) -> list[str]:
    """List the objects of one T(n,k) in these rows, which start at n = 1."""
    short = [(n, row) for n, row in enumerate(rows, 1) if sum(row) <= _MOST**2]
    small = [(n, k, count) for n, row in short for k, count in enumerate(row) if 0 < count <= _FEW]
    lines = []
    with suppress(TimeLimitReached, InputError), time_limit(seconds):
        for n, k, count in sorted(small, key=lambda each: -min(each[2], _HANDFUL - 1))[:1]:
            listed = (each for each, value in triangle.listing(size.at(n)) if value == k)
            lines = _listed(triangle.counted, f"T({n},{k}) = {count}", _all_of(listed, count))
    return lines


def _of_total(total: Total, size: Size, terms: Sequence[int]) -> list[str]:
    base, statistic = total.counted, total.statistic
    reach = min(len(terms), next(n for n, term in enumerate(terms) if term) + _SIZES)
    counts = [c * bool(term) for c, term in zip(_terms(base, size, reach), terms, strict=False)]
    if not (n := _best_index(base, size, counts)):
        return []
    listed = _all_of(base.listing(size.at(n)), counts[n - 1])
    values = [base.value(statistic, each) for each in listed]
    assert sum(values) == terms[n - 1]
    summed = f"{' + '.join(map(str, values))} = " * (len(values) > 1)
    what = statistic.noun if statistic.is_measure else f"number of {statistic.noun}"
    first, *rest = _listed(base, str(len(listed)), listed)
    return [
        f"For n = {n}, t{first[1:]}",
        *rest,
        f"Adding up the {what} of each gives a({n}) = {summed}{terms[n - 1]}.",
    ]


def _best_index(subject: Countable, size: Size, counts: Sequence[int]) -> int | None:
    """Choose an n with a handful of objects, and if possible one at which the conditions bite."""
    small = [n for n, count in enumerate(counts, 1) if 0 < count <= _MOST]
    small = [n for n in small if size.at(n) <= MAX_LISTED]
    if not (small := [n for n in small if counts[n - 1] > 1][:_SIZES] or small[:1]):
        return None
    widest = next(iter(subject.wider()), None)
    unrestricted = _terms(widest, size, min(small[-1], _HANDFUL)) if widest else []

    def fault(n: int) -> tuple[bool, bool, int]:
        count = counts[n - 1]
        is_idle = unrestricted[n - 1 : n] == [count]
        return count > _SOME, is_idle, count if count > _FEW else -min(count, _HANDFUL)

    return min(small, key=fault)


def _terms(subject: Countable, size: Size, reach: int) -> list[int]:
    return list(subject.terms(size.at(reach)))[size.at(1) - 1 :: size.times]


def _all_of(listing: Iterable[Any], count: int) -> list[Any]:
    if len(listed := list(islice(listing, count + 1))) != count:
        raise AssertionError(f"{count} objects were counted, but {len(listed)} are listed")
    return listed


def _listed(subject: Countable, count: str, listed: list[Any]) -> list[str]:
    """Write "The a(3) = 2 partitions are …" on a line, or with the objects below it."""
    texts = [without_predicates(subject, subject.notation(each)) for each in listed]
    texts = [each.replace("  ", ", ") for each in texts]
    found = _PLURAL.search(subject.reading.objects)
    head = f"The {count} {found[0] if found else 'objects'} are"
    head = head if texts[1:] else f"The {count} such object is"
    sets = " ".join(re.findall(r"(\S+) = \{", texts[0]))
    meanings = ", and ".join(meanings_of(base_of(subject), sets))
    remarks = [f"Here {meanings}."] * bool(meanings)
    remarks += [key for form, key in _KEYS.items() if all(re.fullmatch(form, e) for e in texts)]
    is_spaced = any(re.search("[, ]", re.sub(r"[({\[].*[)}\]]", "", each)) for each in texts)
    joint = ";" if is_spaced or any("} {" in each for each in texts) else ","
    if len(line := f"{head} {f'{joint} '.join(texts)}.") <= _LONGEST_LINE:
        return [line, *remarks]
    across = max(1, _LINE // (max(map(len, texts)) + 2))
    rows = [f"{joint} ".join(texts[at : at + across]) for at in range(0, len(texts), across)]
    return [f"{head}:", *(f"  {row}{joint}" for row in rows[:-1]), f"  {rows[-1]}.", *remarks]
