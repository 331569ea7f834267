"""A power series, as PARI, Mathematica, Maple, SymPy, Sage, LaTeX or the OEIS writes it.

The terms are its coefficients from the first that is not 0. Those of an exponential generating
function are multiplied by n!.

>>> read_series("x + 2*x^2 + 5*x^4 + O(x^6)")
[1, 2, 0, 5, 0]
>>> read_series("1 + x + x^2 + 2/3*x^3 + 5/12*x^4")
[1, 1, 2, 4, 10]
"""

import re
from fractions import Fraction
from math import factorial

from store.queries.pasted.numbers import COMMENT, ELLIPSIS
from streamgen.errors import InputError
from streamgen.logic.numerals import from_decimal

MAX_POWER = 10_000
MAX_FACTORIAL = 1000

_IS_SERIES = re.compile(r"(?<![^\W\d])[^\W\d_] ?(?:\^|\*\*) ?[({]?-?[0-9]|\+\s*O[(\[]")
_LABEL = re.compile(r"\A(?:[^=:+^]{1,30}(?::=|[=:])){1,3}")
_IS_EXPONENTIAL = re.compile(r"\A\W*e\.?g\.?f|[0-9]!", re.IGNORECASE)
_SERIES_DATA = re.compile(r"SeriesData\[\w+,0,\{([-0-9/,]*)\},([0-9]{1,6}),([0-9]{1,6}),1\]")
_SPELLINGS = (
    (r"\\(?:left|right|[dt]?frac|mathcal|mathrm|[,;! ()\[\]])|\$|\s", ""),
    (r"\*\*", "^"),
    (r"\\cdot|\\times|[·⋅×]", "*"),
    (r"\{O\}|Order", "O"),
    (r"\}\{", ")/("),
    (r"[{\[]", "("),
    (r"[}\]]", ")"),
    (r"(?<=[\^/])\((-?[0-9]+!?)\)", r"\1"),
    (r"(?<![0-9])\(([0-9]+)\)(?=/)", r"\1"),
    (r"\+-", "-"),
    (r"\Aseries\((.*),\w(?:=0)?,[0-9]+\)\Z", r"\1"),
)
"""The substitutions that turn every notation into ours, in the order that they are applied."""
_SIGN = re.compile(r"(?<=[^\^(])(?=[+-])")
_MONOMIAL = re.compile(
    r"""(?P<sign>[+-]?) \(? (?P<numerator>-?[0-9]+)? (?:/(?P<below>[0-9]+!?))? \)? \*?
        (?:(?P<variable>[^\W\d_]) (?:\^(?P<power>-?[0-9]{1,9}))?)? \)? (?:/(?P<after>[0-9]+!?))?""",
    re.VERBOSE,
)
_ORDER = re.compile(r"\+O\([^\W\d_](?:\^([0-9]{1,9})\)|\)(?:\^([0-9]{1,9}))?)\Z")


def read_series(text: str) -> list[int | None] | None:
    """Return the terms, or None if the text is not meant as a series."""
    text = COMMENT.sub("", text).strip().rstrip(";")
    if data := _SERIES_DATA.fullmatch("".join(text.split())):
        monomials = (f"{c}*x^{n}" for n, c in enumerate(data[1].split(","), int(data[2])))
        text = f"{'+'.join(monomials)}+O(x^{data[3]})"
    if not (_IS_SERIES.search(text) and re.search("[+-]", text)):
        return None
    is_exponential = bool(_IS_EXPONENTIAL.search(text))
    text = ELLIPSIS.sub("…", _LABEL.sub("", text).replace(". . .", "…")).removesuffix(".")
    if parted := re.search(r"[0-9]\s+[0-9]", text):
        raise _unreadable(text[max(parted.start() - 10, 0) :])
    for pattern, ours in _SPELLINGS:
        text = re.sub(pattern, ours, text)
    text = re.sub(r"[+-]{0,2}…\Z", "", text)
    order = _ORDER.search(text)
    coefficients = _coefficients(text[: order.start()] if order else text)
    end = int(order[1] or order[2] or 1) if order else max(coefficients) + 1
    if max(coefficients) >= end:
        raise InputError(f"the series has the power {max(coefficients)}, which its O() includes")
    first = min((power for power, value in coefficients.items() if value), default=end)
    if end - first > MAX_POWER:
        raise InputError(f"a series may have at most {MAX_POWER:,} coefficients")
    values = [coefficients.get(power, Fraction(0)) for power in range(first, end)]
    if is_exponential or any(value.denominator != 1 for value in values):
        values = [value * _factorial(power) for power, value in enumerate(values, first)]
    for power, value in enumerate(values, first):
        if value.denominator != 1:
            raise InputError(
                f"the coefficient of the power {power} is not a whole number, even times {power}!"
            )
    return [value.numerator for value in values]


def _coefficients(text: str) -> dict[int, Fraction]:
    coefficients: dict[int, Fraction] = {}
    variables = set()
    for piece in _SIGN.split(text):
        found = _MONOMIAL.fullmatch(piece)
        is_balanced = piece.count("(") == piece.count(")")
        if not (found and is_balanced and (found["numerator"] or found["variable"])):
            raise _unreadable(piece)
        variables |= {found["variable"]} - {None}
        if len(variables) > 1:
            raise InputError(f"a series has one variable, not {' and '.join(sorted(variables))}")
        if "n" in variables:
            raise InputError("this is a formula in n, and not a series; give its first terms")
        power = int(found["power"] or 1) if found["variable"] else 0
        if power in coefficients:
            raise InputError(
                f"the series has the power {power} twice; write each on the line, as in 2*x^3"
            )
        numerator = from_decimal(found["numerator"] or "1") * (-1 if found["sign"] == "-" else 1)
        if not (denominator := _divisor(found["below"]) * _divisor(found["after"])):
            raise _unreadable(piece)
        coefficients[power] = Fraction(numerator, denominator)
    return coefficients


def _divisor(text: str | None) -> int:
    number = from_decimal((text or "1").removesuffix("!"))
    return _factorial(number) if text and text.endswith("!") else number


def _factorial(n: int) -> int:
    if not 0 <= n <= MAX_FACTORIAL:
        raise InputError(f"an exponential series takes the powers from 0 to {MAX_FACTORIAL:,}")
    return factorial(n)


def _unreadable(piece: str) -> InputError:
    return InputError(
        f"{piece.lstrip('+')[:40]!r} is not a term of a power series; "
        "expand it, as in 1 + x + 2*x^2 + 3*x^3 + O(x^4)"
    )
