"""Telling from narrower strips that an automaton is far too large, without building it."""

from collections.abc import Callable, Iterable
from math import log
from typing import TypeVar

_T = TypeVar("_T")
_SAMPLED, _MARGIN = 30, 1.25
"""Samples stop past the limit divided by the first, and must foretell the second times it."""
_TELLING = 100
"""A smaller automaton may be that of a strip too narrow for its rules."""


def is_hopeless(
    narrower: Iterable[_T], size_of: Callable[[_T, int], int], width: int, limit: int
) -> bool:
    """Tell whether the size at a width is expected to be well past a limit.

    `narrower` has the problem at the widths 1, 2, …, and `size_of` measures one, up to a cap. The
    size is taken to grow as the power of the width that fits the last samples of one parity. It
    mostly grows exponentially, so this errs on the side of trying.

    >>> is_hopeless(range(1, 20), lambda k, cap: min(3**k, cap), 20, 10**6)
    True
    >>> is_hopeless(range(1, 20), lambda k, cap: min(100 * k**3, cap), 20, 10**6)
    False
    """
    sizes = []
    for k, each in zip(range(1, width - 1), narrower, strict=False):
        sizes.append(size_of(each, limit // 10))
        if sizes[-1] > limit // _SAMPLED:
            if k < 3 or sizes[-3] < _TELLING:
                return False
            power = log(sizes[-1] / sizes[-3]) / log(k / (k - 2))
            return power * log(width / k) > log(_MARGIN * limit / sizes[-1])
    return False
