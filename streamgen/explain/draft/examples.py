"""The example of a draft: all that is counted for one small n."""

from collections.abc import Sequence

from streamgen.explain.gallery import gallery, is_by_shape
from streamgen.seam.countable import Countable

_FEW, _MOST = 12, 40


def example_of(subject: Countable, terms: Sequence[int]) -> list[str]:
    """For the largest n with a few objects, or else the least with any. None if all have many."""
    sizes = [n for n, term in enumerate(terms[: subject.largest], 1) if term]
    few = [n for n in sizes if terms[n - 1] <= _FEW]
    is_dull = not few or terms[few[-1] - 1] == 1
    for n in [*sizes[len(few) : len(few) + 1] * is_dull, *few[-1:]]:
        if (found := subject.gallery(n, _MOST))["complete"]:
            notes = [*["xN marks a shape with N labelings"] * is_by_shape(found), *found["notes"]]
            remark = f" ({'; '.join(notes)})" if notes else ""
            lines = (f"  {line}" if line else "." for line in gallery(found))
            return [f"a({n}) = {terms[n - 1]}{remark}:", *lines]
    return []
