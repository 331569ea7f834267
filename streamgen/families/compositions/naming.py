"""The names of compositions."""

from collections.abc import Iterator, Sequence

from streamgen.families.compositions import FAMILY
from streamgen.families.compositions.encoding import AS_WORDS, Parts
from streamgen.families.compositions.examples import EXAMPLES
from streamgen.families.compositions.restrictions import (
    LONE_PART,
    Adjacent,
    More,
    OnParts,
    Sizes,
    Special,
)
from streamgen.families.compositions.species import CYCLIC, IN_A_ROW, LYNDON
from streamgen.families.compositions.traits import (
    COPRIME,
    DENIABLE,
    DISTINCT,
    PALINDROMIC,
    TRAITS,
    Trait,
)
from streamgen.families.words import neighbour_naming as neighbours
from streamgen.names.amounts import YES_OR_NO, Amount, K
from streamgen.names.said import (
    Compared,
    Extreme,
    Gloss,
    MeaninglessError,
    Measured,
    Quality,
    Statement,
    Tally,
    Things,
    UncountableError,
)
from streamgen.names.wording import Table, Wording, merged
from streamgen.restrictions import part_grammar, part_phrases
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.conditions import steady
from streamgen.restrictions.leads import lead_of
from streamgen.restrictions.lists import in_order
from streamgen.restrictions.part_phrases import IS_COPRIME, IS_DISTINCT, NO_TWO_EQUAL
from streamgen.restrictions.request import Request
from streamgen.restrictions.sizes import extreme_in, size_in, sizes_in
from streamgen.seam.countable import Countable

_OBJECTS = "(|integer )compositions(| ordered partitions| or ordered partitions)|ordered partitions"
_PAIRS, _ARE_EQUAL = Things(neighbours.NOUNS[1]), (Measured(neighbours.DIFFERENCE, Amount.NONE),)
_CARLITZ = [Tally(Amount.NONE, _PAIRS, _ARE_EQUAL)]
_CALLED_CARLITZ = r"(?i)\((these are |also |sometimes |called )*Carlitz compositions\)"
_OF_ALL_PARTS = {IS_DISTINCT: DISTINCT, IS_COPRIME: COPRIME}
_TABLE: Table = {
    "OBJECTS": {_OBJECTS: []},
    "SAID": {
        "carlitz": _CARLITZ,
        LONE_PART: [Gloss(LONE_PART)],
        f"strict|{NO_TWO_EQUAL}": [Quality(DISTINCT)],
        "(with no|without) repeated part(|s)|in which no part is repeated": [Quality(DISTINCT)],
        "into equal parts": [Tally(Amount.EVERY, _PAIRS, _ARE_EQUAL)],
        "palindromic": [Quality(PALINDROMIC)],
        "(|weakly )unimodal": [Quality("unimodal")],
        "(strictly|strongly) unimodal": [Quality("strictly unimodal")],
        "alternating|wiggly|zigzag": [Quality("alternating")],
        "up down|up / down": [Quality("up-down")],
        "down up|down / up": [Quality("down-up")],
        **{f"(non|not) {name}": [Quality(name, False)] for name in DENIABLE},
        "cyclic|circular|necklace|(|counted )up to (|cyclic )rotation(|s)": [Quality("cyclic")],
        "lyndon": [Quality("cyclic"), Quality("aperiodic"), Quality("Lyndon")],
        "aperiodic|primitive": [Quality("aperiodic")],
        "(with|where|when|in which) (both|all) parts (|are )(|always )present": [
            Quality("all used")
        ],
    },
    "CLAUSE": {
        "the first part is a (largest|greatest) part": [Quality("first is largest")],
        "the first part is a (smallest|least) part": [Quality("first is smallest")],
    },
    "THING": {"ordered relatively prime (parts|summands)": Things("part", (IS_COPRIME,), True)},
    "MEASURE": {"first part": "first part", "last part": "last part"},
    "WITH": {
        "(starting|beginning) with|(that|which) (start|begin)(|s) with": "first part",
        "ending (with|in)|(that|which) end(|s) (with|in)": "last part",
    },
    "WITHOUT": {
        "not (starting|beginning) with|(that|which) do not (start|begin) with": "first part",
        "not ending (with|in)|(that|which) do not end (with|in)": "last part",
    },
    "_DIFFERENCE": {"the difference between the number of": None},
}
_RULES = """
%extend clause: _DIFFERENCE things _AND _NUMBER_OF things _IS number -> leading
%declare _DIFFERENCE
"""


def _define(statements: Sequence[Statement]) -> Countable:
    statements = [extreme_in(e) if isinstance(e, Measured) else e for e in statements]
    special = [each for each in statements if isinstance(each, Measured) and _is_special(each)]
    request = Request([each for each in statements if each not in special], {})
    if request.is_numbered:
        raise MeaninglessError("compositions are of a number, not of a set")
    comparisons, request.comparisons = request.comparisons, []
    found: list[OnParts] = [*map(_special, special), *map(_more, comparisons)]
    found += (each for tally in request.conditions() for each in _restrictions(tally))
    for name in TRAITS:
        if (holds := request.take(name, None)) is not None:
            found.append(Trait(Amount.NONE if holds else Amount.SOME, name))
    if request.take("all used"):
        found += _all_used(found)
    if request.take("cyclic"):
        if any(each.minds_ends for each in found):
            raise UncountableError("a cyclic composition has no first part, and no middle")
        is_linear = request.take("Lyndon") and Gloss(LONE_PART) not in statements
        if is_linear and any(isinstance(each, Adjacent) for each in found):
            raise UncountableError(
                'its last part may be adjacent to its first, or not; if it is, say "aperiodic '
                'cyclic" for "Lyndon"'
            )
        return request.defined(FAMILY, LYNDON if request.take("aperiodic") else CYCLIC, found)
    periodic = [Parts(e.outer, e.size) for e in found if isinstance(e, Sizes) and e.is_periodic]
    if len(periodic) == len(found):
        return request.defined(FAMILY, AS_WORDS, periodic)
    return request.defined(FAMILY, IN_A_ROW, found)


def _is_special(said: Measured) -> bool:
    """Bounds on the largest or smallest part are said of all the parts instead."""
    if isinstance(said.measure, Extreme):
        return not said.amount.bounds
    return said.measure in Special.NAMES


def _special(said: Measured) -> Special:
    measure = said.measure
    which = (
        3 - measure.is_greatest if isinstance(measure, Extreme) else Special.NAMES.index(measure)
    )
    if said.values is K:
        return Special(K, which, ANY_SIZE)
    size = size_in((Measured("", said.values),)).of_positive
    if size is Amount.ANY:
        raise MeaninglessError("a condition says nothing, since every part meets it")
    return Special(Amount.SOME, which, steady(size))


def _more(compared: Compared) -> More:
    if not {compared.these.noun, compared.those.noun} <= {"", "part"}:
        raise UncountableError("only the numbers of parts of some sizes can be compared")
    sizes = (size_in(each.tests).of_positive for each in (compared.these, compared.those))
    sizes = (ANY_SIZE if each is Amount.ANY else steady(each) for each in sizes)
    return More.of(lead_of(compared), *sizes)


def _restrictions(tally: Tally) -> Iterator[OnParts]:
    things = tally.things
    if things.noun in neighbours.NOUNS:
        yield neighbours.neighbours_in(tally, Adjacent)
        return
    if tally.joint in Special.NAMES:
        if tally.amount not in (None, *YES_OR_NO) or things.is_plural:
            raise UncountableError("a composition can be said to start or end with one part")
        size = size_in(things.tests)
        yield _special(Measured(tally.joint, ~size if tally.amount is Amount.NONE else size))
        return
    if traits := [_OF_ALL_PARTS[e] for e in things.tests + tally.said if e in _OF_ALL_PARTS]:
        is_of_all = tally.amount is Amount.EVERY or (not tally.amount and things.is_plural)
        # "With distinct odd parts" may allow even parts too.
        is_of_some = things.tests and (tally.said or (things.tests[1:] and tally.joint != "into"))
        if is_of_some or not (is_of_all or tally.joint == "into") or tally.joint == "containing":
            raise UncountableError(f'only all the parts can be {traits[0]}: say "into"')
        yield from (Trait(Amount.NONE, name) for name in traits)
        tests, said = (
            tuple(each for each in own if each not in _OF_ALL_PARTS)
            for own in (things.tests, tally.said)
        )
        if not (tests or said or tally.joint == "into"):
            return
        tally = tally._replace(things=things._replace(tests=tests), said=said)
    yield from (Sizes(*each) for each in sizes_in(tally))


def _all_used(found: Sequence[OnParts]) -> list[Sizes]:
    """Read "into parts 1 and 2 with both parts present"."""
    lists = [e.size for e in found if isinstance(e, Sizes) and e.outer is Amount.EVERY]
    if len(lists) != 1 or not lists[0].is_finite:
        raise MeaninglessError('"all parts present" goes after a list of parts')
    return [Sizes(Amount.SOME, Amount.among([k])) for k in sorted(lists[0].members) if k]


WORDING = Wording(
    "compositions",
    merged(neighbours.phrases_for("(parts|summands)"), part_phrases.TABLE, _TABLE),
    _define,
    merged(part_phrases.FORMS, in_order(r"\(?"), {"SAID": {_CALLED_CARLITZ: lambda _: _CARLITZ}}),
    neighbours.RULES + part_grammar.RULES + _RULES,
    {
        **neighbours.MEANINGS,
        **part_grammar.MEANINGS,
        "leading": lambda these, those, k: [Compared(these, those, k, k)],
    },
    examples=EXAMPLES,
)
