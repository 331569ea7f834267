"""Cross-references: the entries that count nearly the same objects, and those of a transform."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from streamgen.alarm import take_within
from streamgen.errors import InputError
from streamgen.explain.draft.naming import quantity_in
from streamgen.explain.matches import look_up
from streamgen.oeis.presenting import Answer
from streamgen.oeis.reference import Reference
from streamgen.reading import read_name
from streamgen.seam.countable import Countable
from streamgen.triangles.derived import Column, Derived, Total, Triangle

_MOST_TRIED, _LEAST_VALUES = 12, 4
_WORDS = ("one", "two", "three", "four", "five", "six")
_ALPHABETS = ("binary", "ternary", "quaternary")
_PARAMETER = re.compile(
    rf"(?<![\w{{,])[1-9](?![\w}}']|,\S)|(?<!no )\b(?:{'|'.join(_WORDS + _ALPHABETS)})\b"
)


class Cited(NamedTuple):
    entry: str
    label: str
    """What follows the A-number in brackets, if anything may."""
    reason: str


def cited_for(
    reference: Reference, own: Countable, answer: Answer, seconds: float | None
) -> list[Cited]:
    """Look the neighbours up, the nearest first, for as long as there is time."""
    cited = {
        each["id"]: Cited(each["id"], "", "has a transform of it")
        for each in answer.get("transforms", ())
    }
    found = _found(reference, own, seconds and seconds / 4) if reference.has_index else ()
    for each in take_within(seconds, found):
        cited.setdefault(each.entry, each)
    return list(cited.values())


def _found(reference: Reference, own: Countable, seconds: float | None) -> Iterator[Cited]:
    seen = {own.name}
    for other, role in islice(chain(_wider(own), _varied(own)), _MOST_TRIED):
        if other.name in seen:
            continue
        seen.add(other.name)
        with suppress(InputError):
            answer, terms, _ = look_up(reference, other, (), seconds, seeks_transforms=False)
            live = [each for each in answer["matches"] if not each["dead"]]
            if live and len(set(terms)) >= _LEAST_VALUES:
                match = live[0]
                # A name speaks of n, so it fits only an entry known to be indexed as we are.
                is_alike = match["relation"] == f"a(n) = {match['id']}(n)"
                label = (role or other.reading.objects) * is_alike
                if role and not is_alike and match["kind"] == "exact":
                    label = f"{'nonzero ' * (match['step'] > 1)}{role}, up to the offset"
                yield Cited(match["id"], label, f"agrees with {quantity_in(other.name)}")


def _wider(own: Countable) -> Iterator[tuple[Countable, str]]:
    """Yield definitions with fewer conditions, each with its role if it has a usual one."""
    if not isinstance(own, Derived):
        yield from ((each, "") for each in own.wider())
        return
    yield own.counted, "row sums" * own.is_triangle
    if not own.is_triangle:
        yield Triangle(own.base, own.statistic), ""
    if not isinstance(own, Column | Total):
        yield Total(own.base, own.statistic), ""
    for each in own.counted.wider() if isinstance(own, Triangle | Total) else ():
        if own.statistic in each.statistics:
            yield type(own)(each, own.statistic), ""


def _varied(own: Countable) -> Iterator[tuple[Countable, str]]:
    """Yield what the name means with one of its parameters one less or one more."""
    name = own.name
    for found in _PARAMETER.finditer(name) if own.family_name else ():
        scale = next((each for each in (_WORDS, _ALPHABETS) if found[0] in each), "123456789")
        place = scale.index(found[0])
        for near in (*scale[max(0, place - 1) : place], *scale[place + 1 : place + 2]):
            with suppress(InputError):
                yield read_name(name[: found.start()] + near + name[found.end() :]), ""
