"""The phrases in the names of words."""

import re
from typing import Any

from streamgen.families.words import neighbour_naming as neighbours
from streamgen.families.words.alphabets import digits
from streamgen.families.words.letters import MODULO
from streamgen.families.words.naming import USED
from streamgen.families.words.neighbour_naming import NEXT
from streamgen.families.words.patterns import OVERLAP, SCATTERED
from streamgen.families.words.runs import RUN
from streamgen.families.words.shapes import RENAMED
from streamgen.names.amounts import Amount, Size
from streamgen.names.meanings.statements import compared
from streamgen.names.said import (
    TAKES_SIZE,
    Extent,
    Extreme,
    Gloss,
    Is,
    Listed,
    MadeOf,
    Measured,
    MisparsedError,
    Quality,
    Statement,
    Tally,
    Things,
    number_in,
)
from streamgen.names.tokens import Symbol
from streamgen.names.wording import Either, Forms, Table, merged, nouns

_CIRCLE, _NECKLACE = ([Quality("shape", shape)] for shape in ("circle", "necklace"))
_WORDS = "(word|string|sequence|vector)s"
_LETTERS = "(letters|symbols|colors|digits)"
_BLOCK = "(block|substring|factor|subword|string|word|contiguous subword|contiguous subsequence)"
_ANY = "(letters|symbols|digits|bits|beads|terms|entries)"
_START, _END = "(start|begin)", "end"
_ARITIES = {
    "binary|black white|black and white": 2,
    "ternary": 3,
    "quaternary": 4,
    "quinary": 5,
    "senary": 6,
    "septenary": 7,
    "octal|octonary": 8,
    "nonary": 9,
    "decimal": 10,
    "hexadecimal": 16,
}


def _over(letters: int | tuple[str, ...]) -> list[Quality]:
    return [Quality("alphabet", digits(letters) if isinstance(letters, int) else letters)]


def _beads(colour: str, letter: str) -> dict[str, Things]:
    tests = (Measured("", Listed((letter,))),)
    return {f"{colour} bead{'s' * many}": Things("bead", tests, bool(many)) for many in (0, 1)}


_RUNS = {"": Things("run")} | {
    f" of ({letter}'s|{letter}s|{word})": Things(
        "run", (MadeOf(Things("", (Measured("", Listed((letter,))),))),)
    )
    for letter, word in (("0", "zeros"), ("1", "ones"))
}
_LOCAL: Table = {
    "OBJECTS": {
        _WORDS: [],
        "bitstrings": _over(2),
        f"bit {_WORDS}": [*_over(2), TAKES_SIZE],
        "necklaces": _NECKLACE,
    },
    "SAID": {
        **{word: _over(letters) for word, letters in _ARITIES.items()},
        "0 , 1|0 - 1": _over(2),
        **{f"(over|on) (|a |an |the )({word}) alphabet": _over(k) for word, k in _ARITIES.items()},
        "(with|of) beads of # colors|base #": _over,
        "(over|on|from|in) (|the |an )(|alphabet |letters )@": _over,
        f"# (ary|color|colored)|(over|on|from) # {_LETTERS}"
        "|(of|with|using) (|at most |up to )# colors": _over,
        "(over|on|from) (a|an|the) # (letter|symbol|ary) alphabet": _over,
        f"(over|on|from) an alphabet (of|with) # {_LETTERS}": _over,
        "(over|on|from) an alphabet of size #": _over,
        "cyclic|circular": Either([_CIRCLE, _NECKLACE]),
        "read (around|round) a circle|(marked|labeled) (cyclic|circular)": _CIRCLE,
        "(|counted )up to (|cyclic )rotation(|s)": [Quality("up to rotation")],
        "with floor n / 2 (1's|1s|ones)": [Quality("half")],
        OVERLAP: [],
        "as (a |)(|contiguous )(substring|subword|factor|block)(|s)": [],
        **{text: [Gloss(text)] for text in (MODULO, RUN, SCATTERED)},
    },
    "WITH": {
        f"(starting|beginning) (with|in)|(that|which) {_START}(|s) with": "start",
        f"ending (with|in)|(that|which) {_END}(|s) (with|in)": "end",
    },
    "WITHOUT": {
        "but not|(and|but) do not contain": "but not",
        f"not (starting|beginning) with|(that|which) (do|does) not {_START} with": "start",
        f"not ending (with|in)|(that|which) (do|does) not {_END} (with|in)": "end",
    },
    "THING": {
        **nouns(
            ("letter", "letter|lettered|symbol|digit|bead", "letters|symbols|digits|beads"),
            ("bit", "bit", "bits"),
            (
                "block",
                f"{_BLOCK}|occurrence|copy",
                "(block|substring|factor|subword|occurrence)s|copies",
            ),
            ("scattered", "scattered (subsequence|subword)", "scattered (subsequence|subword)s"),
        ),
        **nouns(("run", "(|maximal )run", "(|maximal )runs"), have_members=True),
        "occurrence of (|the )(block|substring|factor|subword)": Things("block"),
        "occurrences of (|the )(block|substring|factor|subword)(|s)": Things("block", (), True),
        "subsequence": Either([Things("block"), Things("scattered")]),
        "subsequences": Either([Things("block", (), True), Things("scattered", (), True)]),
        "singleton": Things("run", (Is("isolated"),)),
        "singletons": Things("run", (Is("isolated"),), True),
        **_beads("white", "0"),
        **_beads("black", "1"),
        "first (letter|symbol|digit|bit)": Things("first 1"),
        "last (letter|symbol|digit|bit)": Things("last 1"),
        "first # (letters|symbols|digits|bits)": lambda k: Things(f"first {k}", (), True),
        "last # (letters|symbols|digits|bits)": lambda k: Things(f"last {k}", (), True),
    },
    "PROPERTY": {
        NEXT: Is("consecutive"),
        f"pair(|s) of {NEXT}": Is("pair"),
        "isolated": Is("isolated"),
    },
    "MEASURE": {
        "length": "length",
        **{
            f"{longest} run{of}(| of length)": Extreme(run, "length", longest == "longest")
            for longest in ("longest", "shortest")
            for of, run in _RUNS.items()
        },
        "(maximal|maximum) run length": Extreme(Things("run"), "length", True),
        "(minimal|minimum) run length": Extreme(Things("run"), "length", False),
    },
    "LINK": {
        "(|immediately |directly )followed by": "immediately followed by",
        "(|immediately |directly )preceded by": "immediately preceded by",
        "followed two places later by": "followed two places later by",
        "preceded two places earlier by": "preceded two places earlier by",
        "adjacent to|next to": "adjacent to",
    },
    "VERB": {
        "(immediately|directly) follow(|s)": "immediately preceded by",
        "(immediately|directly) precede(|s)": "immediately followed by",
    },
    "SIDE": {
        "(|somewhere )to (its|their) right": "right",
        "(|somewhere )to (its|their) left": "left",
    },
}

_TURNING = "(turning over|reversal|reflection)"
_REVERSED, _RENAMED, _PRIMITIVE = map(Quality, ("reversed", "renamed", "primitive"))
_BRACELET, _LYNDON = [*_NECKLACE, _REVERSED], [*_NECKLACE, _PRIMITIVE]
_TURNOVER = "(turnover|turn over|reversible) necklaces"
_COLOURS = "(|the |the two |the 2 )(colors|letters|symbols)"
_SYMMETRIES: Table = {
    "OBJECTS": {
        "bracelets": _BRACELET,
        "lyndon words": _LYNDON,
        "necklace structures": [*_NECKLACE, _RENAMED],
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
            *_over(2),
            _RENAMED,
        ],
        "primitive|aperiodic": [_PRIMITIVE],
        "palindromic": [Quality("palindromic")],
    },
    "_PERIOD": {"(|with |of )(primitive|fundamental) period": None},
}
_DIFFERENT = "(different|distinct) (letter|symbol|digit|color|colored bead)"
_WHOLE: Table = {
    "OBJECTS": {
        "digit numbers": [Quality("numbers")],
    },
    "SAID": {
        f"# of them (|are ){colour}": lambda k, bead=bead: [Tally(Amount.among([k]), bead)]
        for colour, letter in (("white", "0"), ("black", "1"))
        for bead in [_beads(colour, letter)[f"{colour} beads"]]
    },
    "THING": {
        **nouns((USED, _DIFFERENT, f"{_DIFFERENT}s")),
        "occurrences of the substring consecutive subword": Things("block", (), True),
    },
    "WITH": {"using": "with"},
    "COMPARISON": {"a maximum of": "<="},
    "CLAUSE": {
        "(every|each) (letter|symbol|digit|color) (occurs|appears|is used)(| at least once)"
        f"|all {_LETTERS} (occur|appear|are used)(| at least once)": [Quality("all used")]
    },
    "_THAN": {"as of|than of": None},
}
TABLE = merged(_LOCAL, neighbours.phrases_for(_ANY), neighbours.LEADS, _SYMMETRIES, _WHOLE)


def _numbered(found: re.Match[str]) -> list[Quality]:
    return _over(tuple(map(str, range(number_in(found[1]), number_in(found[2]) + 1))))


def _in_base(found: re.Match[str]) -> list[Statement]:
    return [*_over(number_in(found[1])), Extent(Size()), *_CIRCLE * bool(found[2])]


FORMS: Forms = {
    "SAID": {
        r"(?i)base[- ](\d+) (circular )?n(?=[- ]digit numbers)": _in_base,
        r"(?i)(?:labell?ed with numbers|over|on) (\d+)\.\.(\d+)": _numbered,
        # Another word for the objects, in brackets after their noun.
        rf"(?i)\((?:{_TURNOVER}|(?:these are )?also called bracelets)\)": lambda _: _BRACELET,
        r"(?i)\((?:aperiodic necklaces|Lyndon words)\)": lambda _: _LYNDON,
        r"(?i)(?<=primitive )\(period n\)": lambda _: [Extent(Size())],
    },
    "SYMBOLS": {r"\[\d(?:, ?\d)+\]": lambda found: Symbol("".join(re.findall(r"\d", found[0])))},
}
RULES = (
    neighbours.RULES
    + """
%extend back: _PERIOD SIZE                      -> of_period    // with primitive period n
%extend have: EQUALLY things _AND things THING  -> of_blocks    // equal numbers of 00 and 01 substrings
    | MORE things _THAN things THING            -> of_blocks
    | MORE things _AND things THING             -> of_as_many_blocks
%declare _PERIOD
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


MEANINGS = {
    **neighbours.MEANINGS,
    "of_period": lambda size: [_PRIMITIVE, Extent(size)],
    "of_blocks": _of_blocks,
    "of_as_many_blocks": _of_as_many_blocks,
}
