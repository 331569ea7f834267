"""The phrases and the notation in the names of partitions."""

import re
from math import lcm
from typing import NoReturn

from streamgen.families.partitions.conditions import RANK_IS, Measure
from streamgen.families.partitions.meanings import (
    IS_COPRIME,
    IS_DISTINCT,
    IS_NONNEGATIVE,
    IS_REPEATED,
    IS_VERB,
    MULTIPLICITY,
    RANK,
    SIZE,
    strict,
)
from streamgen.logic.syntax import MAX_K
from streamgen.names import aperiodic
from streamgen.names.amounts import Amount
from streamgen.names.meanings.numbers import between
from streamgen.names.said import (
    Extreme,
    Gloss,
    MeaninglessError,
    Measured,
    Quality,
    Things,
    UncountableError,
    no,
    number_in,
)
from streamgen.names.wording import Forms, Table, merged, nouns
from streamgen.restrictions.colours import COLOURED
from streamgen.restrictions.sizes import PARTS

IN_A_BLOCK = "in a block that has"
CONSECUTIVE, ANY_TWO, NO_TWO, ANY_UNEQUAL = "gap", "difference", "barred difference", "unequal"
"""The measures for the differences between parts."""
_OF_A_SET, _ORDERED, _LISTS = Quality("of a set"), Quality("ordered"), Quality("into lists")
_SINGLE, _DOUBLE = ((Measured("size", size),) for size in (Amount.ONE, Amount.TWO))
_LARGEST, _SMALLEST = "(largest|greatest|maximum|maximal)", "(smallest|least|minimum|minimal)"
_BLOCK, _SIZED = "(block|set|list)(| size| of size)", "(part|block size|list size)"
_DIFFERENT = "(distinct|different)"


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
            (SIZE, f"{_DIFFERENT} (part|block|list) size", "different (part|block|list) sizes"),
        ),
        "pair": Things("sized block", _DOUBLE),
        "pairs": Things("sized block", _DOUBLE, True),
        "singleton(| block)": Things("sized block", _SINGLE),
        "singletons|singleton blocks": Things("sized block", _SINGLE, True),
        "powers of two": Things("part", (Measured("", aperiodic.powers_of(2)),), True),
    },
    "PROPERTY": {
        f"(|pairwise ){_DIFFERENT}|unequal": IS_DISTINCT,
        "repeated": IS_REPEATED,
        "nonnegative|non negative": IS_NONNEGATIVE,
        "relatively prime": IS_COPRIME,
    },
    "MEASURE": {
        "size|cardinality": "size",
        "multiplicity|multiplicities": MULTIPLICITY,
        "rank": RANK,
        f"(|the )number of {_DIFFERENT} (parts|summands)": "sizes",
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
        f"(greatest common divisor|gcd) of the {_SIZED}s": Measure.GCD,
        "difference(|s) between (consecutive|adjacent|successive) parts": CONSECUTIVE,
    },
    "PAIRS": {
        "(|all |any two )(consecutive|adjacent|successive) parts differ by": CONSECUTIVE,
        "(any two|all|the) parts differ by|parts differ by": ANY_TWO,
        "no two parts differ by": NO_TWO,
        f"any two {_DIFFERENT} parts differ by": ANY_UNEQUAL,
    },
    "INTO_GAPS": {
        "consecutive parts (that differ|differing) by": CONSECUTIVE,
        "parts (that differ|differing) by": ANY_TWO,
    },
    "BEING": {
        f"the {_LARGEST} being": Extreme(Things("part"), "", True),
        f"the {_SMALLEST} being": Extreme(Things("part"), "", False),
    },
    "SAID": {
        "singleton free": [no("block", *_SINGLE)],
        "strict": strict(),
        "# regular": lambda k: [Quality("regular", k)],
        "self conjugate": [Quality("self-conjugate")],
        "# core": lambda t: [Quality("core", t)],
        "# (line|rowed)": lambda rows: [Quality("rows", rows)],
        "into consecutive (parts|integers)": [Measured(CONSECUTIVE, Amount.ONE)],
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
    "EQUALLY": {"equal number of": (0, 0)},
    "OCCURRING": {"occurring|appearing|used": Amount.SOME},
    "OCCURS": {"(is|are) used": Amount.SOME},
    "THAT_IS": {"(that|which) are all|all of which are": True},
    "_CENTS": {"cents": None},
    "_COINS": {"(using|with) coins of": None},
    "_DISTINCT_SIZES": {"distinct (|part |block |list )sizes": None},
    "_DIVIDES": {"divides|divide": None},
    "_DIVIDING": {"(that|which) divide(|s)|a divisor of": None},
    "_DIVISORS": {"divisors": None},
    "_IS": {"(is|are) either": None},
    "_KINDS": {"kind(|s)|type(|s)": None},
    "_NONE_BEING": {"none being": None},
    "_PER": {"per|in each": None},
    "_TO": {"to|through": None},
}
TABLE = merged(COLOURED, PARTS, aperiodic.phrases_for("part"), _TABLE)


def _classes(found: re.Match[str]) -> Amount:
    """Only where k = 0 or k = 1 gives the first is it plain that 3k+1 means every such number."""
    forms = [(number_in(m), int(r.replace(" ", "") or 0)) for m, r in re.findall(_FORM, found[0])]
    if any(abs(rest) >= modulus for modulus, rest in forms):
        raise UncountableError(f'"{found[0]}" does not say where k starts; use "mod" and a bound')
    if (period := lcm(*(modulus for modulus, _ in forms))) > MAX_K:
        raise UncountableError(f"the moduli together are past the limit of {MAX_K}")
    return Amount.where(lambda k: any((k - r) % m == 0 for m, r in forms), 0, period)


def _signed_residues(found: re.Match[str]) -> Amount:
    if not (modulus := number_in(found["modulus"])):
        raise MeaninglessError("a modulus cannot be 0")
    pairs = [(sign, number_in(k)) for sign, k in re.findall(rf"({_SIGNS})? ?(\d+)", found["list"])]
    return Amount.congruent([r for sign, k in pairs for r in (k, -k if sign else k)], modulus)


def _onwards(found: re.Match[str]) -> Amount:
    first, *rest = map(number_in, re.findall(r"\d+", found[0]))
    if not first or rest != list(range(first + 1, first + 1 + len(rest))):
        raise MeaninglessError("dots can only continue a list of consecutive sizes")
    return Amount.compared(">=", first)


def _sorts(_: re.Match[str]) -> NoReturn:
    raise UncountableError(
        'equal parts of different "sorts" are often put in order; if they are not, say "kinds"'
    )


_FORM, _OR, _SIGNS = r"(\d+) ?\*? ?[kK]( ?[+-] ?\d+)?", r"(?:,? or |, ?)", r"\+-|\+/-|±"
_RESIDUE = rf"(?:(?:{_SIGNS}) ?)?\d+"
FORMS: Forms = {
    **aperiodic.FORMS,
    "CLASSES": {
        rf"(?:of (?:the )?forms? )?{_FORM}(?:{_OR}{_FORM})+|(?:of forms? )?{_FORM}": _classes,
        rf"(?:congruent to |== ?)?(?=[\d ,or]*(?:{_SIGNS}))(?P<list>{_RESIDUE}(?:{_OR}{_RESIDUE})*)"
        r" \(?mod(?:ulo)? (?P<modulus>\d+)": _signed_residues,
        r"(?:from|in) \[ ?(\d+) ?(?:,|\.\.) ?(\d+) ?\]": lambda found: between(
            number_in(found[1]), number_in(found[2])
        ),
        r"\d+(?:, ?\d+){2,}, ?\.{3,4}(?! ?,? ?\d)": _onwards,
    },
    "_KINDS": {r"sorts?": _sorts},
    "SAID": {r"\((?:cf\. )?A\d{6}\)|cf\. A\d{6}": lambda _: []},
}
