"""The joints that the names of partitions and of compositions share, and what they mean."""

from collections.abc import Callable, Mapping
from typing import Any

from streamgen.logic.syntax import Comparison
from streamgen.names.amounts import Amount, Size, Varying
from streamgen.names.aperiodic import Aperiodic
from streamgen.names.meanings import numbers, statements
from streamgen.names.meanings.numbers import Values
from streamgen.names.meanings.statements import Said
from streamgen.names.meanings.things import Tests, of_parity
from streamgen.names.said import (
    Listed,
    MeaninglessError,
    Measured,
    MisparsedError,
    Tally,
    Test,
    Things,
    UncountableError,
    as_amount,
)
from streamgen.names.tokens import Symbol
from streamgen.restrictions.lists import ONE_OF, one_of
from streamgen.restrictions.part_phrases import IS_COPRIME

RULES = (
    ONE_OF
    + """
%extend front: PROPERTY                         -> of_all_parts // relatively prime
%extend extent: SIZE _OF_LENGTH amount          -> of_length    // of n of length 3
    | SIZE OF_PARITY                            -> of_length
%extend back: _USING counted                    -> using
    | _USING listed                             -> into_listed
    | _USING _MULTIPLE_OF listed                -> into_multiples
    | WITH counted _COMMA _EVERY qualifier      -> with_each    // with 3 parts, all odd
%extend have: EQUALLY PARITY _AND PARITY head   -> compared_parities
    | MORE PARITY _THAN PARITY head             -> compared_parities
    | _ONLY items _COMMA? _AND symbol           -> only_listed  // only 1's and 3's
%extend things: things _THAN _A? THING          -> as_parts     // primes as parts
%extend head: _DIVISORS _OF divisible           -> divisors
    | PROPERTY _AND head                        -> described
%extend predicate: _DIVIDES divisible           -> of_size
    | _IS PROPERTY _AND PARITY                  -> both         // are distinct and odd
    | _IS PARITY _AND PROPERTY                  -> both
%extend clause: _THE? MEASURE _DIVIDES divisible -> measure_is
%extend bound: _DIVIDING SIZE                   -> dividing_size
    | COMPARISON listed _MOD number             -> equal_mod    // equal to 1 mod 5
    | number _TO number                         -> between
    | CLASSES                                   -> first        // of the form 5k+1 or 5k+4
%extend counted: amount member                  -> counted      // at least one odd prime
member: PARITY -> member_of | PARITY member -> of_parity
divisible: number -> dividing | SIZE -> dividing_size

%declare CLASSES OF_PARITY _DIVIDES _DIVISORS _OF_LENGTH _TO _USING
"""
)


def listed_on(before: Said, more: Said) -> Said:
    match before[-1], more[0]:
        case Tally(Amount.EVERY, Things("")), Tally(None, Things("", _, True)):
            raise MisparsedError("in \"only 1's and 2's\", the 2's belong to the list")
    return statements.listed_on(before, more)


def _parts(values: Values) -> Things:
    return Things("part", (Measured("", values),), True)


def _of_all_parts(quality: Test) -> Said:
    if quality != IS_COPRIME:
        raise MeaninglessError('this word is for the parts, and goes after "into"')
    return statements.into(Tally(None, Things("part", (quality,), True)))


def _of_length(size: Size, length: Values) -> Said:
    return [*statements.size(size), Tally(as_amount(length), Things("part", (), True))]


def _into(tally: Tally) -> Said:
    if not (tally.things.noun or tally.things.is_plural or tally.amount):
        raise MeaninglessError('a number may be that of the parts, or their size; add "parts"')
    return statements.into(tally)


def _using(tally: Tally) -> Said:
    """Without an amount it gives all the parts, but "using at most two 1's" allows others."""
    if tally.things.tests and (tally.amount or not tally.things.is_plural):
        raise UncountableError('"using" may allow other parts, or not; say "with" or "into"')
    return _into(tally)


def _with_each(joint: str, tally: Tally, tests: Tests) -> Said:
    if joint not in ("with", "having") or not tally.amount or tally.things.tests:
        raise MisparsedError("only a number of parts can be followed so")
    return statements.into_each(tally, tests)


def _compared_parities(bounds: tuple[Any, ...], one: Amount, other: Amount, things: Things) -> Said:
    return statements.compared(bounds, of_parity(one, things), of_parity(other, things))


def _only_listed(items: list[Symbol], last: Symbol) -> Said:
    return statements.only(_parts(numbers.listed(items, last)))


def _as_parts(things: Things, parts: Things) -> Things:
    if parts.noun != "part" or parts.tests:
        raise MisparsedError('only "as parts" says nothing more')
    return things


def _both(*said: Amount | Test) -> Tests:
    return tuple(Measured("", each) if isinstance(each, Amount) else each for each in said)


def _equal_mod(comparison: Comparison, values: Listed, modulus: int) -> Amount:
    if comparison != "=":
        raise MisparsedError("residues are not compared")
    return numbers.residues(values, modulus)


def _member_of(size: Amount) -> Things:
    """In "at least one prime", the set stands for a part."""
    if not isinstance(size, Aperiodic):
        raise MisparsedError("a noun is missing")
    return Things("part", (Measured("", size),))


class Divisors(Varying):
    """The divisors of a number such as 2n. None is larger than it."""

    def __init__(self, size: Size) -> None:
        super().__init__("<=", size)
        self.words, self.as_size = "", f"a divisor of {size}"

    def at(self, n: int) -> Amount:
        k = abs(self.size.at(n))
        return numbers.dividing(k) if k else Amount.ANY

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.size,)


MEANINGS: Mapping[str, Callable[..., Any]] = {
    "listed_on": listed_on,
    "one_of": one_of,
    "of_all_parts": _of_all_parts,
    "of_length": _of_length,
    "into": _into,
    "using": _using,
    "with_each": _with_each,
    "compared_parities": _compared_parities,
    "only_listed": _only_listed,
    "as_parts": _as_parts,
    "divisors": _parts,
    "both": _both,
    "dividing_size": Divisors,
    "equal_mod": _equal_mod,
    "member_of": _member_of,
}
