"""All the phrases and joints in the names of words. Those for symmetries and totals are here."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from streamgen.families.words import neighbour_naming as neighbours
from streamgen.families.words.local_phrases import (
    CIRCLE,
    LETTERS,
    LOCAL,
    NECKLACE,
    WORDS,
    beads,
    over,
)
from streamgen.families.words.naming import USED
from streamgen.families.words.shapes import RENAMED
from streamgen.names.amounts import Amount, K, Size
from streamgen.names.meanings.statements import all_are, compared, lacking_group
from streamgen.names.meanings.things import described, made_of, qualified, symbols
from streamgen.names.said import (
    Extent,
    Is,
    MadeOf,
    MeaninglessError,
    MisparsedError,
    Quality,
    Statement,
    Tally,
    Test,
    Things,
    number_in,
)
from streamgen.names.tokens import Symbol
from streamgen.names.wording import Forms, Table, merged, nouns
from streamgen.restrictions.leads import LEADS
from streamgen.restrictions.lists import ONE_OF, in_order, one_of, refused

_ANY = "(letters|symbols|digits|bits|beads|terms|entries)"
_TURNING = "(turning over|reversal|reflection)"
_REVERSED, _RENAMED, _PRIMITIVE = map(Quality, ("reversed", "renamed", "primitive"))
_BRACELET, _LYNDON = [*NECKLACE, _REVERSED], [*NECKLACE, _PRIMITIVE]
_TURNOVER = "(turnover|turn over|reversible) necklaces"
_COLOURS = "(|the |the two |the 2 )(colors|letters|symbols)"
_SYMMETRIES: Table = {
    "OBJECTS": {
        "bracelets": _BRACELET,
        "lyndon words": [*_LYNDON, Quality("Lyndon")],
        "necklace structures": [*NECKLACE, _RENAMED],
        "bracelet structures": [*_BRACELET, _RENAMED],
        "reversible string structures": [_REVERSED, _RENAMED],
        "palindromes": [Quality("palindromic")],
    },
    "SAID": {
        f"reversible|turnover|(|counted )up to (reversal|reflection)|allowing {_TURNING}"
        f"|(|when |where ){_TURNING} (|is )allowed": [_REVERSED],
        f"(|when |where ){_TURNING} is not allowed|not allowing {_TURNING}|no {_TURNING} allowed": [
            Quality("reversed", False)
        ],
        "(|counted )up to rotation(|s) and (reversal|reflection)(|s)": [
            Quality("up to rotation"),
            _REVERSED,
        ],
        f"{RENAMED}|up to (permutation|permutations|renaming) of {_COLOURS}"
        f"|(|where |when ){_COLOURS} (may|can) be (swapped|interchanged|permuted)": [_RENAMED],
        "complementable|up to complement(|ation)|(where|when) complements are equivalent": [
            *over(2),
            _RENAMED,
        ],
        "primitive|aperiodic": [_PRIMITIVE],
        "palindromic": [Quality("palindromic")],
    },
    "_PERIOD": {"(|with |of )(primitive|fundamental) period": None},
}
_DIFFERENT = "(different|distinct) (letter|symbol|digit|color|colored bead)"


def _of_weight(ones: Amount) -> list[Statement]:
    """Over more letters, a weight may be their sum or the number that are not 0."""
    return [*over(2), Tally(ones, symbols(Symbol("1")))]


_WHOLE: Table = {
    "OBJECTS": {
        "digit numbers": [Quality("numbers")],
    },
    "SAID": {
        f"# of them (|are ){colour}": lambda k, bead=bead: [Tally(Amount.among([k]), bead)]
        for colour, letter in (("white", "0"), ("black", "1"))
        for bead in [beads(colour, letter)[f"{colour} beads"]]
    }
    | {
        "and # colors": over,
        "(of|with|using) exactly k colors": [Tally(K, Things(USED))],
        "(of|with|using) exactly # colors": lambda k: [Tally(Amount.among([k]), Things(USED))],
        "(of|with) (|hamming )weight #": lambda k: _of_weight(Amount.among([k])),
        "(of|with) (|hamming )weight k": _of_weight(K),
        "(of|with) even (|hamming )weight": _of_weight(Amount.EVEN),
        "(of|with) odd (|hamming )weight": _of_weight(Amount.ODD),
    },
    "THING": {
        **nouns((USED, _DIFFERENT, f"{_DIFFERENT}s")),
        "occurrences of the substring consecutive subword": Things("block", (), True),
    },
    "WITH": {"using": "using"},
    "COMPARISON": {"a maximum of": "<="},
    "CLAUSE": {
        "(every|each) (letter|symbol|digit|color) (occurs|appears|is used)(| at least once)"
        f"|all {LETTERS} (occur|appear|are used)(| at least once)": [Quality("all used")]
    },
    "_ONLY_IN": {"(appear|occur)(|s) only in": None},
    "_THAN": {"as of|than of": None},
}
TABLE = merged(LOCAL, neighbours.phrases_for(_ANY), LEADS, _SYMMETRIES, _WHOLE)


def _numbered(found: re.Match[str]) -> list[Quality]:
    return over(tuple(map(str, range(number_in(found[1]), number_in(found[2]) + 1))))


def _k_black(found: re.Match[str]) -> list[Statement]:
    """With n - k white beads, there are n in all."""
    return [Tally(K, beads("black", "1")["black beads"]), *[Extent(Size())] * bool(found[1])]


def _in_base(found: re.Match[str]) -> list[Statement]:
    return [*over(number_in(found[1])), Extent(Size()), *CIRCLE * bool(found[2])]


_TUPLE = rf"(?i)\[\d(?:, ?\d)+\]|\(\d(?:, ?\d)+\)(?![- ]*{WORDS})"
"""It is a block, except in "(0,1)-strings"."""
FORMS: Forms = {
    # These amounts are "no" and "some", after which "consecutive" would be about two letters.
    "COMPARISON": {
        r"(?i)(at most (0|zero)|at least (1|one))(?= consecutive \S+s\b)": refused(
            'this bound is on single letters, so leave out "consecutive"'
        )
    },
    "SAID": {
        r"(?i)base[- ](\d+) (circular )?n(?=[- ]digit numbers)": _in_base,
        r"(?i)(?:labell?ed with numbers|over|on) (\d+)\.\.(\d+)": _numbered,
        # Another word for the objects, in brackets after their noun.
        rf"(?i)\((?:{_TURNOVER}|(?:these are )?also called bracelets)\)": lambda _: _BRACELET,
        r"(?i)\((?:aperiodic necklaces|Lyndon words)\)": lambda _: _LYNDON,
        r"k of (?:them|which) (?:are )?black( and n ?- ?k (?:are )?white)?": _k_black,
        r"(?i)primitive \(period n\)": lambda _: [_PRIMITIVE, Extent(Size())],
    },
    "SYMBOLS": {_TUPLE: lambda found: Symbol("".join(re.findall(r"\d", found[0])))},
    "PROPERTY": {
        rf"(?i){neighbours.NEXT} \w'?s and \w'?s\b": refused(
            "these may be next to each other, or each to its like; name the blocks, such as 01"
        )
    },
    **in_order(),
}
RULES = (
    neighbours.RULES
    + ONE_OF
    + """
%extend back: _PERIOD SIZE                      -> of_period    // with primitive period n
%extend have: EQUALLY things _AND things THING  -> of_blocks    // 00 and 01 substrings
    | MORE things _THAN things THING            -> of_blocks
    | MORE things _AND things THING             -> of_as_many_blocks
    | _EVERY head _OF things qualifier          -> all_runs_are // all runs of 1's of even length
%extend clause: _THE? things _ONLY_IN things    -> only_in      // 0 appears only in runs of …
    | _NO number things _IS PROPERTY            -> not_adjacent // no two 1's are adjacent
%declare _PERIOD _ONLY_IN
"""
)


def _of_blocks(
    bounds: tuple[Any, ...], these: Things, those: Things, noun: Things
) -> list[Statement]:
    if noun != Things("block", (), True) or these.noun or those.noun:
        raise MisparsedError("only a word for blocks can follow two that are compared")
    return compared(bounds, these, those)


def _of_as_many_blocks(bounds: tuple[Any, ...], *things: Things) -> list[Statement]:
    if bounds != (0, 0):
        raise MisparsedError('"more" goes with "than"')
    return _of_blocks(bounds, *things)


def _only_in(letter: Things, runs: Things) -> list[Statement]:
    if runs.noun not in ("run", "block") or not runs.is_plural or not runs.tests:
        raise MeaninglessError('a letter can occur only in "runs" of some length')
    return [Tally(Amount.EVERY, Things("run", (MadeOf(letter),)), runs.tests)]


def _not_adjacent(k: int, things: Things, said: Test) -> list[Statement]:
    if said != Is("consecutive"):
        raise MisparsedError("the number says how many are in a row")
    return lacking_group(k, described(said, things))


MEANINGS: Mapping[str, Callable[..., Any]] = {
    **neighbours.MEANINGS,
    "of_period": lambda size: [_PRIMITIVE, Extent(size)],
    "one_of": one_of,
    "not_adjacent": _not_adjacent,
    "all_runs_are": lambda runs, letter, said: all_are(qualified(runs, made_of(letter)), said),
    "only_in": _only_in,
    "of_blocks": _of_blocks,
    "of_as_many_blocks": _of_as_many_blocks,
}
