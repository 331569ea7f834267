"""Reads the weights of the paper's Definition 1, which are exact rationals."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from streamgen.errors import InputError
from streamgen.logic.read.source import plain_name
from streamgen.logic.syntax import Sentence, Weight, arities

_NUMBER = r"[-+]?(?:\d{1,300}/\d{1,300}|(?:\d{1,99}\.?\d{0,99}|\.\d{1,99})(?:[eE][-+]?\d\d?)?)"
_NAME = r"[^\s=,;]+"
WFOMC_WEIGHT = rf"(?P<true>{_NUMBER})\s+(?P<false>{_NUMBER})\s+(?P<name>[^\W\d]\w*)"
_SPELLINGS = (
    rf"(?:weight\s+)?(?P<name>{_NAME})\s*=\s*(?P<true>{_NUMBER})(?:\s*,\s*(?P<false>{_NUMBER}))?",
    WFOMC_WEIGHT,
)


def parse_weight(text: str) -> Weight:
    """Read `P=4,1`, or `P=4` for the same, or WFOMC's `4 1 P`.

    Raises:
        InputError: The text is none of these.
    """
    for spelling in _SPELLINGS:
        if match := re.fullmatch(spelling, text.strip().replace("−", "-")):
            try:
                true, false = Fraction(match["true"]), Fraction(match["false"] or 1)
            except ZeroDivisionError:
                raise InputError("a weight divides by zero") from None
            return Weight(plain_name(match["name"]), true, false)
    raise InputError("expected a weight such as P=4,1 or P=1/3,0.5")


def add_weights(sentence: Sentence, weights: Iterable[Weight]) -> Sentence:
    """Give a sentence more weights, each replacing any that its predicate had.

    Raises:
        InputError: A weight's predicate is not in the sentence.
    """
    known = arities(sentence.formula)
    merged = {weight.predicate: weight for weight in (*sentence.weights, *weights)}
    for name in merged:
        if name not in known:
            raise InputError(f"{name} has a weight but occurs in no atom")
    return replace(sentence, weights=tuple(merged.values()))
