"""Splits atoms that were typed as one word: `M_ij`, `Rxy`, `xRy`."""

import re
from collections.abc import Collection


def unglue(word: str, variables: Collection[str]) -> tuple[str, tuple[str, ...]] | None:
    r"""Return the predicate and its arguments, if the word splits into those.

    Without an underscore the predicate is one letter, so that `rainy` is never `rain(y)`.
    Nor is `pi`, which is how `\pi` is read, ever `p(i)`.

    >>> unglue("xRy", {"x", "y"}), unglue("rainy", {"x", "y"})
    (('R', ('x', 'y')), None)
    """
    if word in variables or word == "pi" or len(word) == 1 or not word.endswith(tuple(variables)):
        return None
    either = "|".join(map(re.escape, sorted(variables, key=len, reverse=True)))
    first, second = f"(?P<first>{either})", f"(?P<second>{either})"
    for pattern in (
        rf"(?P<stem>\w+?)_{first}(?:[,_]?{second})?",
        rf"(?P<stem>[^\W\d]\d*){first}{second}?",
        rf"{first}(?P<stem>[A-Z]\d*){second}",
    ):
        parts = re.fullmatch(pattern, word)
        if parts and parts["stem"] not in variables:
            return parts["stem"], tuple(filter(None, (parts["first"], parts["second"])))
    return None
