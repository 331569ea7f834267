"""The words in the names of paths, and the joints that only they have."""

from collections.abc import Callable, Mapping
from typing import Any

from streamgen.families.paths.blocks import OVERLAP
from streamgen.families.paths.features import FEATURES
from streamgen.families.paths.forms import block_of
from streamgen.families.paths.stepped import NORTH_EAST
from streamgen.names.amounts import Amount, K, Size
from streamgen.names.aperiodic import phrases_for
from streamgen.names.meanings.statements import adjoined, all_are, lacking_group, with_joint
from streamgen.names.said import (
    TAKES_SIZE,
    Extreme,
    Gloss,
    Is,
    Listed,
    Measured,
    MisparsedError,
    Quality,
    Statement,
    Tally,
    Test,
    Things,
    no,
)
from streamgen.names.wording import Table, merged, nouns

_FAMILIES = {"dyck": "Dyck", "motzkin": "Motzkin", "schroeder|schroder": "Schroeder"}
_AXIS = "the (x axis|horizontal axis|axis)"
_LETTERS = {"north": "N", "south": "S", "east": "E", "west": "W", "left": "L"}
_SUCH = "(|that |which )"


def place(joint: str, measure: Measured) -> tuple[Test, ...]:
    """A place is a property, so the grammar refuses "no peaks or valleys at height 2"."""
    is_list = isinstance(measure.values, Listed) and measure.values.texts[1:]
    if measure.measure != "height" or (is_list and not getattr(measure.values, "is_choice", 0)):
        raise MisparsedError('a place is a height, or one height "or" another')
    return (Is(Things(joint, (measure,))),)


def _path_ends(joint: str, measure: Measured) -> list[Statement]:
    if (joint, measure.measure) == ("ending at", "height") and measure.amount is K:
        return [Quality("by its end")]
    bounds = measure.amount.bounds
    if (joint, measure.measure) != ("ending at", "height") or not bounds or bounds[0] != bounds[1]:
        raise MisparsedError("a path can be said to end at one height")
    return [Quality("target", (None, Size(0, bounds[0])))]


def _adjoined(before: list[Statement], more: list[Statement]) -> list[Statement]:
    """Right after "no UU", a start or an end is that of the block, and not that of the path."""
    match before[-1:], more:
        case [Tally(_, Things(noun))], [Quality("start" | "target" | "by its end"), *_]:
            if noun != "step":
                raise MisparsedError("a comma is missing")
    return adjoined(before, more)


def _all_of_whose(things: Things, said: tuple[Test, ...]) -> list[Statement]:
    return with_joint("where", all_are(things, said))


def _lacking_run(least: int, comparison: str, things: Things) -> list[Statement]:
    if comparison != ">=":
        raise MisparsedError('only "or more" goes with "consecutive"')
    return lacking_group(least, things)


def _coloured(colours: int) -> list[Statement]:
    return [Quality("colors", colours)]


def _only_at(things: Things, said: tuple[Test, ...]) -> list[Statement]:
    if not all(isinstance(each, Is) and isinstance(each[0], Things) for each in said):
        raise MisparsedError('here "only" goes with a place')
    return all_are(things, said)


def _occurring(things: Things, times: Amount) -> list[Statement]:
    if things.noun != "block":
        raise MisparsedError("only a block occurs so many times")
    return [Tally(times, things)]


[_ON_THE_AXIS] = place("at", Measured("height", Amount.NONE))
[_TO_THE_AXIS] = place("ending at", Measured("height", Amount.NONE))
_OWN: Table = {
    "OBJECTS": {
        "(|lattice )paths": [Quality("noun", "paths"), TAKES_SIZE],
        "(|lattice )walks": [Quality("noun", "walks")],
        "excursions": [Quality("noun", "excursions")],
        "meanders|prefixes": [Quality("noun", "meanders")],
        "bridges": [Quality("noun", "bridges")],
    },
    "SAID": {
        **{
            f"{said}|with ({said}) steps": [Quality("family", family)]
            for said, family in _FAMILIES.items()
        },
        "delannoy": [Quality("family", "Delannoy")],
        "riordan": [
            Quality("family", "Motzkin"),
            Tally(Amount.NONE, Things("level step", (_ON_THE_AXIS,))),
        ],
        "grand|bilateral": [Quality("grand")],
        "(primitive|irreducible|indecomposable) dyck": [
            Quality("family", "Dyck"),
            Tally(Amount.ONE, Things("return")),
        ],
        "large|big": [Quality("large")],
        "little|small": [Quality("little")],
        "dispersed": [Quality("dispersed")],
        "skew": [Quality("skew")],
        "closed": [Quality("target", ())],
        "nonnegative|non negative": [Quality("floor", 0)],
        "in the plane": [Quality("region", "the plane")],
        "in space": [Quality("region", "space")],
        "(on|in) (|a |the )(|simple )square lattice|square lattice": [Quality("lattice", 2)],
        "(on|in) (|a |the )(|simple )cubic lattice|cubic lattice": [Quality("lattice", 3)],
        "north east|monotone|monotonic|(using|with) (|only )(up and right|north and east) steps": [
            Quality("steps", NORTH_EAST)
        ],
        "# motzkin": lambda k: [Quality("family", "Motzkin"), *_coloured(k)],
        "# colored|with (level|flat|horizontal) steps (in|of) # colors": _coloured,
        "with # (kinds|colors) of (level|flat|horizontal) steps": _coloured,
        "bicolored": _coloured(2),
        "peakless|peak free": [no("peak")],
        "valleyless|valley free": [no("valley")],
        "hill free|hillless": [no("hill")],
        OVERLAP: [Gloss(OVERLAP)],
    },
    "THING": nouns(
        ("step", "step", "steps"),
        *((each.noun, each.noun, f"{each.noun}s") for each in FEATURES),
        ("up step", "upstep", "upsteps"),
        ("down step", "downstep", "downsteps"),
        ("level step", "(flat|horizontal) step|flatstep", "(flat|horizontal) steps|flatsteps"),
        ("return", f"return to {_AXIS}", f"returns to {_AXIS}"),
        ("hill", "hill", "hills"),
        ("double rise", "double rise|doublerise", "double rises|doublerises"),
        ("double fall", "double fall", "double falls"),
        ("triple rise", "triple rise", "triple rises"),
        ("triple fall", "triple fall", "triple falls"),
        ("ascent", "ascent", "ascents"),
        ("descent", "descent", "descents"),
        ("horizontal segment", "horizontal segment", "horizontal segments"),
        ("ascent&descent", "ascent (and|or) descent", "ascents (and|or|and no) descents"),
        ("peak&valley", "peak or valley", "peaks (and|or) valleys"),
    )
    | {
        f"{word} step{'s' * is_plural}": block_of(letter, is_plural)
        for word, letter in _LETTERS.items()
        for is_plural in (False, True)
    },
    "MEASURE": {
        "length(|s)(| equal to)": "length",
        "semilength|semi length": "semilength",
        "(height|level|altitude)(|s)": "height",
        "(maximum|maximal|greatest) (height|altitude)": "maximum height",
        **{
            f"longest {run}(| length)": Extreme(Things(run), "length", True)
            for run in ("ascent", "descent")
        },
    },
    "PARITY": {"positive": Amount.SOME},
    "PROPERTY": {
        "consecutive|adjacent": Is("consecutive"),
        f"on {_AXIS}|at (|the )ground level": _ON_THE_AXIS,
        f"(hitting|that hit) {_AXIS}": _TO_THE_AXIS,
    },
    "PLACE": {
        "at": "at",
        f"{_SUCH}start(|s) at|starting at": "starting at",
        f"{_SUCH}end(|s) at|ending at": "ending at",
    },
    "_ALL_OF_WHOSE": {"all (|of )whose": None},
    "WITH": {
        "consist(|ing) of": "with",
        "(starting|beginning|that start|that begin) with": "first",
        "(ending|that end) (with|in)": "last",
    },
    "WITHOUT": {
        "not (starting|beginning) with|that do not (start|begin) with": "first",
        "not ending (with|in)|that do not end (with|in)": "last",
    },
}
TABLE = merged(phrases_for(), _OWN)
RULES = """
%extend qualifier: PLACE measured                   -> place         // peaks at even height
%extend back: measured                              -> one           // and height 3
    | PLACE measured                                -> path_ends     // ending at height 2
    | _ALL_OF_WHOSE things predicates               -> all_of_whose
%extend have: things _ONLY qualifier                -> only_at       // peaks only at odd height
%extend lack: number OR_MORE things                 -> lacking_run   // 3 or more consecutive U's
%declare PLACE _ALL_OF_WHOSE
"""
MEANINGS: Mapping[str, Callable[..., Any]] = {
    "place": place,
    "path_ends": _path_ends,
    "adjoined": _adjoined,
    "all_of_whose": _all_of_whose,
    "lacking_run": _lacking_run,
    "only_at": _only_at,
    "occurring": _occurring,
}
