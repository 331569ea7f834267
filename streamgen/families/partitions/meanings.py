"""What the rules of this folder's grammar.lark mean, and the statements that only they make."""

from streamgen.families.partitions.conditions import Measure
from streamgen.families.partitions.restrictions import Divisors
from streamgen.logic.syntax import Comparison
from streamgen.names.amounts import Amount, Size
from streamgen.names.meanings import numbers, statements
from streamgen.names.meanings.numbers import Values
from streamgen.names.meanings.statements import Said
from streamgen.names.meanings.things import Tests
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
MULTIPLICITY, KINDS, RANK = "multiplicity", "kinds", "rank"
IS_DISTINCT, IS_NONNEGATIVE, IS_COPRIME = Is("distinct"), Is("nonnegative"), Is("relatively prime")


def verb_name(objects: Said, extent: Said, backs: Said) -> Said:
    if IS_VERB not in objects:
        raise MeaninglessError('"of" is missing before the size')
    return statements.name([], objects, extent + backs)


def kinds_of(number: Values, things: Things) -> Said:
    return [Tally(as_amount(number), things, (Measured(KINDS, Amount.ANY),))]


def kinds_of_listed(number: Values, sizes: Listed) -> Said:
    return kinds_of(number, Things("part", (Measured("", sizes),)))


def of_kinds(number: Values) -> Tests:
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
    return Divisors("=", size)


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
