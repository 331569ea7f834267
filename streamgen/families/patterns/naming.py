"""The names of permutations. One that speaks of a pattern gives a definition of this family."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from streamgen.families.patterns import FAMILY
from streamgen.families.patterns.examples import EXAMPLES
from streamgen.families.patterns.restrictions import Classical, Consecutive
from streamgen.families.permutations import naming, phrases
from streamgen.families.permutations.demands import LONGEST_PATTERN, Demanding, Permutation
from streamgen.families.permutations.notation import Found
from streamgen.families.permutations.subsequences import Monotone
from streamgen.names.amounts import YES_OR_NO, Amount, Varying
from streamgen.names.said import (
    Extreme,
    MeaninglessError,
    Measured,
    Tally,
    Things,
    UncountableError,
)
from streamgen.names.wording import Forms, Table, Wording, merged, nouns
from streamgen.restrictions.conditions import amount_of
from streamgen.seam.countable import Countable

_SUBSEQUENCES = "increasing subsequence", "decreasing subsequence"
_CLASSES = {
    "separable": "2413 3142",
    "vexillary": "2143",
    "skew merged": "2143 3412",
    "layered": "231 312",
    "unimodal": "213 312",
    "stack sortable": "231",
}
_PATTERN = r"(?:\d{2,}\b|\[\d+(?:, ?\d+)+\])"
_KIND = r"(?:the )?(?:permutation |classical |(?P<consecutive>consecutive ))?patterns? "
_ANY_KIND = _KIND.replace("?P<consecutive>", "?:")
_CONTAINING = r"(?:containing|(?:that|which|and) contains?)(?! \d\d\b)"
_AND, _OR = r"(?:,? and |, ?)", r"(?:,? n?or |, ?)"


def _list_of(joint: str) -> str:
    """Patterns with a joint between them. Some may be in braces, or after a word for their kind."""
    item = rf"(?:{_ANY_KIND})?(?:{_PATTERN}|\{{ ?{_PATTERN}(?:, ?{_PATTERN})* ?\}})"
    return rf"(?:both |simultaneously |each of )?(?P<list>{item}(?:{joint}{item})*)"


def _pattern(text: str) -> Permutation:
    entries = re.findall(r"\d+" if "," in text else r"\d", text)
    if sorted(entries) != sorted(str(each + 1) for each in range(len(entries))):
        raise MeaninglessError(f"the pattern {text[:40]} is no permutation of 1 to {len(entries)}")
    if len(entries) > LONGEST_PATTERN:
        raise UncountableError(f"a pattern has at most {LONGEST_PATTERN} entries")
    return tuple(int(each) - 1 for each in entries)


def _patterns(outer: Amount, text: str) -> list[Demanding]:
    """A plural "consecutive patterns" holds up to the next word for a kind."""
    found: list[Demanding] = []
    word, count = "", 0
    for each in re.finditer(f"(?P<kind>{_ANY_KIND})|{_PATTERN}", text.lower()):
        word, count = (each[0], 0) if each["kind"] else (word, count + 1)
        if count > 1 and word.endswith("consecutive pattern "):
            raise MeaninglessError(f'write "patterns" if {each[0]} is consecutive too')
        if count:
            found.append(
                (Consecutive if "consecutive" in word else Classical)(outer, _pattern(each[0]))
            )
    return found


def _said(outer: Amount, found: Found) -> list[Demanding]:
    return _patterns(outer, found["list"])


def _but_not(found: Found) -> list[Demanding]:
    if "consecutive" in found[0].lower():
        raise MeaninglessError('write "avoiding", and say whether that pattern is consecutive too')
    return _said(Amount.SOME, found) + _patterns(Amount.NONE, found["barred"])


def _occurrences(found: Found) -> Things:
    kind = "consecutive pattern" if found["consecutive"] else "pattern"
    _pattern(found["pattern"])
    return Things(f"{kind} {found['pattern']}", (), bool(found["s"]))


def _worked_out(statement: Any) -> Iterator[Any]:
    match statement:
        case Measured(Extreme(Things(noun), _, is_longest)) if noun in _SUBSEQUENCES:
            if not (
                is_longest and (statement.amount.bounds or isinstance(statement.amount, Varying))
            ):
                raise UncountableError(
                    "only a longest subsequence can be bounded, or have a length"
                )
            yield Monotone(statement.amount, noun == _SUBSEQUENCES[0])
        case Tally(_, Things(noun)) if noun in _SUBSEQUENCES:
            yield Monotone(_longest(statement), noun == _SUBSEQUENCES[0])
        case Tally(_, Things(noun, tests), said) if "pattern " in noun:
            if tests or said or amount_of(statement) is Amount.EVERY:
                raise MeaninglessError("occurrences of a pattern can only be counted")
            if noun.startswith("pattern") and amount_of(statement) not in YES_OR_NO:
                raise UncountableError(
                    "a classical pattern can be avoided or contained, but not counted"
                )
            yield from _patterns(amount_of(statement), noun)
        case _:
            yield statement


def _longest(tally: Tally) -> Amount:
    """There is no subsequence of length k if the longest is shorter, and otherwise there is one."""
    match tally.things.tests:
        case []:
            raise MeaninglessError("a subsequence needs its length")
        case [Measured("length") as length] if not tally.said and amount_of(tally) in YES_OR_NO:
            if length.amount.bounds and (least := length.amount.bounds[0]) > 1:
                return Amount.compared("<" if amount_of(tally) is Amount.NONE else ">=", least)
    raise UncountableError(
        "a subsequence of some length past 1 can be avoided or contained, no more"
    )


def _define(statements: Sequence[Any]) -> Countable:
    said = [each for statement in statements for each in _worked_out(statement)]
    return naming.with_any_k(_in_its_family, said)


def _in_its_family(said: Sequence[Any]) -> Countable:
    if not any(isinstance(each, Classical | Consecutive | Monotone) for each in said):
        return naming.define(said)
    return naming.define_as(FAMILY, FAMILY.numbered(0), said)


_AVOIDED = partial(_said, Amount.NONE)
_TABLE: Table = {
    "OBJECTS": {"av|av_n": []},
    "SAID": {word: _patterns(Amount.NONE, basis) for word, basis in _CLASSES.items()},
    "THING": nouns(*((each, each, f"{each}s") for each in _SUBSEQUENCES)),
    "MEASURE": {p: m for each in _SUBSEQUENCES for p, m in phrases.extremes(each, each).items()},
}
_FORMS: Forms = {
    "OBJECTS": {rf"(?i)Av(?:_n)? ?\( ?{_list_of(_AND)} ?\)": _AVOIDED},
    "SAID": {
        rf"(?i)(?:avoiding|(?:that|which|and) avoids?) {_list_of(_AND)}": _AVOIDED,
        rf"(?i)(?:not containing|(?:that|which|and) do not contain) {_list_of(_OR)}": _AVOIDED,
        rf"(?i)without (?={_ANY_KIND}){_list_of(_OR)}": _AVOIDED,
        rf"(?i)without(?: an?| any)? (?P<list>{_PATTERN})[- ]patterns?": _AVOIDED,
        rf"(?i)(?P<list>{_PATTERN})-free": _AVOIDED,
        rf"(?i){_CONTAINING} {_list_of(_AND)},? but not (?P<barred>{_PATTERN})": _but_not,
        rf"(?i)(?P<list>[({{]?{_PATTERN}(?:-?{_AND}{_PATTERN})*[)}}]?)[- ]avoiding": _AVOIDED,
        rf"(?i){_CONTAINING} {_list_of(_AND)}": partial(_said, Amount.SOME),
    },
    "FACT": {
        rf"(?i)no (?={_ANY_KIND}){_list_of(_OR)}": _AVOIDED,
        rf"(?i)no (?P<list>{_PATTERN})[- ]patterns?": _AVOIDED,
    },
    "THING": {
        rf"(?i)occurrence(?P<s>s?) of (?:{_KIND})?(?P<pattern>{_PATTERN})": _occurrences,
    },
}
WORDING = Wording(
    "permutations",
    merged(phrases.TABLE, _TABLE),
    _define,
    merged(phrases.FORMS, _FORMS),
    phrases.RULES,
    phrases.MEANINGS,
    examples=EXAMPLES,
)
