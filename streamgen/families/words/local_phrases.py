"""The phrases for alphabets, and for letters, blocks, runs and ends."""

from streamgen.families.words.alphabets import digits
from streamgen.families.words.letters import MODULO
from streamgen.families.words.local_naming import BOTH_ENDS
from streamgen.families.words.neighbour_naming import NEXT
from streamgen.families.words.patterns import OVERLAP, SCATTERED
from streamgen.families.words.runs import RUN
from streamgen.names.amounts import NUMBERS, Amount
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

CIRCLE, NECKLACE = ([Quality("shape", shape)] for shape in ("circle", "necklace"))
WORDS = "(word|string|sequence|vector)s"
LETTERS = "(letters|symbols|colors|digits)"
_BLOCK = "(block|substring|factor|subword|string|word|contiguous subword|contiguous subsequence)"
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


def over(letters: int | tuple[str, ...]) -> list[Quality]:
    return [Quality("alphabet", digits(letters) if isinstance(letters, int) else letters)]


def beads(colour: str, letter: str) -> dict[str, Things]:
    tests = (Measured("", Listed((letter,))),)
    return {f"{colour} bead{'s' * many}": Things("bead", tests, bool(many)) for many in (0, 1)}


_RUNS = {"": Things("run")} | {
    f" of ({letter}'s|{letter}s|{word})": Things(
        "run", (MadeOf(Things("", (Measured("", Listed((letter,))),))),)
    )
    for letter, word in (("0", "zeros"), ("1", "ones"))
}
LOCAL: Table = {
    "OBJECTS": {
        WORDS: [],
        "bitstrings": over(2),
        f"bit {WORDS}": [*over(2), TAKES_SIZE],
        "necklaces": NECKLACE,
    },
    "SAID": {
        **{word: over(letters) for word, letters in _ARITIES.items()},
        "0 , 1|0 - 1": over(2),
        **{f"(over|on) (|a |an |the )({word}) alphabet": over(k) for word, k in _ARITIES.items()},
        "(with|of) beads of # colors|base #": over,
        "(over|on|from|in) (|the |an )(|alphabet |letters )@": over,
        f"# (ary|color|colored)|(over|on|from) # {LETTERS}"
        "|(of|with|using) (|at most |up to )# colors": over,
        "(over|on|from) (a|an|the) # (letter|symbol|ary) alphabet": over,
        f"(over|on|from) an alphabet (of|with) # {LETTERS}": over,
        "(over|on|from) an alphabet of size #": over,
        "cyclic|circular": Either([CIRCLE, NECKLACE]),
        "read (around|round) a circle|(marked|labeled) (cyclic|circular)": CIRCLE,
        "(|counted )up to (|cyclic )rotation(|s)": [Quality("up to rotation")],
        "with floor n / 2 (1's|1s|ones)": [Quality("half")],
        OVERLAP: [],
        "as (a |)(|contiguous )(substring|subword|factor|block)(|s)": [],
        **{text: [Gloss(text)] for text in (MODULO, RUN, SCATTERED)},
    },
    "WITH": {
        f"(starting|beginning) (with|in)|(that|which) {_START}(|s) with": "start",
        f"ending (with|in)|(that|which) {_END}(|s) (with|in)": "end",
        "with (|the )prefix": "start",
        "with (|the )suffix": "end",
        f"(starting|beginning) and ending with|(that|which) {_START} and end with": BOTH_ENDS,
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
        "occurrence of (|the )(block|substring|factor|subword|string|word)": Things("block"),
        "occurrences of (|the )(block|substring|factor|subword|string|word)(|s)": Things(
            "block", (), True
        ),
        "subsequence": Either([Things("block"), Things("scattered")]),
        "subsequences": Either([Things("block", (), True), Things("scattered", (), True)]),
        **{
            f"({k}|{NUMBERS[k]}) {words} (letters|symbols|digits|bits)": Things(
                "run", (Measured("length", Amount.compared(">=", k)),)
            )
            for k in range(3, len(NUMBERS))
            for words in (f"{NEXT} (equal|identical)", f"(equal|identical) {NEXT}")
        },
        "singleton": Things("run", (Is("isolated"),)),
        "singletons": Things("run", (Is("isolated"),), True),
        **beads("white", "0"),
        **beads("black", "1"),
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
