"""The rules for whole statements: the size, the conditions, and how they are joined."""

from typing import Any, TypeAlias

from streamgen.names.amounts import YES_OR_NO, Amount, Size, Varying
from streamgen.names.meanings.numbers import Values, multiple
from streamgen.names.meanings.things import (
    ARTICLE,
    POSSESSIVE,
    Tests,
    group,
    number_of,
    qualified,
    symbols,
)
from streamgen.names.said import (
    TAKES_SIZE,
    AttachmentError,
    Compared,
    Extent,
    Extreme,
    Has,
    Is,
    Listed,
    MeaninglessError,
    Measured,
    MisparsedError,
    Negated,
    Quality,
    Statement,
    Tally,
    Things,
    UncountableError,
    as_amount,
)
from streamgen.names.tokens import Symbol

Said: TypeAlias = list[Statement]


def adjoined(before: Said, more: Said) -> Said:
    """Join two parts that have no comma between them, so that the second may be about a noun."""
    if more and getattr(more[0], "joint", "") == "but not":
        if not before or getattr(before[-1], "joint", "") != "containing":
            raise MeaninglessError('"but not" and "and do not" go after "containing"')
        more = with_joint("containing", more)
    match before[-1:], more:
        case [Tally(how_many, things, joint=own)], [Tally(joint="where" | "whose" as joint), *_]:
            is_free = own == "into" or isinstance(how_many, Varying)
            if not is_free and (things.has_members or joint == "whose"):
                raise UncountableError(
                    f"a clause about one {things.noun or 'symbol'} cannot be counted; "
                    "if it is about the whole object, put a comma before it"
                )
        case [Tally(how_many, things, joint=own)], [
            Tally(joint="with" | "having" | "containing"),
            *_,
        ]:
            # "No cycle containing 2 fixed points" is not about the whole permutation.
            is_free = own == "into" or isinstance(how_many, Varying)
            if not is_free and things.has_members and not things.is_plural:
                raise AttachmentError(f"a condition may be about one {things.noun}")
    return conjoined(before, more)


def conjoined(before: Said, more: Said) -> Said:
    """In "a vertex of indegree 1 and outdegree 1", the outdegree is not that of all vertices."""
    match before[-1:], more:
        case [Tally(how_many)], [Measured() as measure, *rest] if not isinstance(how_many, Varying):
            return [*before, measure._replace(is_loose=True), *rest]
    return before + more


def and_having(said: Said, more: Said) -> Said:
    if not said or not isinstance(said[0], Quality):
        raise MisparsedError("only a quality is followed so")
    return said + with_joint("with", more)


def name(fronts: Said, objects: Said, backs: Said) -> Said:
    if any(getattr(each, "joint", "") == "but not" for each in backs):
        raise MeaninglessError('"but not" goes right after "containing", without a comma')
    return [each for each in objects if each is not TAKES_SIZE] + fronts + backs


def sized_name(fronts: Said, of: Size, objects: Said, backs: Said) -> Said:
    if TAKES_SIZE not in objects:
        raise MeaninglessError(f"{of} needs its noun, such as nodes, elements or length")
    return name(fronts, objects, backs + size(of))


def size(of: Size) -> Said:
    return [Extent(of)]


def numbered(of: Size) -> Said:
    return [Extent(of, is_numbered=True)]


def numbered_things(things: Things, of: Size) -> Said:
    return [*so_large(of, things), *numbered(of)]


def fixed_size(k: int) -> Said:
    return [Measured("size", Amount.among([k]))]


def sized(measure: str, of: Size) -> Said:
    return [Measured(measure, Varying("=", of))]


def sized_after(of: Size, measure: str) -> Said:
    return sized(measure, of)


def so_large(of: Size | Values, things: Things) -> Said:
    return [Tally(Varying("=", of) if isinstance(of, Size) else as_amount(of), things, joint="of")]


def so_large_and(of: Size, said: Said, things: Things) -> Said:
    if not said or not all(
        isinstance(e, Quality) and e.name in ("labeled", "alphabet") for e in said
    ):
        raise MeaninglessError("this word cannot stand between a size and its noun")
    return [*so_large(of, things), *said]


def with_joint(joint: str, said: Said) -> Said:
    return [_joined(each, joint) if isinstance(each, Tally) else each for each in said]


def _joined(tally: Tally, joint: str) -> Tally:
    things = tally.things
    if things.is_size and not (things.is_plural or tally.amount or joint == "containing"):
        raise MeaninglessError(
            'the size may be that of all or of one; say "every" or "at least one"'
        )
    return tally._replace(joint=joint)


def having(joint: str, said: Said) -> Said:
    if said[1:] and joint not in POSSESSIVE:
        raise MeaninglessError('after a start or an end, "and" needs a word such as "with"')
    return with_joint(joint, said)


def into(tally: Tally) -> Said:
    if tally.joint == ARTICLE:
        raise MeaninglessError('"into" goes with a number, such as "exactly one"')
    return [_joined(tally, "into")]


def into_each(tally: Tally, tests: Tests) -> Said:
    return into(tally._replace(things=qualified(tally.things, tests)))


def into_multiples(values: Listed) -> Said:
    return into(Tally(None, Things("part", (Measured("", multiple(values)),), True)))


def avoided(written: Symbol, joint: str) -> Said:
    if joint != "avoiding":
        raise MeaninglessError('before the noun, a block goes with "-avoiding"')
    return lacking(symbols(written))


def into_listed(values: Listed) -> Said:
    if len(values.texts) == 1:
        raise MisparsedError('"into" needs a noun, such as "parts"')
    return into(Tally(None, Things("", (Measured("", values),), True)))


def listed_on(before: Said, more: Said) -> Said:
    """Join conditions that each have their own amount, or that are bare."""
    match before[-1], more[0]:
        case Tally(_, Things(noun), ()), Tally(None, Things("", _, False), ()) if noun:
            raise MisparsedError('in "parts 1 and 2", the 2 belongs to the list')
        case Tally(_, Things(_, [*_, Has()]), ()), Tally(None | Amount.SOME, Things(""), ()):
            raise UncountableError("a link cannot lead to two letters; say each apart")
        case Tally(None, Things(noun, _, True), ()), Tally(None, Things(_, _, True), ()) if noun:
            raise MeaninglessError('two plurals need amounts, such as "at least one" or "only"')
        case Tally(Amount() as own, _, ()), Tally(None, _, ()) if own not in YES_OR_NO:
            raise MeaninglessError("an amount may hold for what follows too; give each its own")
    _check_ellipsis(before[-1], more[0])
    return conjoined(before, more)


def lacking_too(before: Said, more: Said) -> Said:
    """Join things under one "no", where a word said of one may be meant of the other too."""
    last, following = before[-1], more[0]
    assert isinstance(last, Tally) and isinstance(following, Tally)
    one, other = last.things, following.things
    if not other.noun and not other.adjectives and (one.noun or one.is_qualified):
        raise MisparsedError('in "no part 1 or 2", the 2 belongs to the list')
    if not (one.noun or other.noun or other.adjectives or other.is_qualified) and other.is_plural:
        # "No three consecutive 0's or 1's."
        shared = other._replace(tests=one.adjectives + other.tests, adjectives=one.adjectives)
        return [*before, *lacking(shared), *more[1:]]
    has_adjective = bool(other.noun) and any(isinstance(e, Is | Negated) for e in one.adjectives)
    has_clause = other.is_qualified and isinstance(other.tests[-1], Is | Negated | Has)
    if has_adjective or (has_clause and not one.is_qualified):
        raise UncountableError(
            'a word may be meant of one of two things, or of both; give each its own "no"'
        )
    return before + more


def possessed_on(before: Tests, more: Tests) -> Tests:
    _check_ellipsis(before[-1], more[0])
    return before + more


def _check_ellipsis(one: object, following: object) -> None:
    """In "at least one 2 and one 3", the bound may hold for the second number too."""
    if isinstance(one, Tally | Has) and isinstance(following, Tally | Has) and one.amount:
        is_bound = (
            one.amount is Amount.SOME or getattr(one.amount.quantifier, "comparison", "=") != "="
        )
        if is_bound and following.is_bare_number:
            raise MeaninglessError(
                'a bare number after a bound is ambiguous; give each its own "exactly", '
                '"at least" or "at most"'
            )


def lacking_all(values: Listed) -> Said:
    return [each for text in values.texts for each in lacking(symbols(Symbol(text)))]


def lacking(things: Things) -> Said:
    return [Tally(Amount.NONE, things)]


def lacking_group(k: int, things: Things) -> Said:
    if Is("consecutive") not in things.tests:
        raise MeaninglessError(f'after "no" or "without", {k} goes only with "consecutive"')
    return lacking(group(k, things).things)


def only(things: Things) -> Said:
    return all_are(things._replace(tests=()), things.tests)


def all_are(things: Things, said: Tests) -> Said:
    if not said:
        raise MeaninglessError(f"nothing is said of every {things.noun}")
    return [Tally(Amount.EVERY, things, said)]


def each_having(things: Things, joint: str, said: Tests) -> Said:
    if joint not in POSSESSIVE:
        raise MisparsedError("this can be said only of the whole object")
    return with_joint("where", all_are(things, said))


def none_is(things: Things, said: Tests) -> Said:
    return [Tally(Amount.NONE, things, said)]


def clause(tally: Tally, said: Tests) -> Said:
    if tally.joint == ARTICLE:
        raise MeaninglessError('here "a" may mean "every" or "some"; say which')
    return [tally._replace(said=said)]


def occurs(tally: Tally, verb: Amount, times: Amount | None = None) -> Said:
    match tally.things.tests:
        case [Measured("", Listed([_], is_denied=False))] if not (times and verb is Amount.NONE):
            is_one_thing = tally.amount is None
        case _:
            is_one_thing = False
    if not is_one_thing:
        raise UncountableError("how often each of several things occurs cannot be counted")
    return [tally._replace(amount=times or verb)]


def occurring(things: Things, times: Amount) -> Said:
    return occurs(Tally(None, things), Amount.SOME, times)


def no_two(k: int, things: Things, link: str) -> Said:
    if k != 2:
        raise UncountableError("only two things can be said not to be adjacent")
    return none_is(things, (Has(Amount.SOME, things, link),))


def number_is(things: Things, values: Values) -> Said:
    return [number_of(things, False, values)]


def measure_is(measure: str, values: Values) -> Said:
    return [Measured(measure, values)]


def measure_has(measure: str | Extreme, said: Measured) -> Said:
    if not isinstance(measure, Extreme) or said.measure not in (measure.measure, "size"):
        raise MeaninglessError(f"this has no {said.measure}")
    return [Measured(measure, said.values)]


def compared(bounds: tuple[Any, ...], these: Things, those: Things) -> Said:
    least, most, *times = bounds
    if least is None:
        return [Compared(those, these, -most, None)]
    return [Compared(these, those, least, most, *times)]
