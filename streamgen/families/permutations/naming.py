"""From the statements of a name to a definition of permutations.

What our logic says by itself goes to a variant, and keeps its sentence. Anything else is counted by
the methods for permutations, which know no links between elements, no colours and no shapes.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from streamgen.divisors import divisors
from streamgen.families.functions.naming import defined, variant_for
from streamgen.families.functions.variants import MEANINGS
from streamgen.families.graphs.variants import SYMMETRIC
from streamgen.families.permutations import FAMILY
from streamgen.families.permutations.definition import INVOLUTIONS
from streamgen.families.permutations.demands import Demanding
from streamgen.families.permutations.displacements import Displacements
from streamgen.families.permutations.measures import MEASURES, Measure
from streamgen.families.permutations.notation import displaced
from streamgen.families.permutations.phrases import ANY_RUN, CYCLE_LENGTH, INDEX, Transposition
from streamgen.families.permutations.pieces import (
    CYCLE,
    PIECES,
    Extremal,
    Order,
    Pieces,
    Zigzag,
)
from streamgen.families.permutations.statistics import STATISTICS, Sign, Tallied
from streamgen.families.permutations.variants import BY_CYCLES
from streamgen.names.amounts import MISPLACED_K, YES_OR_NO, Amount, K, Varying, depends_on_n
from streamgen.names.aperiodic import powers_of
from streamgen.names.said import (
    Extreme,
    Gloss,
    Is,
    MeaninglessError,
    Measured,
    Quality,
    Tally,
    Things,
    UncountableError,
)
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.conditions import amount_of
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.request import Request
from streamgen.restrictions.sizes import sizes_in
from streamgen.restrictions.species import Species
from streamgen.seam.countable import Countable
from streamgen.triangles.derived import Triangle, known_to

_UNITS = dict.fromkeys(("element", "length"), 0)
_OF_LOGIC = "fixed point", "excedance", "deficiency", "small excedance"
_NOUNS = {*STATISTICS, *PIECES, ANY_RUN, CYCLE_LENGTH, INDEX}.difference(_OF_LOGIC)
_ONE_WAY = (
    'alternating permutations start with an ascent, as in A000111; write "up-down" or "down-up" '
    "to say which"
)
_PRIME_POWERS = [powers_of(prime) for prime in (2, 3, 5, 7, 11, 13)]


def with_any_k(define: Callable[[list[Any]], Countable], statements: Sequence[Any]) -> Countable:
    """Take out the statistic that k stands for, and `define` the rest as it would be alone.

    So "cyclic permutations with k descents" are the cyclic permutations, under that name.
    """
    if any(map(_has_k_transpositions, statements)) and Quality("self-inverse") not in statements:
        raise UncountableError(
            'transpositions may be 2-cycles, or the factors of a product; "2-cycles" is clear'
        )
    said = [each for statement in statements for each in _with_k_worked_out(statement)]
    marked = [each for each in said if isinstance(each, Demanding) and each.outer is K]
    if not marked:
        return define(said)
    if marked[1:]:
        raise UncountableError(MISPLACED_K)
    statistic = marked[0].as_statistic(FAMILY.numbered(BY_CYCLES))
    assert statistic
    gloss = Gloss(statistic.gloss)
    base = define([e for e in said if e is not marked[0] and not (type(e) is Gloss and e == gloss)])
    if base.is_triangle:
        raise UncountableError(MISPLACED_K)
    if base.conventions.unlabelled and not marked[0].is_of_cycle_type:
        raise UncountableError(
            f'"{statistic.noun}" has no meaning without labels; {known_to(base)}'
        )
    usual = (each for each in base.statistics if each.noun == statistic.noun)
    return Triangle(base, next(usual, statistic))


def _has_k_transpositions(said: Any) -> bool:
    return isinstance(said, Tally) and said.amount is K and isinstance(said.things, Transposition)


def _with_k_worked_out(statement: Any) -> Iterable[Any]:
    """More that is said of fixed points or excedances is left to our logic."""
    match statement:
        case Measured("order", values) if values is K:
            raise UncountableError("permutations cannot be counted by their order")
        case Measured(Extreme(), values) if values is K:
            return _worked_out(statement)
        case Measured(str(noun), _, is_loose) if noun in MEASURES:
            if is_loose:
                raise UncountableError(
                    f'"{noun}" may be said of a part here; put a comma before it'
                )
            return [Measure(statement.amount, noun)]
        case Tally(amount, Things(noun, tests), said) if amount is K:
            if noun in _NOUNS or (noun in _OF_LOGIC and not tests and not said):
                return _restrictions(statement)
    return [statement]


def define(statements: Sequence[Any]) -> Countable:
    # No counter of sentences takes a single cycle together with the order of 1..n.
    is_cyclic = Quality("connected") in statements
    if any(map(_is_past_logic, statements)) or (is_cyclic and any(map(_needs_order, statements))):
        return define_as(FAMILY, FAMILY.numbered(8), statements)
    request = Request(statements, _UNITS)
    variant = variant_for(request, FAMILY)
    if request.take("self-inverse"):
        objects = variant.objects.replace("permutations", INVOLUTIONS)
        variant = replace(variant, objects=objects, base=(*variant.base, SYMMETRIC))
    return defined(request, FAMILY, variant)


def define_as(family: RestrictedFamily, species: Species, statements: Sequence[Any]) -> Countable:
    """Give a definition without logic. Some statements are restrictions already."""
    said = [each for statement in statements for each in _worked_out(statement)]
    found = [each for each in said if isinstance(each, Demanding)]
    request = Request([each for each in said if not isinstance(each, Demanding)], _UNITS)
    if request.is_unlabelled() or request.take("colored"):
        raise UncountableError(
            "unlabeled or colored permutations can be restricted only in their fixed points, and "
            "in what elements are mapped to; cycle types are partitions"
        )
    if request.take("connected"):
        found.append(Pieces(Amount.ONE, CYCLE, ANY_SIZE))
    if request.take("alternating"):
        found.append(Zigzag(Amount.EVERY, 0))
        request.warnings.append(_ONE_WAY)
    found += (each for tally in request.conditions() for each in _restrictions(tally))
    if not request.size and any(depends_on_n(each.outer) for each in found):
        raise MeaninglessError("a condition has n, so give the size too, such as [2n]")
    if any(len({each for each in found if isinstance(each, kind)}) > 1 for kind in (Sign, Zigzag)):
        raise MeaninglessError("no permutation is of both these kinds; count each by itself")
    found = _with_one_band(found)
    noun = INVOLUTIONS if request.take("self-inverse") else "permutations"
    letter = " p" * any(isinstance(each, Displacements) for each in found)
    return request.defined(family, _called(species, f"{noun}{letter} of [n]"), found)


@lru_cache(1 << 4)
def _called(species: Species, objects: str) -> Species:
    """What is known of a restriction is cached by its species, so a copy is made only once."""
    return replace(species, objects=objects)


def _is_past_logic(statement: Any) -> bool:
    match statement:
        case Demanding() | Quality("alternating") | Measured(Extreme() | "order"):
            return True
    return isinstance(statement, Tally) and statement.things.noun in _NOUNS


def _needs_order(statement: Any) -> bool:
    return isinstance(statement, Tally) and statement.things.noun in MEANINGS


def _worked_out(statement: Any) -> Iterable[Any]:
    """Turn the order, and the exact length of a longest or shortest piece, into restrictions."""
    match statement:
        case Measured("order", _, True):
            raise UncountableError('"order" may be said of a cycle here; put a comma before it')
        case Measured("order"):
            return [_of_order(statement.amount)]
        case Measured(Extreme(Things(noun), _, is_longest)) if noun in PIECES:
            length = statement.amount
            if isinstance(length, Varying) or (length.is_finite and len(length.members) == 1):
                return [Extremal(length, noun, is_longest)]
    return [statement]


def _of_order(orders: Amount) -> Demanding:
    if isinstance(orders, Varying):
        raise UncountableError(
            '"order n" may be the size or the order in the group; write "of [n]"'
        )
    if orders is Amount.ODD or orders in _PRIME_POWERS:
        return Pieces(Amount.EVERY, CYCLE, orders)
    if orders is Amount.EVEN:
        return Pieces(Amount.SOME, CYCLE, orders)
    members = sorted(orders.members - {0}) if orders.is_finite else []
    if len(members) == 1 or (members and tuple(members) == divisors(members[-1])):
        return Order(Amount.SOME if members[0] > 1 else Amount.EVERY, members[-1])
    raise UncountableError("an order can be k, dividing k, odd, even or a power of a small prime")


def _restrictions(tally: Tally) -> Iterator[Demanding]:
    noun, tests = tally.things.noun, tally.things.tests
    if noun == ANY_RUN:
        raise UncountableError('say whether a run is "increasing", "decreasing" or "alternating"')
    if noun == CYCLE_LENGTH and amount_of(tally) not in (*YES_OR_NO, Amount.EVERY):
        raise UncountableError("how many different lengths the cycles have cannot be counted")
    if noun in (*PIECES, CYCLE_LENGTH):
        piece = noun if noun in PIECES else CYCLE
        match tally.said:
            case [Is(Things(other, sizes))] if other == piece:
                tally = tally._replace(said=sizes)
        for outer, size in sizes_in(tally, is_sum=False):
            is_fixed = piece == CYCLE and size is Amount.ONE and outer is not Amount.EVERY
            yield Tallied(outer, "fixed point") if is_fixed else Pieces(outer, piece, size)
        return
    match tests:
        case [Is(str(members))] if noun == INDEX and not tally.said:
            yield from displaced(amount_of(tally), set(map(int, members.split())))
        case [] if noun in STATISTICS and not tally.said and tally.joint != "into":
            yield Tallied(amount_of(tally), noun)
        case _ if noun in STATISTICS or noun == "element":
            raise UncountableError(
                f'beside these conditions, "{noun}" can only be counted, and nothing be said of it'
            )
        case _:
            raise MeaninglessError("a number here is of nothing; say what it counts")


def _with_one_band(found: list[Demanding]) -> list[Demanding]:
    """Join all that is said of every displacement, so that it has one name."""
    own = [
        e for e in found if isinstance(e, Displacements) and e.outer in (Amount.EVERY, Amount.NONE)
    ]
    if not own:
        return found
    no_fixed_points = Tallied(Amount.NONE, "fixed point")
    barred = {step for each in own if each.outer is Amount.NONE for step in each.members}
    barred |= {0} if no_fixed_points in found else set()
    bands = [set(each.members) for each in own if each.outer is Amount.EVERY]
    if bands:
        one = displaced(Amount.EVERY, set.intersection(*bands) - barred)
    else:
        one = [no_fixed_points] if barred == {0} else displaced(Amount.NONE, barred)
    return [each for each in found if each not in (*own, no_fixed_points)] + one
