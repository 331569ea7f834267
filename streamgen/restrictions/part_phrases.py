"""The phrases and the notation that the names of partitions and of compositions share."""

import re
from math import lcm

from streamgen.logic.syntax import MAX_K
from streamgen.names import aperiodic
from streamgen.names.amounts import Amount
from streamgen.names.meanings.numbers import between
from streamgen.names.said import (
    Extreme,
    Is,
    MeaninglessError,
    Measured,
    Negated,
    Things,
    UncountableError,
    number_in,
)
from streamgen.names.wording import Forms, Table, merged, nouns
from streamgen.restrictions.leads import LEADS
from streamgen.restrictions.lists import OF_NUMBERS, refused

IS_DISTINCT, IS_COPRIME = Is("distinct"), Is("relatively prime")
DIFFERENT = "(distinct|different)"
NO_TWO_EQUAL = "(with no|without) two equal parts|in which no two parts are equal"
_PART = "(part|summand|integer|number)"
_TABLE: Table = {
    "THING": {
        **nouns(("part", _PART, f"{_PART}s")),
        "# as a part": lambda k: Things("part", (Measured("", Amount.among([k])),)),
        "powers of two": Things("part", (Measured("", aperiodic.powers_of(2)),), True),
    },
    "PROPERTY": {
        "positive": Measured("", Amount.SOME),
        "nonzero|non zero": Negated(Measured("", Amount.NONE)),
        f"(|pairwise ){DIFFERENT}|unequal": IS_DISTINCT,
        "relatively prime": IS_COPRIME,
    },
    "MEASURE": {
        "size|sizes": "size",
        "(largest|greatest|maximum|maximal|biggest) part(| size)": Extreme(
            Things("part"), "", True
        ),
        "(smallest|least|minimum|minimal) part(| size)": Extreme(Things("part"), "", False),
    },
    "AMOUNT": {"a square number of": aperiodic.SQUARE},
    "EQUALLY": {"equal number of": (0, 0)},
    "OF_PARITY": {"(of|with) odd length": Amount.ODD, "(of|with) even length": Amount.EVEN},
    "THAT_IS": {"(that|which) are all|all of which are": True},
    "_DIVIDES": {"divides|divide": None},
    "_DIVIDING": {"(that|which) divide(|s)|a divisor of": None},
    "_DIVISORS": {"divisors": None},
    "_INTO": {"into (a sum|sums) of": None},
    "_IS": {"(is|are) either": None},
    "_OF": {"of the (integer|number)": None},
    "_OF_LENGTH": {"(of|with) length": None},
    "_TO": {"to|through": None},
    "_USING": {"using(| only)": None},
}
TABLE = merged(aperiodic.phrases_for("part"), LEADS, _TABLE)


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


_FORM, _OR, _SIGNS = r"(\d+) ?\*? ?[kK]( ?[+-] ?\d+)?", r"(?:,? or |, ?)", r"\+-|\+/-|±"
_RESIDUE = rf"(?:(?:{_SIGNS}) ?)?\d+"
_FORMS: Forms = {
    "CLASSES": {
        rf"(?:of (?:the )?forms? )?{_FORM}(?:{_OR}{_FORM})+|(?:of forms? )?{_FORM}": _classes,
        rf"(?:congruent to |== ?)?(?=[\d ,or]*(?:{_SIGNS}))(?P<list>{_RESIDUE}(?:{_OR}{_RESIDUE})*)"
        r" \(?mod(?:ulo)? (?P<modulus>\d+)": _signed_residues,
        r"(?:from|in) \[ ?(\d+) ?(?:,|\.\.) ?(\d+) ?\]": lambda found: between(
            number_in(found[1]), number_in(found[2])
        ),
        r"\d+(?:, ?\d+){2,}, ?\.{3,4}(?! ?,? ?\d)": _onwards,
    },
    "PROPERTY": {
        r"(?i)pairwise (?:coprime|relatively prime)|coprime": refused(
            'parts cannot be pairwise coprime; if their gcd is to be 1, say "relatively prime"'
        )
    },
}
FORMS = merged(aperiodic.FORMS, OF_NUMBERS, _FORMS)
