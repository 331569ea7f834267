"""The words, the notation and the joints of the names of permutations."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from streamgen.families.functions.naming import MAPS, NO_FIXED_POINTS
from streamgen.families.permutations import notation
from streamgen.families.permutations.notation import Found
from streamgen.families.permutations.pieces import CYCLE, RUNS, Zigzag
from streamgen.families.permutations.statistics import GLOSSES, RECORDS, Sign, Simple, Tallied
from streamgen.names import aperiodic
from streamgen.names.amounts import NUMBERS, Amount, Size
from streamgen.names.meanings.numbers import Values
from streamgen.names.meanings.statements import all_are, measure_has
from streamgen.names.meanings.things import qualified
from streamgen.names.said import (
    TAKES_SIZE,
    Extent,
    Extreme,
    Gloss,
    Is,
    MeaninglessError,
    Measured,
    MisparsedError,
    Quality,
    Statement,
    Tally,
    Things,
    no,
    number_in,
)
from streamgen.names.wording import Forms, Table, merged, nouns

INDEX, CYCLE_LENGTH, ANY_RUN = "index", "cycle length", "run"
_INVOLUTIONS = [Quality("self-inverse")]
_UP, _DOWN = "(increasing|ascending)", "(decreasing|descending)"
_LETTER = "(| p| pi| s| sigma| w)"
_SUCCESSION = "(succession|rising succession|small ascent)"
_PLAIN = (
    "peak",
    "valley",
    "alternating run",
    "inversion",
    "component",
    "rising or falling succession",
)
_PIECES = {
    CYCLE: "cycle",
    "increasing run": f"{_UP} run",
    "decreasing run": f"{_DOWN} run",
    ANY_RUN: "run",
}


class Transposition(Things):
    """A 2-cycle, under a word that may also mean a factor of a product."""


def _cycles(length: int, is_plural: bool) -> Things:
    if length == 1:
        return Things("fixed point", (), is_plural)
    return Things(CYCLE, (Measured("", Amount.among([length])),), is_plural, True)


def extremes(noun: str, phrase: str) -> dict[str, Extreme]:
    """The phrases for the longest and the shortest of some things."""
    words = {
        True: "(longest|largest|maximal|maximum)",
        False: "(shortest|smallest|minimal|minimum)",
    }
    return {
        f"{word} {phrase}(| length| size)|(length|size) of(| the| a) {word} {phrase}": Extreme(
            Things(noun), "length", is_longest
        )
        for is_longest, word in words.items()
    }


_SETS = aperiodic.phrases_for(CYCLE)
_OWN: Table = {
    "OBJECTS": {
        f"permutations{_LETTER}|bijections": [TAKES_SIZE],
        f"derangement(s| permutations){_LETTER}": [TAKES_SIZE, *NO_FIXED_POINTS],
        "non derangement(s| permutations)": [Tally(Amount.SOME, Things("fixed point"))],
        f"involutions{_LETTER}": _INVOLUTIONS,
    },
    "SAID": {
        "cyclic": [Quality("connected")],
        "self inverse": _INVOLUTIONS,
        "(in|of) (|the )(|symmetric group )s_n": [Extent(Size())],
        "onto (itself|themselves)|in (its|their) cycle decomposition": [],
        "alternating|zigzag": [Quality("alternating")],
        "up down(| alternating)": [Zigzag(Amount.EVERY, 0)],
        "down up(| alternating)|reverse alternating": [Zigzag(Amount.EVERY, 1)],
        "(|sum )indecomposable": [Tallied(Amount.ONE, "component")],
        "simple": [Simple(Amount.NONE)],
        "grassmannian": [Tallied(Amount.compared("<=", 1), "descent")],
        "within distance # of (a fixed permutation|the identity)": notation.within,
        **{text: [Gloss(text)] for text in GLOSSES.values() if "+" not in text},
    },
    "WHERE": {"satisfying": "where"},
    "MEASURE": {
        "length|degree|size": "length",
        "order": "order",
        "major index": "major index",
        **{
            f"first {phrase} length|length of(| the) first {phrase}": f"first {run} length"
            for run, phrase in _PIECES.items()
            if run in RUNS
        },
        **{p: m for noun, one in _PIECES.items() for p, m in extremes(noun, one).items()},
    },
    "LINK": {"the image of|images of": "the image of"},
    "PROPERTY": {"nontrivial|non trivial": Measured("", Amount.compared(">=", 2))},
    "PARITY": {
        **_SETS["PARITY"],
        **{
            phrase: things.tests[0].values
            for phrase, things in _SETS["THING"].items()
            if "#" not in phrase
        },
        "fibonacci numbers": aperiodic.FIBONACCI,
        "triangular numbers": aperiodic.TRIANGULAR,
        "powers of #": aperiodic.powers_of,
    },
    "AMOUNT": _SETS["AMOUNT"],
    "THING": {
        **nouns(*((noun, one, f"{one}s") for noun, one in _PIECES.items()), have_members=True),
        **nouns(
            ("descent", "descent|fall", "descents|falls"),
            ("ascent", "ascent|rise", "ascents|rises"),
            ("double descent", "double (descent|fall)", "double (descents|falls)"),
            ("double ascent", "double (ascent|rise)", "double (ascents|rises)"),
            ("succession", _SUCCESSION, f"{_SUCCESSION}s"),
            ("weak excedance", "weak (excedance|exceedance)", "weak (excedance|exceedance)s"),
            *((noun, noun, f"{noun}s") for noun in _PLAIN),
        ),
        **nouns(*((e, e.replace("-", " "), f"{e[:-2]}a".replace("-", " ")) for e in RECORDS)),
        **nouns((CYCLE_LENGTH, "cycle (length|size)", "cycle (lengths|sizes)"), are_sizes=True),
        "transposition": Transposition(*_cycles(2, False)),
        "transpositions": Transposition(*_cycles(2, True)),
    },
}
# "With 1 cycle" is not "with a 1-cycle", and only a form sees the hyphen.
_THINGS = {p.replace("|1 cycles", "").replace("|1 cycle", ""): m for p, m in MAPS["THING"].items()}
TABLE = merged({**MAPS, "THING": _THINGS}, _OWN)


def _indices(members: Callable[[Found], set[int]], found: Found) -> Things:
    """Their one property is the list of their displacements."""
    return Things(INDEX, (Is(" ".join(map(str, members(found)))),), found["es"] != "ex")


def _length(text: str) -> int:
    return NUMBERS.index(text.lower()) if text.isalpha() else number_in(text)


def _only_cycles(found: Found) -> list[Statement]:
    """Without this form, "only 3-cycles" would be taken for "only 3" cycles."""
    kinds = re.findall(_KIND_OF_CYCLE, found[0].lower())
    lengths = [_NAMED_CYCLES.get(named) or _length(length) for length, named in kinds]
    return all_are(Things(CYCLE), (Measured("length", Amount.among(lengths)),))


_NAMED_CYCLES = {"fixed point": 1, "transposition": 2}
_K_CYCLE = rf"(\d+|{'|'.join(NUMBERS)})-cycle"
_KIND_OF_CYCLE = rf"(?:{_K_CYCLE}|({'|'.join(_NAMED_CYCLES)}))s?"
FORMS: Forms = {
    **aperiodic.FORMS,
    "OBJECTS": {r"permutations \(p\(1\), ?p\(2\), ?\.\.\., ?p\(n\)\)": lambda _: []},
    "FACT": {
        **notation.FACTS,
        r"no (?:two )?(?:consecutive|adjacent) (ascent|descent)s": lambda found: [
            no(f"double {found[1]}")
        ],
        rf"(?i)only {_KIND_OF_CYCLE}(?:(?:,? and |,? or |, ){_KIND_OF_CYCLE})*": _only_cycles,
    },
    "SAID": {
        r"a succession is an entry k followed by k ?\+ ?1": lambda _: [
            Gloss(GLOSSES["succession"])
        ],
    },
    "THING": {
        rf"(?i){_K_CYCLE}(s?)": lambda found: _cycles(_length(found[1]), bool(found[2])),
        **{
            f"ind(?P<es>ex|ices) [ijk] {pattern}": partial(_indices, members)
            for pattern, members in notation.INDICES.items()
        },
    },
}
RULES = """
%extend front: PARITY                               -> of_sign      // even permutations
%extend have: FACT                                  -> first        // with |p(i)-i| <= 2
    | _THE? MEASURE _OF measured                    -> extreme      // with longest run of length 3
    | _A MEASURE _OF measured                       -> extreme
    | _THE measured                                 -> one
%extend clause: FACT                                -> first
    | _THE? MEASURE _OF _EVERY things _IS numbers   -> measure_of_every
%extend things: things WHERE MEASURE _IS numbers    -> whose        // cycles whose length is odd
%declare FACT
"""


def _of_sign(parity: Amount) -> list[Sign]:
    if parity not in (Amount.EVEN, Amount.ODD):
        raise MisparsedError("a permutation is even or odd")
    return [Sign(parity)]


def _measure_of_every(measure: str | Extreme, things: Things, values: Values) -> Any:
    if measure != "length":
        raise MeaninglessError("only its length can be said of every cycle or run")
    return all_are(things, (Measured(measure, values),))


def _whose(things: Things, joint: str, measure: str | Extreme, values: Values) -> Things:
    if joint != "whose" or measure != "length" or not things.has_members:
        raise MisparsedError("only a cycle or a run has a length")
    return qualified(things, (Measured(measure, values),))


MEANINGS: dict[str, Callable[..., Any]] = {
    "of_sign": _of_sign,
    "whose": _whose,
    "extreme": measure_has,
    "measure_of_every": _measure_of_every,
}
