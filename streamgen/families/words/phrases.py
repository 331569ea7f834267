"""The phrases in the names of words."""

from streamgen.families.words import digits
from streamgen.families.words.letters import MODULO
from streamgen.families.words.patterns import OVERLAP, SCATTERED
from streamgen.families.words.runs import RUN
from streamgen.names.said import (
    TAKES_SIZE,
    Extreme,
    Gloss,
    Is,
    Listed,
    MadeOf,
    Measured,
    Quality,
    Things,
)
from streamgen.names.wording import Either, Table, nouns

_CIRCLE, _NECKLACE = ([Quality("shape", shape)] for shape in ("circle", "necklace"))
_WORDS = "(word|string|sequence|vector)s"
_LETTERS = "(letters|symbols|colors|digits)"
_BLOCK = "(block|substring|factor|subword|string|word|contiguous subword|contiguous subsequence)"
_NEXT = "(consecutive|adjacent|successive|neighboring)"
_ANY = "(letters|symbols|digits|bits|beads|terms)"
_START, _END = "(start|begin)", "end"
_ARITIES = {"binary": 2, "ternary": 3, "quaternary": 4, "quinary": 5, "octal": 8, "decimal": 10}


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
TABLE: Table = {
    "OBJECTS": {
        _WORDS: [],
        "bitstrings": _over(2),
        f"bit {_WORDS}": [*_over(2), TAKES_SIZE],
        "necklaces": _NECKLACE,
    },
    "SAID": {
        **{word: _over(letters) for word, letters in _ARITIES.items()},
        "0 , 1|0 - 1": _over(2),
        "(over|on|from|in) (|the |an )(|alphabet |letters )@": _over,
        f"# (ary|color|colored)|(over|on|from) # {_LETTERS}"
        "|(of|with|using) (|at most |up to )# colors": _over,
        "(over|on|from) (a|an|the) # (letter|symbol|ary) alphabet": _over,
        f"(over|on|from) an alphabet (of|with) # {_LETTERS}": _over,
        "(over|on|from) an alphabet of size #": _over,
        "cyclic|circular": Either([_CIRCLE, _NECKLACE]),
        "read (around|round) a circle|(marked|labeled) (cyclic|circular)": _CIRCLE,
        "(|counted )up to (|cyclic )rotation(|s)": [Quality("up to rotation")],
        "(|when )turning over is not allowed|not allowing (turning over|reversal)": [],
        "with floor n / 2 (1's|1s|ones)": [Quality("half")],
        f"(with no|without|avoiding) (|two ){_NEXT} (equal|identical) {_ANY}"
        f"|(with no|without|avoiding) (|two )(equal|identical) {_NEXT} {_ANY}"
        f"|with no (|two ){_NEXT} {_ANY} (equal|the same|having the same color)"
        f"|in which no two {_NEXT} {_ANY} are (equal|the same)"
        f"|in which {_NEXT} {_ANY} (differ|are different|are distinct)": [
            Quality("no equal neighbors")
        ],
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
            ("letter", "letter|symbol|digit|bead", "letters|symbols|digits|beads"),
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
        _NEXT: Is("consecutive"),
        f"pair(|s) of {_NEXT}": Is("pair"),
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
