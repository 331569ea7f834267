"""What names say of neighbours: of adjacent letters or parts, or of consecutive elements."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from streamgen.families.words.steps import EITHER_WAY, EQUAL, FALL, GLOSSES, RISE, Neighbours
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.names.said import (
    Gloss,
    Is,
    MeaninglessError,
    Measured,
    Negated,
    Tally,
    Test,
    Things,
    UncountableError,
)
from streamgen.names.wording import Table
from streamgen.restrictions.conditions import amount_of, steady

N = TypeVar("N", bound=Neighbours)

NEXT = "(consecutive|adjacent|successive|neighboring)"
NOUNS = ("neighbors", "pair of neighbors")
"""Only the second can be numbered: "three adjacent letters" are not three pairs."""
DIFFERENCE, DISTINCT = "difference", Is("distinct")
_EQUAL = Measured(DIFFERENCE, EQUAL)
_WAYS = {RISE: Is("rise"), FALL: Is("fall")}

RULES = """
%extend predicate: _DIFFER numbers              -> differing    // differ by at most 2
    | DIFFERS                                   -> test
%extend qualifier: _DIFFERING numbers           -> differing
%extend clause: CLAUSE                          -> first        // every letter occurs
%declare _DIFFER _DIFFERING DIFFERS CLAUSE
"""
MEANINGS: Mapping[str, Callable[..., Any]] = {
    "differing": lambda values: (Measured(DIFFERENCE, values),)
}
DIFFERING: Table = {
    "_DIFFER": {"differ(|s) by|(has|have) (|a )(difference|distance)(| of| that is)": None},
    "_DIFFERING": {"differing by|(that|which) differ(|s) by|whose difference is|at distance": None},
}


def phrases_for(things: str) -> Table:
    """The phrases for neighbours among some things, which are given in the plural."""
    pairs = {
        f"{word}{'s' * many}": Things(NOUNS[1], (test,), bool(many))
        for word, test in (
            ("(rise|ascent)", _WAYS[RISE]),
            ("(fall|descent)", _WAYS[FALL]),
            ("level", _EQUAL),
        )
        for many in (0, 1)
    }
    monotone = {
        "strictly increasing": (Amount.EVERY, RISE),
        "strictly decreasing": (Amount.EVERY, FALL),
        "weakly increasing|nondecreasing|non decreasing": (Amount.NONE, FALL),
        "weakly decreasing|nonincreasing|non increasing": (Amount.NONE, RISE),
    }
    same = "(equal|identical)"
    return {
        **DIFFERING,
        "THING": {
            f"{NEXT} {things}|neighbors": Things(NOUNS[0], (), True),
            f"(2|two) {NEXT} {things}": Things(NOUNS[0]),
            f"(2|two) {same} {NEXT} {things}|(2|two) {NEXT} {same} {things}": Things(
                NOUNS[0], (_EQUAL,)
            ),
            f"{NEXT} {same} {things}": Things(NOUNS[0], (_EQUAL,), True),
            f"pair of {NEXT} {things}": Things(NOUNS[1]),
            f"pairs of {NEXT} {things}": Things(NOUNS[1], (), True),
            f"pair of {same} {NEXT} {things}": Things(NOUNS[1], (_EQUAL,)),
            f"pairs of {same} {NEXT} {things}": Things(NOUNS[1], (_EQUAL,), True),
            **pairs,
        },
        "PROPERTY": {
            "equal|identical|the same|(having |of |)the same color": _EQUAL,
            "distinct|unequal|different|(having |of )different colors": DISTINCT,
        },
        "DIFFERS": {"differ(|s)|have different colors": DISTINCT},
        "CLAUSE": {
            f"at least two {NEXT} {things} are equal": [
                Tally(Amount.SOME, Things(NOUNS[1]), (_EQUAL,))
            ]
        },
        "SAID": {
            **{
                phrase: [Tally(outer, Things(NOUNS[1]), (_WAYS[way],))]
                for phrase, (outer, way) in monotone.items()
            },
            f"with at least two {NEXT} equal {things}|with at least two equal {NEXT} {things}": [
                Tally(Amount.SOME, Things(NOUNS[1]), (_EQUAL,))
            ],
            **{text: [Gloss(text)] for text in GLOSSES},
        },
    }


def neighbours_in(tally: Tally, kind: type[N]) -> N:
    """Read a tally of one of the `NOUNS`."""
    things, tests = tally.things, tally.things.tests + tally.said
    is_bare = tally.amount is None and things.is_plural and tally.joint in ("with", "having")
    # "With adjacent letters differing by 1" is about all, but "with equal adjacent letters" is not.
    is_of_all = is_bare and things.noun == NOUNS[0] and things.is_qualified
    outer = Amount.EVERY if is_of_all else amount_of(tally)
    if tally.joint not in ("", "with", "having", "has", "containing", "avoiding", "where", "whose"):
        raise MeaninglessError('neighbors go after "with", "without" or "in which"')
    if things.noun == NOUNS[0] and tally.amount not in (None, Amount.EVERY, Amount.NONE):
        raise UncountableError(f'only "pairs of {kind.things}" can be numbered')
    if outer is Amount.EVERY and things.tests and tally.said:
        raise UncountableError('say which neighbors there are none of, with "no"')
    for way, test in _WAYS.items():
        if tests == (test,):
            return kind(outer, way, Amount.SOME)
    difference = differences_in(tests)
    if difference in (Amount.ANY, Amount.EMPTY):
        raise MeaninglessError(f"say whether {kind.things} are equal, or by how much they differ")
    return kind.worded(outer, EITHER_WAY, steady(difference))


def differences_in(tests: tuple[Test, ...]) -> Amount:
    found = Amount.ANY
    for test in tests:
        match test:
            case Is("distinct"):
                found &= Amount.SOME
            case Measured("difference") if not isinstance(test.amount, Aperiodic):
                found &= steady(test.amount)
            case Negated(inner):
                found &= ~differences_in((inner,))
            case _:
                raise MeaninglessError("of a pair, only its difference can be said")
    return found
