"""The names of partitions, of a number and of a set."""

from collections.abc import Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

from streamgen.families.partitions import FAMILY, meanings, measures, variants, words
from streamgen.families.partitions.conditions import (
    DISTINCT,
    Apart,
    Gaps,
    Kinds,
    Rank,
)
from streamgen.families.partitions.definition import as_named
from streamgen.families.partitions.diagrams import diagram
from streamgen.families.partitions.division import Division
from streamgen.families.partitions.examples import EXAMPLES
from streamgen.families.partitions.restrictions import BySize, InBlocks, Within, by_size
from streamgen.families.partitions.statistics import Measure
from streamgen.families.partitions.tallies import restrictions_in
from streamgen.names.amounts import Amount, K, depends_on_n
from streamgen.names.aperiodic import FIBONACCI, PRIME
from streamgen.names.said import (
    Compared,
    MeaninglessError,
    Measured,
    Statement,
    Tally,
    UncountableError,
)
from streamgen.names.wording import Wording
from streamgen.restrictions import part_grammar
from streamgen.restrictions.conditions import Interpreter
from streamgen.restrictions.request import Request
from streamgen.restrictions.sizes import extreme_in
from streamgen.restrictions.species import Restriction
from streamgen.seam.countable import Countable
from streamgen.triangles.derived import Triangle, known_to

_Rules = list[Restriction[Any]]


def _define(statements: Sequence[Statement]) -> Countable:
    statements = [extreme_in(e) if isinstance(e, Measured) else e for e in statements]
    own = [each for each in statements if isinstance(each, Measured) and measures.is_own(each)]
    compared = [each for each in statements if isinstance(each, Compared)]
    request = Request([each for each in statements if each not in own + compared], {"element": 0})
    request.take(meanings.IS_VERB.name)
    is_of_a_set = _is_of_a_set(request)
    interpreter = Interpreter(variant := _variant(request, is_of_a_set), InBlocks)
    rules = [rule for each in own for rule in measures.restrictions_for(each)]
    rules += map(measures.balance, compared)
    for tally in request.conditions():
        if not is_of_a_set and tally.things.noun not in ("", "part", meanings.SIZE, meanings.SUM):
            raise MeaninglessError(
                'a partition of a number has only parts; did you mean "set partitions"?'
            )
        rules += restrictions_in(tally, interpreter)
    rules = list(dict.fromkeys(_with_remarks(request, variant, rules)))
    _check(request, variant, rules)
    if any(isinstance(each, Kinds) for each in rules) and any(map(_is_of_sizes, statements)):
        raise UncountableError("where parts have kinds, their different sizes cannot be counted")
    if variant is FAMILY.numbered(variants.OF_A_NUMBER) and (shaped := _diagram(request, rules)):
        return shaped
    return request.defined(FAMILY, interpreter.variant, as_named(variant, rules))


def _is_of_a_set(request: Request) -> bool:
    has_set = request.is_numbered or request.unit == "element" or _speaks_of_lists(request)
    if (said := request.take("of a set", has_set)) < has_set:
        raise MeaninglessError("integer partitions are of a number, not of a set")
    return bool(said)


def _is_of_sizes(said: Statement) -> bool:
    if isinstance(said, Tally):
        return said.things.noun == meanings.SIZE
    return isinstance(said, Measured) and said.measure == meanings.UNEQUAL_SIZES


def _speaks_of_lists(request: Request) -> bool:
    return any(each.things.noun == "list" for each in request.tallies)


def _variant(request: Request, is_of_a_set: bool) -> Division:
    """Unlabelled set partitions are counted as the partitions of a number."""
    has_lists = is_of_a_set and (request.take("into lists") or _speaks_of_lists(request))
    is_coloured = is_of_a_set and request.take("colored")
    is_unlabelled = not request.take("labeled", is_of_a_set)
    if not is_of_a_set and not is_unlabelled:
        raise MeaninglessError('for labeled partitions, say "set partitions"')
    if request.take("ordered"):
        if is_unlabelled:
            raise MeaninglessError('the ordered partitions of a number are its "compositions"')
        if has_lists or is_coloured:
            raise UncountableError("ordered set partitions have plain blocks, without colors")
        number = variants.ORDERED
    elif has_lists:
        if is_unlabelled or is_coloured:
            raise UncountableError("sets of lists are labeled, and have no colors")
        number = variants.LISTS
    elif request.take("overlined"):
        number = variants.OVERLINED
    else:
        number = variants.COLOURED * is_coloured + is_unlabelled
    variant: Division = FAMILY.numbered(number)
    return variant


def _with_remarks(request: Request, variant: Division, rules: _Rules) -> _Rules:
    """Apply "3-regular" and "counting 1 as a prime". What does not apply is left, to be refused."""
    if variant.is_of_a_number and (k := request.take("regular", None)) is not None:
        if k < 2:
            raise MeaninglessError("a k-regular partition has no multiple of k, for k from 2 on")
        rules = [*rules, by_size(variant, Amount.EVERY, ~Amount.congruent([0], k))]
    for_all = [each for each in rules if isinstance(each, BySize) and each.outer is Amount.EVERY]
    if any(each.inner & FIBONACCI is each.inner for each in for_all):
        request.take("one Fibonacci 1")
    primes = by_size(variant, Amount.EVERY, PRIME)
    if primes in rules and request.take("1 is prime"):
        no_composites = by_size(variant, Amount.NONE, Amount.compared(">", 1) & ~PRIME)
        return [no_composites if each == primes else each for each in rules]
    return rules


def _check(request: Request, variant: Division, rules: _Rules) -> None:
    """Refuse the restrictions that do not go with the objects, or with each other."""
    if not request.size and any(depends_on_n(each.outer) for each in rules):
        raise UncountableError(
            "objects are counted by their size, so n cannot be only in a condition"
        )
    if variant.colours and not all(e.has_formula(variant) or e.outer is K for e in rules):
        raise UncountableError("with colors, only the elements of a block can be counted")
    for rule in rules if not variant.is_of_a_number else ():
        if isinstance(rule, Gaps | Apart | Rank) or getattr(rule, "measure", "") is Measure.DURFEE:
            raise MeaninglessError("only the partitions of a number have gaps, ranks and diagrams")
    if kinds := [each for each in rules if isinstance(each, Kinds)]:
        plain = (e for e in rules if e != DISTINCT or not variant.is_of_a_number)
        are_on_sizes = (isinstance(e, BySize | Within | Kinds) or e.outer is K for e in plain)
        if variant.has_overlines or not all(are_on_sizes):
            raise UncountableError(
                'parts of several kinds take only conditions on sizes and numbers, and "distinct"'
            )
        for one, other in combinations(kinds, 2):
            if one.size & other.size is not Amount.EMPTY:
                raise MeaninglessError("a size may be given two numbers of kinds")


def _diagram(request: Request, rules: _Rules) -> Countable | None:
    is_self_conjugate, core = request.take("self-conjugate"), request.take("core", None)
    rows = request.take("rows", None)
    rows = rows if request.take("plane") or rows is not None else 1
    if not is_self_conjugate and core is None and rows == 1:
        return None
    if core in (0, 1) or rows == 0:
        raise MeaninglessError(
            "a core is for a hook length from 2 on, and there is at least one line"
        )
    if any(each.outer is not K for each in rules) or (rows != 1 and (core or is_self_conjugate)):
        raise UncountableError(
            "self-conjugate partitions, cores and plane partitions take no further condition"
        )
    shape = diagram(is_self_conjugate, core or 0, rows)
    found = request.defined(FAMILY, shape, rules)
    if isinstance(found, Triangle) and not shape.has(found.statistic):
        raise UncountableError(f"these cannot be counted by that; {known_to(found.base)}")
    return found


WORDING = Wording(
    "partitions, set partitions",
    words.TABLE,
    _define,
    words.FORMS,
    part_grammar.RULES + Path(__file__).with_name("grammar.lark").read_text(),
    {**part_grammar.MEANINGS, **vars(meanings)},
    examples=EXAMPLES,
)
