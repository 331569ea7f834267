"""From what a name says of words to their definition. `cyclic_words.naming` starts it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from streamgen.automata.orbits import Orbits
from streamgen.families.words import neighbour_naming as neighbours
from streamgen.families.words.alphabets import balanced, digits, halved
from streamgen.families.words.letters import WordVariant
from streamgen.families.words.local_naming import NO_BLOCKS, restrictions_in, words_in
from streamgen.families.words.patterns import End, Scattered
from streamgen.families.words.runs import Runs
from streamgen.families.words.shapes import widened
from streamgen.families.words.steps import EQUAL, Steps
from streamgen.families.words.totals import MOST_USED, Lead, Used
from streamgen.names.amounts import Amount, K, Size, Varying
from streamgen.names.said import (
    Compared,
    MeaninglessError,
    Tally,
    Things,
    UncountableError,
)
from streamgen.restrictions.conditions import steady
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.leads import lead_of
from streamgen.restrictions.request import Request
from streamgen.restrictions.species import Restriction
from streamgen.seam.countable import Countable

_MOST_LETTERS, _LONGEST_COMPARED = 50, 12
UNITS = dict.fromkeys(("length", "letter", "bit"), 0)
USED = "different letter"
_SAMPLE = 4
"""The n at which a name is checked for symmetry. Each other n is checked when it is counted."""


def alphabet_of(request: Request) -> tuple[str, ...]:
    is_binary = request.unit == "bit" or any(each.things.noun == "bead" for each in request.tallies)
    symbols: tuple[str, ...] = request.take(
        "alphabet", digits(2) if is_binary else _most_used(request)
    )
    if not symbols:
        raise MeaninglessError('the alphabet is missing: say "binary", "4-ary" or "over {0,1,2}"')
    if len(symbols) > _MOST_LETTERS or (is_binary and len(symbols) != 2):
        most = (
            "bits, and black and white beads, are of 2"
            if is_binary
            else f"the limit is {_MOST_LETTERS}"
        )
        raise UncountableError(f"the alphabet has {len(symbols)} letters, but {most}")
    if symbols != digits(len(symbols)) and (
        len(symbols) > 10 or len("".join(symbols)) > len(symbols)
    ):
        raise UncountableError("letters must be single characters, or else 0, 1, 2 and so on")
    return symbols


def defined(request: Request, family: RestrictedFamily, variant: WordVariant) -> Countable:
    _size_by_letters(request, variant)
    variant, found = _with_comparison(request, variant)
    found += (each for tally in request.conditions() for each in _restrictions(tally, variant))
    if request.take("all used"):
        found.append(Used(Amount.among([variant.letters])))
    conditions = [each for each in found if each.outer is not K]
    if variant.is_cyclic and any(isinstance(each, Runs | End | Scattered) for each in conditions):
        raise UncountableError("runs, ends and subsequences cannot be counted around a circle")
    if variant.letters > 10 and any(getattr(each, "length", 1) > 1 for each in found):
        raise UncountableError(NO_BLOCKS)
    is_by_sets = any(isinstance(e, Used) for e in found) or (variant.orbits or Orbits()).renames
    if is_by_sets and variant.letters > MOST_USED:
        raise UncountableError(f"at most {MOST_USED} letters can be permuted, or counted as used")
    if request.take("numbers"):
        _check_numbers(request, found)
    if variant.orbits and (variant.orbits.reverses or variant.orbits.renames):
        _check_symmetries(family, variant, found)
    return request.defined(family, variant, found)


def _most_used(request: Request) -> tuple[str, ...]:
    """ "With exactly three different letters" gives the alphabet, if nothing else does."""
    amounts = (each.amount for each in request.tallies if each.things.noun == USED)
    return digits(max((max(e.members, default=0) for e in amounts if e and e.is_finite), default=0))


def _check_numbers(request: Request, found: list[Restriction[Any]]) -> None:
    """Only in its names for smooth words does the OEIS let an "n-digit number" start with 0."""
    if not found or not all(isinstance(each, Steps) for each in found):
        raise UncountableError('usage differs on whether a number may start with 0; say "words"')
    request.warnings.append("these numbers may start with 0, as in the OEIS")


def _check_symmetries(family: RestrictedFamily, variant: WordVariant, found: list[Any]) -> None:
    at_one_n = (
        replace(each, outer=each.outer.at(_SAMPLE)) for each in found if each.outer is not K
    )
    parts = tuple(each for each in at_one_n if each.outer is not Amount.ANY)
    counted: Any = family.counting(variant, parts=parts)
    counted.within(_SAMPLE).check_symmetries()
    for statistic in filter(None, (e.as_statistic(variant) for e in found if e.outer is K)):
        counted.check_kept(statistic)


def _size_by_letters(request: Request, variant: WordVariant) -> None:
    """ "With 3 0's and n 1's" gives the length, if it numbers every letter."""
    sizes: dict[int, tuple[Size, Tally]] = {}
    for tally in () if request.size else request.tallies:
        amount, word = tally.amount, words_in(tally.things.tests, variant)
        if amount and not tally.said and len(tally.things.tests) == len(word) == 1 == len(word[0]):
            if isinstance(amount, Varying) and amount is not K and amount.comparison == "=":
                sizes[word[0][0]] = amount.size, tally
            elif amount.is_finite and len(amount.members) == 1:
                sizes[word[0][0]] = Size(0, min(amount.members)), tally
    if len(sizes) == variant.letters and any(size.times for size, _ in sizes.values()):
        request.size = Size(*map(sum, zip(*(size for size, _ in sizes.values()), strict=True)))
        request.tallies.remove(max(sizes.values(), key=lambda each: each[0])[1])


def _with_comparison(
    request: Request, variant: WordVariant
) -> tuple[WordVariant, list[Restriction[Any]]]:
    """A balance of letters goes into the variant and its sentence, where it has those."""
    comparisons, request.comparisons = request.comparisons, []
    is_halved = request.take("half")
    if len(comparisons) + is_halved > 1:
        raise UncountableError("the numbers of letters or blocks can be compared only once")
    if is_halved:
        if variant.symbols != digits(2) or variant.orbits or request.size not in (None, Size()):
            raise UncountableError("floor(n/2) goes only with binary words of length n")
        return halved(variant), []
    for compared in comparisons:
        return _comparing(compared, variant)
    return variant, []


def _comparing(
    compared: Compared, variant: WordVariant
) -> tuple[WordVariant, list[Restriction[Any]]]:
    these, those, least, most, times = compared
    one, other = _block(these, variant), _block(those, variant)
    if one == other:
        raise MeaninglessError("a letter or a block is compared with itself")
    if len(one + other) == 2 and not most and not variant.orbits:
        return balanced(variant, one[0], other[0], least, most, times), []
    lead = Lead.of(variant, lead_of(compared), one, other)
    return variant if variant.orbits else widened(variant), [lead]


def _block(things: Things, variant: WordVariant) -> tuple[int, ...]:
    match things.noun, things.tests, words_in(things.tests, variant):
        case "" | "letter" | "bit" | "bead" | "block", [_], [block]:
            if len(block) > _LONGEST_COMPARED:
                raise UncountableError(f"a compared block has at most {_LONGEST_COMPARED} letters")
            return block
    raise UncountableError("only the numbers of two letters or blocks can be compared")


def _restrictions(tally: Tally, variant: WordVariant) -> Iterator[Restriction[Any]]:
    if tally.joint == "using" and tally.things.noun != USED:
        raise MeaninglessError('"using" may mean "only"; say "containing", or give the alphabet')
    if tally.things.noun in neighbours.NOUNS:
        steps = neighbours.neighbours_in(tally, Steps)
        is_of_values = steps.way or steps.difference not in (EQUAL, ~EQUAL)
        if is_of_values and not all(map(str.isdigit, variant.symbols)):
            raise MeaninglessError("only letters that are numbers rise, fall or have a difference")
        yield steps
    elif tally.things.noun == USED:
        if tally.things.tests or tally.said or tally.amount in (None, Amount.EVERY, Amount.NONE):
            raise MeaninglessError("of the different letters, only their number can be said")
        assert tally.amount
        if tally.amount is K or not all(
            k in steady(tally.amount) for k in range(variant.letters + 1)
        ):
            yield Used(tally.amount)
    else:
        yield from restrictions_in(tally, variant)
