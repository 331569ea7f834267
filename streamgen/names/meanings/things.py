"""The rules for things within an object: how many, and which tests they pass."""

from typing import TypeAlias

from streamgen.names.amounts import Amount
from streamgen.names.meanings.numbers import Values
from streamgen.names.said import (
    Group,
    Has,
    Is,
    Listed,
    MadeOf,
    MeaninglessError,
    Measured,
    MisparsedError,
    Negated,
    Tally,
    Test,
    Things,
    UncountableError,
    as_amount,
)
from streamgen.names.tokens import Symbol

Tests: TypeAlias = tuple[Test, ...]

POSSESSIVE = ("with", "having", "has", "containing")
ARTICLE = "a"
"""The joint of a tally whose amount is only "a" or "an"."""


def counted(how_many: Values, things: Things) -> Tally:
    is_bare = isinstance(how_many, Listed) and not how_many.is_exact
    return Tally(as_amount(how_many), _of_one_kind(things), is_bare_number=is_bare)


def group(k: int, things: Things) -> Tally:
    if Is("consecutive") not in things.tests:
        raise MisparsedError("the number is an amount")
    return some(described(Group(k), things))


def some(things: Things) -> Tally:
    return Tally(Amount.SOME, things)


def with_article(things: Things) -> Tally:
    return Tally(Amount.SOME, _of_one_kind(things), joint=ARTICLE)


def _of_one_kind(things: Things) -> Things:
    """In "2 vertices of degree 3 and 2 of degree 1", no vertex has "degree 3 and 2"."""
    for each in things.tests:
        match each:
            case Measured(_, Listed([_, _, *_], is_choice=False, is_denied=False)):
                raise MeaninglessError('after an amount, values are joined by "or"')
    return things


def bare(things: Things) -> Tally:
    return Tally(None, things)


def number_of(things: Things, _: bool, values: Values) -> Tally:
    return Tally(as_amount(values), _of_one_kind(things))


def qualified(things: Things, tests: Tests) -> Things:
    if not things.noun and any(isinstance(each, Measured | MadeOf) for each in tests):
        raise MisparsedError("a symbol has no size")
    if things.tests and isinstance(things.tests[-1], Has):
        raise MisparsedError("what follows a noun belongs to the nearest noun")
    return things._replace(tests=things.tests + tests, is_qualified=True)


def symbols(written: Symbol) -> Things:
    return Things("", (Measured("", Listed((written.text,))),), written.is_plural)


def described(quality: Test, things: Things) -> Things:
    return things._replace(tests=(quality, *things.tests), adjectives=(quality, *things.adjectives))


def described_symbols(quality: Test, written: Symbol) -> Things:
    return described(quality, symbols(written))


def of_parity(parity: Amount, things: Things) -> Things:
    return described(Measured("", parity), things)


def of_measure(parity: Amount, measure: str, things: Things) -> Things:
    return described(Measured(measure, parity), things)


def test(value: Test) -> Tests:
    return (value,)


def both_measured(one: Measured, other: Measured) -> Tests:
    return one, other


def of_size(values: Values) -> Tests:
    return (Measured("", values),)


def made_of(things: Things) -> Tests:
    return (MadeOf(things),)


def made_of_so_many(length: Values, things: Things) -> Tests:
    return MadeOf(things), Measured("letters", length)


def being(things: Things) -> Tests:
    return (Is(things),)


def that_is(things: Things, is_plural: bool, tests: Tests) -> Things:
    if things.is_plural != is_plural:
        raise MisparsedError("a noun and its verb differ in number")
    return qualified(things, tests)


def possessing(things: Things, joint: str, tests: Tests) -> Things:
    if joint not in POSSESSIVE or not things.noun:
        raise MisparsedError("this can be said only of the whole object")
    return that_is(things, things.is_plural and joint != "has", tests)


def not_possessing(things: Things, joint: str, others: Things) -> Things:
    return possessing(things, joint, has_no(others))


def linked_to_no(link: str, things: Things) -> Tests:
    return has_no(things, link)


def linked(link: str, tally: Tally) -> Tests:
    return has(tally, link)


def has(tally: Tally, link: str = "") -> Tests:
    if tally.amount is None and tally.things.is_plural and tally.things.tests:
        raise UncountableError('a plural needs an amount here, such as "at least one" or "only"')
    return (Has(tally.amount or Amount.SOME, tally.things, link, tally.is_bare_number),)


def has_no(things: Things, link: str = "") -> Tests:
    return (Has(Amount.NONE, things, link),)


def has_only(things: Things) -> Tests:
    return has_no(things._replace(tests=negated(things.tests)))


def negated(tests: Tests) -> Tests:
    if len(tests) != 1:
        raise MeaninglessError('"not" and "only" apply to one property')
    return (Negated(tests[0]),)


def negated_complement(tests: Tests) -> Tests:
    """ "Not 1 or 2" is a set of numbers, and "not odd and at least 3" is not the whole negated."""
    if isinstance(tests[0], Measured) and not tests[0].measure:
        raise MisparsedError("the numbers have their own negation")
    return negated(tests)


def measured(measure: str, values: Values) -> Measured:
    return Measured(measure, values)


def measured_parity(parity: Amount, measure: str) -> Measured:
    return Measured(measure, parity)
