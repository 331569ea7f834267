"""The names of subsets of {1,...,n}."""

from collections.abc import Iterator, Sequence
from typing import Any, NoReturn

from streamgen.families.words import FAMILY
from streamgen.families.words import neighbour_naming as neighbours
from streamgen.families.words.neighbour_naming import DIFFERENCE, NEXT
from streamgen.families.words.steps import EQUAL
from streamgen.families.words.subset_examples import EXAMPLES
from streamgen.families.words.subset_species import SUBSETS
from streamgen.families.words.subsets import (
    GAP,
    LARGEST_DIFFERENCE,
    Differences,
    Gaps,
    Members,
    Streak,
    Sum,
)
from streamgen.names import aperiodic
from streamgen.names.amounts import YES_OR_NO, Amount, K, Size, Varying, depends_on_n
from streamgen.names.meanings.statements import lacking_group, none_is, so_large
from streamgen.names.meanings.things import Tests
from streamgen.names.said import (
    Extreme,
    Gloss,
    Group,
    Is,
    Listed,
    MeaninglessError,
    Measured,
    MisparsedError,
    Statement,
    Tally,
    Test,
    Things,
    UncountableError,
)
from streamgen.names.wording import Table, Wording, merged, nouns
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.conditions import amount_of, steady
from streamgen.restrictions.lists import OF_NUMBERS, ONE_OF, one_of
from streamgen.restrictions.request import Request
from streamgen.restrictions.sizes import size_in
from streamgen.restrictions.species import Restriction
from streamgen.seam.countable import Countable

_ELEMENT = "(element|member|number|integer)"
_PAIR, _CONSECUTIVE = "pair of elements", Is("consecutive")
_SUCCESSION, _INTEGERS = "succession", "consecutive (integers|numbers)"
_LONGEST_STREAK = 64
_TABLE: Table = {
    "OBJECTS": {
        "subsets": [],
        "# subsets": lambda k: [Tally(Amount.among([k]), Things("element"))],
        "k (|element )subsets": [Tally(K, Things("element"))],
    },
    "THING": {
        **nouns(("element", _ELEMENT, f"{_ELEMENT}s"), ("set", "set|element set", "sets")),
        f"{NEXT} elements": Things(neighbours.NOUNS[0], (), True),
        f"pair of {NEXT} elements": Things(neighbours.NOUNS[1]),
        f"pairs of {NEXT} elements": Things(neighbours.NOUNS[1], (), True),
        **nouns((DIFFERENCE, "difference", "differences")),
        **nouns((_SUCCESSION, f"pair of {_INTEGERS}", f"pairs of {_INTEGERS}")),
        "some two elements": Things(_PAIR),
        "any two elements": Things(_PAIR, (), True),
    },
    "PROPERTY": {NEXT: _CONSECUTIVE},
    "MEASURE": {
        "(size|cardinality)": "cardinality",
        "(|element )sum|sum of (|the |its |their )elements": "sum",
        "(largest|greatest|maximum) element": Extreme(Things("element"), "", True),
        "(smallest|least|minimum) element": Extreme(Things("element"), "", False),
        f"(|the )difference(|s) (between|of) {NEXT} elements": "gap",
    },
    "SAID": {"nonempty|non empty": [Tally(Amount.SOME, Things("element"))], GAP: [Gloss(GAP)]},
    "CLAUSE": {
        "no (two|2) elements are consecutive": [
            Tally(Amount.NONE, Things("element", (_CONSECUTIVE,), True))
        ]
    },
    "WITH": {"(that|which) include(|s)": "containing"},
    "_OF": {"of the (set|numbers|integers)": None},
    "_SUMMING": {"(that sum|which sum|summing|whose elements sum) to": None},
}
_RULES = """
%extend back: _SUMMING numbers                  -> summing      // that sum to 0 mod 3
%extend front: number THING                     -> of_so_many   // 3-element
%extend clause: _NO number things predicates    -> no_two_are   // no two elements differ by 2
%extend head: PARITY                            -> of_kind      // exactly one prime
%extend bound: _CONGRUENT? number _MOD SIZE     -> modulo_n
    | _A? _MULTIPLE_OF SIZE                     -> multiple_of_n
%declare _SUMMING
"""


class _ModuloN(Varying):
    """The numbers with one residue modulo n, or modulo 2n+1 or the like."""

    def __init__(self, residue: int, size: Size) -> None:
        if size.plus < 0 or not size.times:
            raise UncountableError("a modulus must be positive for every n")
        super().__init__("=", size)
        self._residue, self.words = residue, ""
        self.as_size = f"congruent to {residue} mod {size}" if residue else f"divisible by {size}"

    def __reduce__(self) -> tuple[Any, ...]:
        return _ModuloN, (self._residue, self.size)

    def at(self, n: int) -> Amount:
        """Modulo 0, a number is congruent only to itself."""
        modulus, residues = self.size.at(n), [self._residue]
        return Amount.congruent(residues, modulus) if modulus else Amount.among(residues)


def _of_kind(numbers: Amount) -> Things:
    if not isinstance(numbers, aperiodic.Aperiodic):
        raise MisparsedError("this adjective is no noun")
    return Things("element", (Measured("", numbers),))


def _no_two_are(k: int, things: Things, said: Tests) -> list[Statement]:
    if k != 2 or things.noun not in ("element", neighbours.NOUNS[0]):
        raise MisparsedError("only two elements have a difference")
    return none_is(
        things._replace(noun=_PAIR, is_plural=False) if things.noun == "element" else things, said
    )


def _lacking_group(k: int, things: Things) -> list[Statement]:
    """Read "without two elements whose difference is 5", and "no two consecutive elements"."""
    if things == Things(neighbours.NOUNS[0], (), True):
        return lacking_group(k, Things("element", (_CONSECUTIVE,), True))
    if _CONSECUTIVE in things.tests:
        return lacking_group(k, things)
    return _no_two_are(k, things, ())


def _lacking_all(_: Listed) -> NoReturn:
    raise UncountableError('a set may be missing in whole or in part; say "with no element in"')


def _define(statements: Sequence[Statement]) -> Countable:
    request = Request(statements, {"set": 0})
    measures, request.measures = request.measures, []
    found = [*map(_measured, measures)]
    found += (each for tally in request.conditions() for each in _restrictions(tally))
    if not request.size and any(depends_on_n(each.outer) for each in found):
        raise MeaninglessError('n is in a condition, so say of what they are subsets: "of [n]"')
    if any(isinstance(each, Gaps) and each.difference is EQUAL for each in found):
        raise MeaninglessError("the elements of a set always differ")
    return request.defined(FAMILY, SUBSETS, found)


def _measured(said: Measured) -> Restriction[Any]:
    if said.measure == "cardinality":
        return Members(said.amount, ANY_SIZE)
    if said.measure == "gap":
        tests = (said._replace(measure=DIFFERENCE),)
        return neighbours.neighbours_in(
            Tally(Amount.EVERY, Things(neighbours.NOUNS[1]), tests), Gaps
        )
    if said.measure != "sum":
        raise MeaninglessError(f"a subset has no {said.measure}")
    if isinstance(said.amount, aperiodic.Aperiodic):
        raise UncountableError("a sum can be bounded, or given modulo a number")
    return Sum(said.amount)


def _restrictions(tally: Tally) -> Iterator[Restriction[Any]]:
    things, tests = tally.things, tally.things.tests + tally.said
    has_difference = any(isinstance(e, Measured) and e.measure == DIFFERENCE for e in tests)
    if tally.joint == "into" or things.noun == "set":
        raise MeaninglessError("a subset has only elements")
    if things.noun == _SUCCESSION:
        pairs = Things(neighbours.NOUNS[1], (Measured(DIFFERENCE, Amount.ONE), *things.tests))
        yield neighbours.neighbours_in(tally._replace(amount=amount_of(tally), things=pairs), Gaps)
    elif things.noun in neighbours.NOUNS and not tests and tally.amount is Amount.NONE:
        yield Streak.of(Amount.NONE, 2)
    elif things.noun in neighbours.NOUNS:
        yield neighbours.neighbours_in(tally, Gaps)
    elif things.noun == DIFFERENCE:
        yield _differences(amount_of(tally), tuple(map(_of_a_difference, tests)))
    elif things.noun == _PAIR and things.is_plural and tally.said and not tally.amount:
        yield _differences(Amount.NONE, (Measured(DIFFERENCE, ~neighbours.differences_in(tests)),))
    elif things.noun == _PAIR:
        yield _differences(tally.amount or Amount.SOME, tests)
    elif has_difference and tally.amount is Amount.TWO and tally.is_bare_number:
        yield _differences(Amount.SOME, tests)
    elif _CONSECUTIVE in tests:
        yield _streak(tally)
    else:
        yield from _members(tally)


def _of_a_difference(test: Test) -> Test:
    """A bare bound is on a difference only after that noun, and not in "two elements below 5"."""
    if isinstance(test, Measured) and not test.measure:
        return test._replace(measure=DIFFERENCE)
    return test


def _differences(outer: Amount, tests: Tests) -> Differences:
    if outer not in YES_OR_NO:
        raise UncountableError("differences can only be absent or present")
    lists = (e.values for e in tests if isinstance(e, Measured) and isinstance(e.values, Listed))
    if outer is Amount.SOME and any(each.texts[1:] and not each.is_choice for each in lists):
        raise UncountableError("for several differences that are all present, say each apart")
    numbers = neighbours.differences_in(tests) & Amount.SOME
    if not numbers.is_finite or not 0 < max(numbers.members, default=0) <= LARGEST_DIFFERENCE:
        raise UncountableError(
            f"the differences of any two elements must be from 1 to {LARGEST_DIFFERENCE}"
        )
    return Differences(outer, sum(1 << k - 1 for k in numbers.members))


def _streak(tally: Tally) -> Streak:
    """Read "no three consecutive integers", and "at most two", which bars three."""
    bounds = tally.amount and tally.amount.bounds
    match [each for each in tally.things.tests + tally.said if each != _CONSECUTIVE], bounds:
        case [Group(length)], _ if tally.amount in YES_OR_NO:
            outer = tally.amount
        case [], (0, int(most)):
            outer, length = Amount.NONE, max(most, 1) + 1
        case [], (length, None):
            outer = Amount.SOME
        case _:
            raise MeaninglessError('"consecutive integers" go with "no", "at most" or "at least"')
    if not 2 <= length <= _LONGEST_STREAK:
        raise UncountableError(f"from 2 to {_LONGEST_STREAK} integers can be consecutive")
    return Streak.of(outer, length)


def _members(tally: Tally) -> Iterator[Members]:
    among, said, outer = size_in(tally.things.tests), size_in(tally.said), amount_of(tally)
    if outer is Amount.EVERY:
        outer, said = Amount.NONE, ~said
    match tally.things.tests:
        case [Measured(_, Listed([_, _, *_], False, False) as values)] if outer is not Amount.NONE:
            yield from (Members(outer, Amount.among([k])) for k in values.numbers)
        case _:
            numbers = (among & said).of_positive
            yield Members(outer, ANY_SIZE if numbers is Amount.ANY else steady(numbers))


WORDING = Wording(
    "subsets",
    merged(aperiodic.phrases_for("element"), neighbours.DIFFERING, _TABLE),
    _define,
    merged(aperiodic.FORMS, OF_NUMBERS),
    neighbours.RULES + ONE_OF + _RULES,
    {
        **neighbours.MEANINGS,
        "one_of": one_of,
        "summing": lambda values: [Measured("sum", values)],
        "of_so_many": lambda k, things: so_large(Amount.among([k]), things),
        "modulo_n": _ModuloN,
        "multiple_of_n": lambda size: _ModuloN(0, size),
        "of_kind": _of_kind,
        "no_two_are": _no_two_are,
        "lacking_all": _lacking_all,
        "lacking_group": _lacking_group,
    },
    examples=EXAMPLES,
)
