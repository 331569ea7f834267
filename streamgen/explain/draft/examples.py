"""A draft's example: the objects of one small size, in their usual notation."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.errors import InputError
from streamgen.explain.draft.naming import base_of, meanings_of
from streamgen.names.amounts import Size
from streamgen.seam.countable import MAX_LISTED, Countable
from streamgen.triangles.derived import Total, Triangle

_FEW, _MOST = 8, 30
_LINE, _SHORT = 100, 28
_SECONDS, _TRIES = 2.0, 8
_PLURAL = re.compile(r"\b(?![a-z]*(?:ss|us)\b)[a-z]{2,}s(?![\w'-])")


def example_of(subject: Countable, size: Size, terms: Sequence[int]) -> list[str]:
    """List the objects of some a(n), where `terms` start at n = 1."""
    if isinstance(subject, Total):
        return _of_total(subject, size, terms)
    for n, listed in _listings(subject, size, terms):
        return _listed(subject, f"a({n}) = {len(listed)}", listed)
    return []


def example_in_row(
    triangle: Triangle, size: Size, rows: Sequence[Sequence[int]], last: int
) -> list[str]:
    """List the objects of one T(n,k), in a row up to the `last`."""
    base, lines = triangle.counted, list[str]()
    small = [(n, k, count) for n, row in enumerate(rows[:last], 1) for k, count in enumerate(row)]
    small = [each for each in small if 0 < each[2] <= _FEW and sum(rows[each[0] - 1]) <= _MOST**2]
    with suppress(TimeLimitReached, InputError), time_limit(_SECONDS):
        for n, k, count in sorted(small, key=lambda each: -min(each[2], _FEW // 2))[:1]:
            listed = [each for each, value in triangle.listing(size.at(n)) if value == k]
            lines = _listed(base, f"T({n},{k}) = {count}", _checked(listed, count))
    return lines


def _of_total(total: Total, size: Size, terms: Sequence[int]) -> list[str]:
    base, statistic, counts = total.counted, total.statistic, list[int]()
    with suppress(TimeLimitReached, InputError), time_limit(_SECONDS):
        reach = min(len(terms), next(n for n, term in enumerate(terms) if term) + _TRIES)
        counts = list(base.terms(size.at(reach)))[size.at(1) - 1 :: size.times]
    counts = [count * bool(term) for count, term in zip(counts, terms, strict=False)]
    for n, listed in _listings(base, size, counts):
        values = [base.value(statistic, each) for each in listed]
        assert sum(values) == terms[n - 1]
        summed = f"{' + '.join(map(str, values))} = " * (len(values) > 1)
        what = statistic.noun if statistic.is_measure else f"number of {statistic.noun}"
        lines = _listed(base, str(len(listed)) if listed[1:] else "only", listed, f"For n = {n}, t")
        return [*lines, f"Adding up the {what} of each gives a({n}) = {summed}{terms[n - 1]}."]
    return []


def _listings(
    subject: Countable, size: Size, counts: Sequence[int]
) -> Iterator[tuple[int, list[Any]]]:
    """Yield the objects of a size with a handful, or else with as near to that as there is."""
    small = [(n, count) for n, count in enumerate(counts, 1) if 0 < count <= _MOST]
    small = [each for each in small if size.at(each[0]) <= MAX_LISTED]
    small = [each for each in small if each[1] > 1][:_TRIES] or small[:_TRIES]
    small.sort(key=lambda each: each[1] if each[1] > _FEW else -min(each[1], _FEW // 2 + 1))
    for n, count in small[:2]:
        listed = None
        with suppress(TimeLimitReached, InputError), time_limit(_SECONDS):
            listed = _checked(list(islice(subject.listing(size.at(n)), count + 1)), count)
        if listed:
            yield n, listed


def _checked(listed: list[Any], count: int) -> list[Any]:
    if len(listed) != count:
        raise AssertionError(f"{count} objects were counted, but {len(listed)} are listed")
    return listed


def _listed(subject: Countable, count: str, listed: list[Any], lead: str = "T") -> list[str]:
    """Write "The a(3) = 2 partitions are …" on a line, or with the objects below it."""
    texts, reading = list(map(subject.notation, listed)), subject.reading
    found = _PLURAL.search(reading.structures or reading.objects)
    noun = found[0] if found and found[0] != "choices" else "solutions"
    if subject.family_name is None and (found := _PLURAL.match(reading.objects)):
        noun = found[0]
    head = f"{lead}he {count} {noun} are" if texts[1:] else f"{lead}he {count} solution is"
    sets = " ".join(re.findall(r"(\S+) = \{", texts[0]))
    remarks = [f"Here {said}." for said in [", and ".join(meanings_of(base_of(subject), sets))] if said]
    has_commas = any("," in re.sub(r"[({\[].*?[)}\]]", "", each) or " " in each for each in texts)
    joined = ("; " if has_commas else ", ").join(texts)
    if len(head) + len(joined) < _LINE or (max(map(len, texts)) <= _SHORT and len(texts) <= _FEW):
        return [f"{head} {joined}.", *remarks]
    across = max(1, _LINE // (max(map(len, texts)) + 2) - 1) if len(texts) > _FEW else 1
    rows = [
        ("; " if has_commas else ", ").join(texts[at : at + across])
        for at in range(0, len(texts), across)
    ]
    ends = [";" if has_commas else ","] * (len(rows) - 1) + ["."]
    return [f"{head}:", *(f"  {row}{end}" for row, end in zip(rows, ends, strict=True)), *remarks]
