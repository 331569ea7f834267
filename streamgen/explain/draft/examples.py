"""The example of a draft: all that is counted for one small n."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from streamgen.counting.listing import largest_listed
from streamgen.counting.models import largest_domain
from streamgen.explain.description import models, models_of
from streamgen.explain.pictures import gallery
from streamgen.logic.clauses import Definition
from streamgen.logic.syntax import Sentence
from streamgen.search.families.definition import AnyDefinition

_FEW, _MOST = 12, 40


def example_of(subject: Sentence | AnyDefinition, terms: Sequence[int]) -> list[str]:
    """For the largest n with a few objects, or else the least with any. None if all have many."""
    find: Callable[[int, int], dict[str, Any]]
    if isinstance(subject, Sentence):
        find, largest = partial(models_of, subject), largest_listed(subject)
    else:
        largest = (
            largest_domain(subject.clauses)
            if isinstance(subject, Definition)
            else subject.variant.largest
        )
        find = partial(models, subject)
    sizes = [n for n, term in enumerate(terms[:largest], 1) if term]
    few = [n for n in sizes if terms[n - 1] <= _FEW]
    is_dull = not few or terms[few[-1] - 1] == 1
    for n in [*sizes[len(few) : len(few) + 1] * is_dull, *few[-1:]]:
        if (found := find(n, _MOST))["complete"]:
            return _described(found, terms[n - 1])
    return []


def _described(found: dict[str, Any], term: int) -> list[str]:
    by_shape = not (found.get("ordered") or found.get("unlabelled"))
    notes = ["xN marks a shape with N labelings"] * by_shape
    if "drawing" in found:
        notes += ["* is red"] * bool(found["colours"])
        notes += ["u>v is an arc"] * (found["drawing"] in ("digraph", "function"))
        notes += ["clockwise"] * (found["drawing"] == "necklace")
        lines = gallery(found)
    else:
        lines = [
            _sets(each, found) + f"  x{each['labellings']}" * by_shape for each in found["models"]
        ]
    remark = f" ({'; '.join(notes)})" if notes else ""
    return [f"a({found['n']}) = {term}{remark}:", *(f"  {line}" if line else "." for line in lines)]


def _sets(model: dict[str, Any], found: dict[str, Any]) -> str:
    def member(elements: list[int]) -> str:
        shown = ",".join(str(element + 1) for element in elements)
        return f"({shown})" if elements[1:] else shown

    names = [*found["relations"], *found["colours"]]
    sets = [f"{n} = {{{', '.join(map(member, model['atoms'].get(n, ())))}}}" for n in names]
    return ", ".join(sets + [name for name in model["atoms"] if name not in names]) or "(nothing)"
