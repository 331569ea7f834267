"""Parses a cardinality constraint, which compares a linear form in sizes with a polynomial in n."""

import re
import unicodedata
from fractions import Fraction
from math import lcm
from typing import TypeAlias

from streamgen.errors import ParseError, UnsupportedError
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import plain_name
from streamgen.logic.read.spellings import COMPARISON, OPEN, commands, comparison_of
from streamgen.logic.syntax import And, Cardinality, Comparison, Formula, connect

MAX_DEGREE = 8
MAX_DIGITS = 100
_TOO_LARGE = f"a constraint is limited to degree {MAX_DEGREE} and numbers of {MAX_DIGITS} digits"

SIZE = r"(?:\||\\lvert)\s*(\\[a-z]+\{[\w\\]+\}|\\?[^\W\d]\w*(?:\{\w+\})?'*)\s*(?:\||\\rvert)"
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_N = r"n(?![A-Za-z_0-9])"
_SIGN = r"[+−]|-(?!-*>)"
_TIMES = rf"[*·×]|/(?![\\=])|{commands('cdot', 'times')}"
_POWER = r"(?:\^|\*\*)\s*(?:[0-9]+|\{[0-9]+\})|[²³]"
_START = rf"(?:(?:[-−]?\d+|n)\s*(?:{COMPARISON}))?(?:[-+−(\[{{\s\d.*·×]|\\cdot|\\times)*{SIZE}"

_Form: TypeAlias = dict[int | str, Fraction]
"""The coefficient of each power of n, and of the size of each predicate."""


def read_constraint(scanner: Scanner) -> Formula | None:
    """Read the constraint that starts here, if any. `1 <= |P| <= 3` is a conjunction of two."""
    if not scanner.sees(_START):
        return None
    start, at = scanner.last_end, scanner.at
    try:
        left = _sum(scanner)
        if not scanner.sees(COMPARISON):
            raise scanner.unexpected("a comparison", "a size is compared, as in |P| = 2")
    except ParseError as error:
        if isinstance(error, UnsupportedError) or scanner.text[at] not in "([{":
            raise
        # The bracket is round a formula that starts with a constraint.
        scanner.move_to(start)
        return None
    parts: list[Formula] = []
    while not (parts and scanner.is_past_operand) and (sign := scanner.take(COMPARISON)):
        right = _sum(scanner)
        parts.append(_constraint(scanner, at, _add(left, right, -1), comparison_of(sign[0])))
        left = right
    return connect(And, parts)


def _constraint(scanner: Scanner, at: int, form: _Form, comparison: Comparison) -> Cardinality:
    sizes = {key: c for key, c in form.items() if isinstance(key, str) and c}
    if not sizes:
        raise scanner.source.malformed(at, "the sizes in this constraint cancel out")
    scale = lcm(*(c.denominator for c in sizes.values()))
    degree = max((key for key, c in form.items() if isinstance(key, int) and c), default=0)
    return Cardinality(
        tuple((int(c * scale), name) for name, c in sizes.items()),
        comparison,
        tuple(-scale * form.get(power, Fraction(0)) for power in range(degree + 1)),
    )


def _sum(scanner: Scanner) -> _Form:
    total: _Form = {}
    sign = scanner.take(_SIGN)
    while True:
        total = _add(total, _product(scanner), -1 if sign and sign[0] != "+" else 1)
        is_next_constraint = scanner.is_on_new_line and scanner.sees(rf".*?(?:{COMPARISON})")
        if is_next_constraint or not (sign := scanner.take(_SIGN)):
            return total


def _product(scanner: Scanner) -> _Form:
    total = _factor(scanner)
    while (times := scanner.take(_TIMES)) or _sees_factor(scanner):
        at = scanner.at
        factor = _factor(scanner)
        if times and times[0] == "/":
            if factor.keys() != {0} or not factor[0]:
                raise scanner.source.malformed(at, "a divisor must be a number other than zero")
            factor = {0: 1 / factor[0]}
        total = _multiply(scanner, at, total, factor)
    return total


def _sees_factor(scanner: Scanner) -> bool:
    """Tell whether a factor follows without a sign. In `|P| = 2 | A | B` the bars mean "or"."""
    pattern = rf"{_NUMBER}|{_N}|{OPEN}|{SIZE}(?![^\S\n]*(?!(?i:and|or|iff|implies)\b)[^\W\d])"
    return not scanner.is_on_new_line and bool(scanner.sees(pattern))


def _factor(scanner: Scanner) -> _Form:
    at = scanner.at
    form: _Form
    if number := scanner.take(_NUMBER):
        if len(number[0]) > MAX_DIGITS:
            raise scanner.source.unsupported(at, _TOO_LARGE)
        form = {0: Fraction(number[0])}
    elif size := scanner.take(SIZE):
        scanner.notes.sized.setdefault(plain_name(size[1]), at)
        form = {plain_name(size[1]): Fraction(1)}
    elif scanner.take(_N):
        form = {1: Fraction(1)}
    elif scanner.sees(OPEN):
        with scanner.brackets():
            form = _sum(scanner)
    else:
        raise scanner.unexpected("a number or n", "a size is compared with a polynomial in n")
    while power := scanner.take(_POWER):
        digits = re.sub(r"\D", "", unicodedata.normalize("NFKC", power[0]))
        if len(digits) > 2:
            raise scanner.source.unsupported(power.start(), _TOO_LARGE)
        base, form = form, {0: Fraction(1)}
        for _ in range(int(digits)):
            form = _multiply(scanner, power.start(), form, base)
    return form


def _add(left: _Form, right: _Form, sign: int) -> _Form:
    return {key: left.get(key, Fraction(0)) + sign * right.get(key, 0) for key in left | right}


def _multiply(scanner: Scanner, at: int, left: _Form, right: _Form) -> _Form:
    product: _Form = {}
    for a, c in left.items():
        for b, d in right.items():
            key: int | str
            if isinstance(a, int) and isinstance(b, int):
                key = a + b
            elif 0 in (a, b):
                key = a or b
            else:
                raise scanner.source.unsupported(at, "a size can be multiplied only by a number")
            value = product[key] = product.get(key, 0) + c * d
            too_long = max(abs(value.numerator), value.denominator) >= 10**MAX_DIGITS
            if too_long or (isinstance(key, int) and key > MAX_DEGREE):
                raise scanner.source.unsupported(at, _TOO_LARGE)
    return product
