"""The models of a sentence by the size of a predicate, for all sizes in one pass.

Each true atom weighs y, and row n is the coefficients of the weighted count. As for a cardinality
constraint, y is a power of two above every coefficient, so any method takes it as one more weight,
and the row is the digits of its result. A local sentence has generating functions in y instead.

>>> from streamgen import parse
>>> list(rows_by_size(parse("tournament(B) & (V x S(x) <-> ~(E y B(x, y)))"), "S", 4))
[[0, 1], [0, 2], [2, 6], [32, 32]]
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from math import factorial, lcm, prod
from typing import Any

from streamgen.counting.compile.weighting import MAX_BITS
from streamgen.counting.local.fragment import local_form
from streamgen.counting.local.rows import rows_by_arcs, rows_by_elements
from streamgen.counting.spectrum import iter_terms
from streamgen.errors import InputError
from streamgen.logic.syntax import And, Atom, Formula, Iff, Quantified, Sentence, Weight, arities
from streamgen.rows import trimmed, unpacked

_MARKED = Atom(" marked", ("x",))
"""No user's predicate starts with a space."""
_FIRST_PASS = 8


def rows_by_size(
    sentence: Sentence, predicate: str, count: int, step: int = 1
) -> Iterator[list[Any]]:
    """For n = 1, …, `count`, yield the counts with |P| = 0, `step`, 2·`step`, …

    The `step` is 1, or 2 if |P| is always even. Only weights can give a `Fraction`.

    Raises:
        InputError: The sentence is past a limit of the counter, or the rows are too large.
    """
    if arities(sentence.formula)[predicate] == 1:
        if local := local_form(sentence, Atom(predicate, ("x",))):
            return rows_by_elements(local, count)
    elif local := local_form(sentence):
        return (row[::step] for row in rows_by_arcs(local, count))
    return _Digits(sentence, predicate, step).rows(count)


def rows_by_witnesses(sentence: Sentence, formula: Formula, count: int) -> Iterator[list[Any]]:
    """Count by the number of elements x of which a formula holds, as `rows_by_size` does."""
    if local := local_form(sentence, formula):
        return rows_by_elements(local, count)
    if isinstance(formula, Atom) and formula.arguments == ("x",):
        return _Digits(sentence, formula.predicate).rows(count)
    defined = And((sentence.formula, Quantified("V", "x", Iff(_MARKED, formula))))
    return _Digits(replace(sentence, formula=defined), _MARKED.predicate).rows(count)


def in_passes(rows: Callable[[int], Iterator[list[Any]]], count: int) -> Iterator[list[Any]]:
    """Every digit is as wide as the last row needs, so take early rows from shorter passes."""
    done = count // 2 if count > _FIRST_PASS else 0
    if done:
        yield from in_passes(rows, done)
    yield from islice(rows(count), done, None)


class _Digits:
    """Counts with whole weights, so that each digit is whole, and then divides by their scale."""

    def __init__(self, sentence: Sentence, predicate: str, step: int = 1) -> None:
        self._sentence, self._predicate, self._step = sentence, predicate, step
        self._arities = arities(sentence.formula)
        self._scales = dict.fromkeys(self._arities, 1)
        self._weights = dict.fromkeys(self._arities, (Fraction(1), Fraction(1)))
        for each in sentence.weights:
            if each.predicate in self._arities:
                scale = lcm(each.true.denominator, each.false.denominator)
                self._scales[each.predicate] = scale
                self._weights[each.predicate] = each.true * scale, each.false * scale

    def rows(self, count: int) -> Iterator[list[Any]]:
        if 8 * self._width(count) * self._atoms(self._predicate, count) > MAX_BITS * self._step:
            raise InputError(
                f"row {count} needs a number of more than {MAX_BITS} bits; ask for fewer rows"
            )
        return in_passes(self._rows, count)

    def _rows(self, count: int) -> Iterator[list[Any]]:
        width = self._width(count)
        y = 1 << 8 * width // self._step
        weights = tuple(
            Weight(name, true * y if name == self._predicate else true, false)
            for name, (true, false) in self._weights.items()
            if name == self._predicate or not true == false == 1
        )
        totals = iter_terms(replace(self._sentence, weights=weights), count)
        for n, total in enumerate(totals, 1):
            row = _signed_digits(int(total), width)
            if (scale := prod(s ** self._atoms(p, n) for p, s in self._scales.items())) == 1:
                yield row
            else:
                yield [Fraction(each, scale) if each % scale else each // scale for each in row]

    def _width(self, n: int) -> int:
        """Give enough bytes for a sign and the absolute weight of all worlds on n elements."""
        bits = sum(
            max(1, int(abs(true) + abs(false)) - 1).bit_length() * self._atoms(name, n)
            for name, (true, false) in self._weights.items()
        )
        return (bits + (factorial(n).bit_length() if self._sentence.is_any_order else 0) + 9) // 8

    def _atoms(self, name: str, n: int) -> int:
        return int(n ** self._arities[name])


def _signed_digits(total: int, width: int) -> list[int]:
    """Give the digits of a number in base 256^width, each within half of that from 0.

    >>> _signed_digits((1 - 256) ** 3, 1)
    [1, -3, 3, -1]
    """
    half, places = 1 << 8 * width - 1, total.bit_length() // (8 * width) + 1
    # Adding half to each digit makes them all positive, so that none borrows.
    halves = int.from_bytes(half.to_bytes(width, "little") * places, "little")
    return trimmed(digit - half for digit in unpacked(total + halves, width))
