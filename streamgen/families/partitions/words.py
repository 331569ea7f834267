"""The phrases and the notation in the names of partitions."""

from streamgen.families.partitions.conditions import RANK_IS
from streamgen.families.partitions.meanings import (
    IS_NONNEGATIVE,
    IS_REPEATED,
    IS_VERB,
    MULTIPLICITY,
    SIZE,
    strict,
)
from streamgen.families.partitions.statistics import Measure
from streamgen.names.amounts import Amount
from streamgen.names.said import (
    Extreme,
    Gloss,
    Measured,
    Quality,
    Tally,
    Things,
    no,
)
from streamgen.names.wording import Forms, Table, merged, nouns
from streamgen.restrictions import part_phrases
from streamgen.restrictions.colours import COLOURED
from streamgen.restrictions.lists import refused
from streamgen.restrictions.part_phrases import DIFFERENT, NO_TWO_EQUAL

IN_A_BLOCK = "in a block that has"
CONSECUTIVE, ANY_TWO, NO_TWO, ANY_UNEQUAL = "gap", "difference", "barred difference", "unequal"
NO_CONSECUTIVE = "barred gap"
"""The measures for the differences between parts."""
_OF_A_SET, _ORDERED, _LISTS = Quality("of a set"), Quality("ordered"), Quality("into lists")
_SINGLE, _DOUBLE = ((Measured("size", size),) for size in (Amount.ONE, Amount.TWO))
_SEVERAL = (Measured("size", Amount.compared(">=", 2)),)
_LARGEST, _SMALLEST = "(largest|greatest|maximum|maximal)", "(smallest|least|minimum|minimal)"
_BLOCK, _SIZED = "(block|set|list)(| size| of size)", "(part|block size|list size)"
_NEXT = "(consecutive|adjacent|successive)"


_TABLE: Table = {
    "OBJECTS": {
        "(|unrestricted )partitions": [],
        "integer partitions": [Quality("of a set", False)],
        "overpartitions": [Quality("of a set", False), Quality("overlined")],
        "(plane|planar) partitions": [Quality("of a set", False), Quality("plane")],
        "ways (to partition|of partitioning)": [IS_VERB],
        "ways (to make|of making) change for": [IS_VERB, Quality("of a set", False)],
        "set partitions|equivalence relations": [_OF_A_SET],
        "ordered partitions": [_ORDERED],
        "ordered set partitions|preferential arrangements|weak orders": [_OF_A_SET, _ORDERED],
        "set compositions": [_OF_A_SET, _ORDERED],
        "sets of lists": [_OF_A_SET, _LISTS],
    },
    "THING": {
        **nouns(("element", "element|point|object|set|element set", "elements|points|objects")),
        **nouns(
            (
                "block",
                "block|class|(|nonempty )subset",
                "blocks|classes|boxes|(|nonempty |disjoint )(set|subset)s",
            ),
            ("list", "list", "(|any number of )(|nonempty )lists"),
            have_members=True,
        ),
        **nouns(
            (SIZE, "(part|block|list) size", "(part|block|list) sizes|sizes of parts"),
            (SIZE, f"{DIFFERENT} (part|block|list) size", "different (part|block|list) sizes"),
            are_sizes=True,
        ),
        "pair": Things("sized block", _DOUBLE),
        "pairs": Things("sized block", _DOUBLE, True),
        "singleton(| block)": Things("sized block", _SINGLE),
        "singletons|singleton blocks": Things("sized block", _SINGLE, True),
        "(nonsingleton|non singleton)(| block)": Things("sized block", _SEVERAL),
        "(nonsingleton|non singleton)(s| blocks)": Things("sized block", _SEVERAL, True),
    },
    "PROPERTY": {
        "repeated": IS_REPEATED,
        "nonnegative|non negative": IS_NONNEGATIVE,
    },
    "MEASURE": {
        "size|sized|cardinality": "size",
        "multiplicity|multiplicities": MULTIPLICITY,
        f"(|the )number of {DIFFERENT} (parts|summands)": "sizes",
        f"{_LARGEST} {_BLOCK}": Extreme(Things("block"), "size", True),
        f"{_SMALLEST} {_BLOCK}": Extreme(Things("block"), "size", False),
        f"{_LARGEST} multiplicity": Extreme(Things(SIZE), MULTIPLICITY, True),
        f"{_SMALLEST} multiplicity": Extreme(Things(SIZE), MULTIPLICITY, False),
        f"multiplicity of (|the ){_LARGEST} {_SIZED}": Measure.TIMES_LARGEST,
        f"multiplicity of (|the ){_SMALLEST} {_SIZED}": Measure.TIMES_SMALLEST,
        f"difference between (|the ){_LARGEST}(| part) and (|the ){_SMALLEST} {_SIZED}": (
            Measure.SPREAD
        ),
        "(|side of the |size of the )durfee square(| size| of size| of side)": Measure.DURFEE,
        f"(greatest common divisor|gcd) of the {_SIZED}s|gcd": Measure.GCD,
        f"difference(|s) between {_NEXT} parts": CONSECUTIVE,
    },
    "PAIRS": {
        f"(|all |any two ){_NEXT} parts differ by": CONSECUTIVE,
        f"no (|two ){_NEXT} parts differ by": NO_CONSECUTIVE,
        "(any two|all|the) parts differ by|parts differ by": ANY_TWO,
        "no two parts differ by": NO_TWO,
        f"any two {DIFFERENT} parts differ by": ANY_UNEQUAL,
    },
    "INTO_GAPS": {
        "consecutive parts (that differ|differing) by": CONSECUTIVE,
        "parts (that differ|differing) by": ANY_TWO,
    },
    "RUN": {"consecutive (parts|integers)": Measured(CONSECUTIVE, Amount.ONE)},
    "BEING": {
        f"the {_LARGEST} being": Extreme(Things("part"), "", True),
        f"the {_SMALLEST} being": Extreme(Things("part"), "", False),
    },
    "SAID": {
        "singleton free": [no("block", *_SINGLE)],
        f"strict|{NO_TWO_EQUAL}|in which no two {_NEXT} parts are equal": strict(),
        "into equal parts|into (parts|blocks) of (equal|the same) size(|s)": [
            Tally(Amount.compared("<=", 1), Things(SIZE))
        ],
        "# regular": lambda k: [Quality("regular", k)],
        "self conjugate": [Quality("self-conjugate")],
        "# core": lambda t: [Quality("core", t)],
        "# (line|rowed)": lambda rows: [Quality("rows", rows)],
        "with (|a )unique smallest part": [Measured(Measure.TIMES_SMALLEST, Amount.ONE)],
        "with (|a )unique largest part": [Measured(Measure.TIMES_LARGEST, Amount.ONE)],
        "counting 1 as a prime": [Quality("1 is prime")],
        "with a single type of 1": [Quality("one Fibonacci 1")],
        "where a list means an ordered subset": [_LISTS],
        f"{RANK_IS}|{RANK_IS.replace('rank', 'rank of a partition')}": [Gloss(RANK_IS)],
    },
    "LINK": {f"{IN_A_BLOCK}|in a block (with|containing)": IN_A_BLOCK},
    "WITH": {"if there are": "with"},
    "WHERE": {"wherein": "where"},
    "AMOUNT": {"at least one of the": Amount.SOME},
    "OCCURRING": {"occurring|appearing|used|(that|which) (occur|appear)(|s)": Amount.SOME},
    "OCCURS": {"(is|are) used": Amount.SOME},
    "_CENTS": {"cents": None},
    "_COINS": {"(using|with) coins of": None},
    "_DISTINCT_SIZES": {"distinct (|part |block |list )sizes|different sizes": None},
    "_KINDS": {"kind(|s)|type(|s)": None},
    "_NONE_BEING": {"none being": None},
    "_PER": {"per|in each": None},
    "_RANK": {"rank": None},
    "_SUM_OF": {"sum of(| the)": None},
}
TABLE = merged(COLOURED, part_phrases.TABLE, _TABLE)
_FORMS: Forms = {
    "_KINDS": {
        r"sorts?": refused(
            'equal parts of different "sorts" are often put in order; if they are not, say "kinds"'
        )
    },
    "WITH": {
        r"(?i)(?:with|using) (?:only \w+ (?:kind|type)|\w+ type)s of parts": refused(
            'these may be "part sizes", or "kinds of each part"; say which'
        )
    },
    "SAID": {r"\((?:cf\. )?A\d{6}\)|cf\. A\d{6}": lambda _: []},
}
FORMS = merged(part_phrases.FORMS, _FORMS)
