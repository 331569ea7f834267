"""What the rules of this folder's grammar.lark mean, and the statements that only they make."""

from typing import NoReturn

from streamgen.families.partitions.statistics import Measure
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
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
from streamgen.restrictions import part_grammar
from streamgen.restrictions.conditions import steady

IS_VERB = Quality("takes its size without of")
MULTIPLICITY, KINDS, RANK, STRICT = "multiplicity", "kinds", "rank", "strict"
UNEQUAL_SIZES = "unequal sizes"
"""Unlike `STRICT`, it would bar two parts of one size even if their kinds differ."""
SIZE = "part size"
"""The noun for a size that occurs, however often."""
SUM = "sum"
"""The noun for a unit of the sum of some parts."""
IS_NONNEGATIVE = Is("nonnegative")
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
    return part_grammar.listed_on(before, more)


def strict() -> Said:
    return [Measured(STRICT, Amount.ONE)]


def unequal_sizes() -> Said:
    return [Measured(UNEQUAL_SIZES, Amount.ONE)]


def into_unequal(tally: Tally) -> Said:
    return statements.into(tally) + unequal_sizes()


def into_run(gaps: Measured) -> Said:
    return [gaps]


def into_run_of(number: Values, gaps: Measured) -> Said:
    return [*statements.into(Tally(as_amount(number), Things("part", (), True))), gaps]


def being(things: Things) -> Tests:
    """Parts that "are squares" are of a square size."""
    match things:
        case Things("part", [Measured("")]):
            return things.tests
    return (Is(things),)


def made_of_so_many(number: Values, members: Things) -> Tests:
    return (Has(as_amount(number), members),)


def so_many_sizes(number: Values) -> Said:
    return [Tally(as_amount(number), Things(SIZE))]


def summing_to(things: Things, total: Values) -> Said:
    if things.noun != "part" or not things.is_plural:
        raise MeaninglessError('only parts have a sum, as in "the sum of the odd parts"')
    return [Tally(as_amount(total), Things(SUM, things.tests))]


def of_kinds(number: Values) -> Tests:
    if isinstance(number, Listed) and number.is_exact:
        raise UncountableError(
            '"exactly" may mean that all kinds are used; without it, they need not be'
        )
    return (Measured(KINDS, number),)


def differing(pairs: str, values: Values) -> Said:
    return [Measured(pairs, values)]


def ranked(values: Values) -> Said:
    """A set has no negative numbers, so it is taken only where that leaves the meaning plain."""
    ranks = steady(as_amount(values))
    if isinstance(values, Listed):
        is_plain = not values.is_denied
    else:
        is_classes = not isinstance(ranks, Aperiodic) and ranks.period > 1 and not ranks.start
        is_plain = is_classes or bool(ranks.bounds and 0 not in ranks)
    return [Measured(RANK, ranks)] if is_plain else unsigned_rank()


def with_sign(sign: Test) -> Said:
    if sign not in (IS_NONNEGATIVE, Measured("", Amount.SOME)):
        unsigned_rank()
    return [Measured(RANK, Amount.ANY if sign == IS_NONNEGATIVE else Amount.SOME)]


def unsigned_rank(*_: Values) -> NoReturn:
    raise UncountableError(
        "a rank may be negative, so give it as some numbers, as residues, or with a lower bound"
    )


def none_being(values: Values) -> Said:
    return [Tally(Amount.NONE, Things("part"), (Measured("", values),))]


def per_block(number: Values, members: Things, block: Things) -> Said:
    return [Tally(Amount.EVERY, block, (Has(as_amount(number), members),))]


def divided_by(k: int, things: Things) -> Said:
    return [Tally(Amount.EVERY, things, (Measured("size", numbers.dividing(k)),))]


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
