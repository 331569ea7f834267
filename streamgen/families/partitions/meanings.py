"""What the rules of this folder's grammar.lark mean, and the statements that only they make."""

from streamgen.families.partitions.conditions import Measure
from streamgen.families.partitions.restrictions import Divisors
from streamgen.logic.syntax import Comparison
from streamgen.names.amounts import Amount, Size
from streamgen.names.aperiodic import Aperiodic
from streamgen.names.meanings import numbers, statements
from streamgen.names.meanings.numbers import Values
from streamgen.names.meanings.statements import Said
from streamgen.names.meanings.things import Tests, of_parity
from streamgen.names.said import (
    Extreme,
    Has,
    Is,
    Listed,
    MeaninglessError,
    Measured,
    MisparsedError,
    Quality,
    Tally,
    Test,
    Things,
    UncountableError,
    as_amount,
)

IS_VERB = Quality("takes its size without of")
MULTIPLICITY, KINDS, RANK, STRICT = "multiplicity", "kinds", "rank", "strict"
SIZE = "part size"
"""The noun for a size that occurs, however often."""
IS_DISTINCT, IS_NONNEGATIVE, IS_COPRIME = Is("distinct"), Is("nonnegative"), Is("relatively prime")
IS_REPEATED = Measured(MULTIPLICITY, Amount.compared(">=", 2))


def verb_name(objects: Said, extent: Said, backs: Said) -> Said:
    if IS_VERB not in objects:
        raise MeaninglessError('"of" is missing before the size')
    return statements.name([], objects, extent + backs)


def kinds_of(number: Values, things: Things) -> Said:
    return [Tally(Amount.EVERY, things, of_kinds(number))]


def kinds_of_sizes(number: Values, sizes: Values) -> Said:
    return kinds_of(number, Things("part", (Measured("", sizes),)))


def listed_on(before: Said, more: Said) -> Said:
    match before[-1], more[0]:
        case Tally(said=[Measured(measure)]), Tally(None, Things("")) if measure == KINDS:
            raise MisparsedError('in "two kinds of 1 and 2", the 2 belongs to the list')
    return statements.listed_on(before, more)


def strict() -> Said:
    return [Measured(STRICT, Amount.ONE)]


def so_many_sizes(number: Values) -> Said:
    return [Tally(as_amount(number), Things(SIZE))]


def as_parts(things: Things, parts: Things) -> Things:
    if parts.noun != "part" or parts.tests:
        raise MisparsedError('only "as parts" says nothing more')
    return things


def member_of(size: Amount) -> Things:
    """In "at least one prime", the set stands for a part."""
    if not isinstance(size, Aperiodic):
        raise MisparsedError("a noun is missing")
    return Things("part", (Measured("", size),))


def equally_of_each(bounds: tuple[int, int], one: Amount, other: Amount, things: Things) -> Said:
    return statements.compared(bounds, of_parity(one, things), of_parity(other, things))


def of_kinds(number: Values) -> Tests:
    if isinstance(number, Listed) and number.is_exact:
        raise UncountableError(
            '"exactly" may mean that all kinds are used; without it, they need not be'
        )
    return (Measured(KINDS, number),)


def differing(pairs: str, values: Values) -> Said:
    return [Measured(pairs, values)]


def has_sign(measure: str | Extreme, sign: Test) -> Said:
    if measure != RANK or sign not in (IS_NONNEGATIVE, Measured("", Amount.SOME)):
        raise MisparsedError("only a rank has a sign")
    return [Measured(RANK, Amount.ANY if sign == IS_NONNEGATIVE else Amount.SOME)]


def with_sign(sign: Test, measure: str | Extreme) -> Said:
    return has_sign(measure, sign)


def none_being(values: Values) -> Said:
    return [Tally(Amount.NONE, Things("part"), (Measured("", values),))]


def per_block(number: Values, members: Things, block: Things) -> Said:
    return [Tally(Amount.EVERY, block, (Has(as_amount(number), members),))]


def divided_by(k: int, things: Things) -> Said:
    return [Tally(Amount.EVERY, things, (Measured("size", numbers.dividing(k)),))]


def dividing_size(size: Size) -> Amount:
    return Divisors(size)


def divisors(values: Amount) -> Things:
    return Things("part", (Measured("", values),), True)


def equal_mod(comparison: Comparison, values: Listed, modulus: int) -> Amount:
    if comparison != "=":
        raise MisparsedError("residues are not compared")
    return numbers.residues(values, modulus)


def repeating(verb: Amount, times: Amount) -> Tests:
    if verb is Amount.NONE:
        raise UncountableError('say how often a part does occur, or put "no" before it')
    return (Measured(MULTIPLICITY, times),)


def occurs(tally: Tally, verb: Amount, times: Amount | None = None) -> Said:
    """How often several things occur is a predicate of each, which `repeating` gives."""
    match tally:
        case Tally(None, Things(_, [Measured("", Listed([_], is_denied=False))])):
            return statements.occurs(tally, verb, times)
    if times:
        raise MisparsedError("it is said of each")
    return statements.occurs(tally, verb)


def extreme_occurs(measure: str | Extreme, verb: Amount, times: Amount) -> Said:
    if not isinstance(measure, Extreme) or measure.measure == MULTIPLICITY or verb is Amount.NONE:
        raise MeaninglessError("only the largest or the smallest part can be said to occur")
    return [
        Measured(Measure.TIMES_LARGEST if measure.is_greatest else Measure.TIMES_SMALLEST, times)
    ]
