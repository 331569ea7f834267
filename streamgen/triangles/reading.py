"""The names of triangles, totals and columns, and the statistic that a text asks for.

A family's grammar reads k wherever it reads an amount, so "partitions of n into k odd parts" needs
nothing here. What is left are the words around such a name, and the statistics that are no
condition of that grammar. Those stand at the end of the name: "…, with area k".
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import TypeAlias

from streamgen.errors import InputError, ParseError
from streamgen.names.amounts import NUMBERS, Amount
from streamgen.names.said import number_in
from streamgen.names.tokens import american
from streamgen.seam.countable import Countable
from streamgen.seam.statistics import Statistic
from streamgen.triangles.derived import Column, Derived, Total, Triangle, known_to

Read: TypeAlias = Callable[[str], Countable]
"""Reads a name by the families' grammars alone."""

_T = r"[Ta] ?\(n, ?k\)"
_OPERAND = r"(?:[-+*/^! \d]|(?<![a-z])[nk](?![a-z])|A(?=\d{6})|floor|ceiling|binomial|max|min)"
_SIDE = rf"(?=\S)(?:{_OPERAND}|\((?:{_OPERAND}|,|\({_OPERAND}++\))++\))++"
_BOUND = rf"(?=[^,;]*?(?<![a-z])[nk](?![a-z]))(?:n, ?(?=k))?{_SIDE}(?:(?:[<>]=?|[≤≥]) ?{_SIDE})++"
"""Such as "0 <= k <= n". It has both its sides, so that it takes no item from a list before it."""
_BOUNDS = rf"(?:(?:for|where|with) )?{_BOUND}(?:(?:[,;] ?(?:and )?|and ){_BOUND})*+"
_TRIANGLE = re.compile(
    r"\W*(?=(?:irregular |regular )?triang(?:le|ular array)\b|T ?\(n, ?k\))"
    rf"(?:irregular|regular|triangle|triangular array|read by rows|{_T}|where|in which|such that"
    r"|giving|gives|given by|T(?= given)|is|of|the|[ :,.;=]"
    r"|(?:for )?\(?[-nk\d<>=≤≥ ,]*[<>≤≥][-nk\d<>=≤≥ ,]*\)?(?![a-z])){1,40}+"
    r"(?=numbers? of )",
    re.I,
)
_NUMBER_T = re.compile(rf"\W*(?:the )?number {_T} of ", re.I)
_LAYOUT = re.compile(
    rf"(?:(?:[,;:] ?| (?=for )){_BOUNDS}| ?\({_BOUNDS}\)"
    rf"|[,;:.] (?i:(?:irregular |regular )?triangle)(?: {_T})?|,? read by rows)++\.?$"
)
_PIECE = "(?:run|cycle|block|component)"
_K_OF_A_PIECE = re.compile(
    rf"\b(?:no|an?|some) ({_PIECE}) (?:with|having|containing) (?:exactly )?k ", re.I
)
_K_AS_SIZE = re.compile(r"\b(?:with|having|containing|into|and|exactly) (k-[a-z]+s)\b", re.I)
_TOTAL = re.compile(
    r"\W*(?:a\(n\) ?(?:=|is) ?)?(?:the )?"
    r"(?:total(?! dominating)(?: number of)?|(?:total )?sum of(?: the)?) ",
    re.I,
)
_NUMBER_IN_ALL = re.compile(r"\W*(?:the )?number of (?=.+ in all )", re.I)
_IN_ALL = re.compile(
    r",? (?:(?:summed )?(?:in|over|of|among|under|below) all(?: the| of the| possible)?"
    r"|in the|in) ",
    re.I,
)
_AMOUNT = rf"(?:(?P<bound>exactly|at most|at least) )?(?P<k>k|no|\d{{1,9}}|{'|'.join(NUMBERS)})"
_JOINT = re.compile(
    r"(?P<apart>,? and|,)? (?:with|having|containing|(?:that|which) (?:have|contain)"
    r"|in which|whose|of)(?= )|(?P<also>,? and)(?= )",
    re.I,
)
_ENDINGS = (
    re.compile(rf" {_AMOUNT} (?P<noun>.+)", re.I),
    re.compile(
        rf" (?:an? |the )?(?P<noun>.+?) (?:is )?(?:equal to |equals |= ?|of )?{_AMOUNT}"
        r"(?P<remark> \(.*\))?",
        re.I,
    ),
)
_HAS_N = re.compile(r"(?<![a-z])n\b", re.I)
_IN_A = re.compile(r" (?:in|of|on|with) ", re.I)
"""A second noun may follow, whose size even "exactly 5 edges" can be."""
_OF_EACH = re.compile(r"\b(?:every|each|having)\b[^,]*$", re.I)
"""What follows may go on with it, as in "with every row having one 0 and k 1's"."""
_A_PIECE = re.compile(
    r"\b(?:with|having|containing|and) (?:(?!with |into )[^ ,]+ ){1,4}"
    rf"{_PIECE}s?(?: of (?:length|size) \S+| of \S+)?$",
    re.I,
)
"""It has statistics of its own, as in "with no run containing k 1's"."""
_AT_AN_END = re.compile(r"\b(?:(?:start|begin|end)\w* (?:with|in)|prefix|suffix) \S+$", re.I)
"""So may a bare "and", as in "ending with 1 and k 0's"."""
_LONGEST_LAYOUT = 120
_COMPARISONS = {"at most": "<=", "at least": ">="}


def read_derived(text: str, read: Read) -> Countable:
    """Read any name. Most are just what `read` makes of them.

    Raises:
        ParseError: As `read` does, or because the statistic is not known.
    """
    if head := _TOTAL.match(text):
        return _total(text, head.end(), read)
    if piece := _K_OF_A_PIECE.search(text):
        remedy = "if it is the whole object's, put a comma before it"
        raise _refusal(f"k cannot be said of one {piece[1]}; {remedy}", text)
    if size := _K_AS_SIZE.search(text):
        number = size[1].replace("-", " ")
        raise _refusal(f'in "{size[1]}" k is a size; for their number, write "{number}"', text)
    if head := _TRIANGLE.match(text) or _NUMBER_T.match(text):
        body = re.sub("(?i)^numbers? of ", "", text[head.end() :].rstrip())
        found = _plain(_without_layout(f"number of {body}"), read)
        if not found.is_triangle:
            raise _refusal('a triangle needs a statistic, as in "with k peaks"', text)
        return found
    try:
        return _plain(text, read)
    except InputError as refusal:
        with suppress(InputError):
            if head := _NUMBER_IN_ALL.match(text):
                return _total(text, head.end(), read)
        raise refusal from None


def triangle_of(subject: Countable, text: str, read: Read) -> Triangle:
    """Count a definition by the statistic that a text names.

    Raises:
        InputError: Its objects have no such statistic. The message lists those that they have.
    """
    return Triangle(subject, _statistic(subject, text, read))


def _statistic(subject: Countable, text: str, read: Read) -> Statistic:
    if isinstance(subject, Derived):
        raise InputError("this is counted by a statistic already; give just its objects")
    if statistic := _listed(subject, text, is_loose=True) or _worded(subject, text, read):
        return statistic
    shown = "".join(each if each.isprintable() else " " for each in text[:60])
    raise InputError(f'"{shown}" is no statistic of these objects; {known_to(subject)}')


def _plain(text: str, read: Read) -> Countable:
    try:
        return read(text)
    except InputError as refusal:
        found = {each.name: each for each in _by_ending(text, read)}
        if not found and (meant := next(_by_ending(text, read, is_sure=True), None)):
            raise _refusal(f'write n for the size, as in "{meant.reading.objects}"', text) from None
        if len(found) != 1:
            raise refusal from None
    [(name, only)] = found.items()
    with suppress(InputError):
        # The grammar may know the statistic by its own noun, and then has the canonical name.
        return only if only.is_triangle else read(name).warned(*only.warnings)
    return only


def _by_ending(text: str, read: Read, is_sure: bool = False) -> Iterator[Countable]:
    """Yield each reading as some objects, and then an amount of one of their statistics.

    With `is_sure`, a bare "2" is read as "exactly 2", where it might be the size.
    """
    text = " ".join(text.split()).removesuffix(".")
    for joint in _JOINT.finditer(text):
        for is_measure, ending in enumerate(_ENDINGS):
            if not (said := ending.fullmatch(text, joint.end())):
                continue
            before = text[: joint.start()]
            if joint["also"] and _AT_AN_END.search(before):
                continue
            # Without n, a number may be the size: "in the cycle graph with 5 edges".
            is_amount = (is_sure or said["bound"]) and not _IN_A.search(before)
            is_amount = is_amount or said["k"] in ("k", "no")
            may_be_size = not (is_amount or is_measure or _HAS_N.search(before))
            if not joint[0].startswith(",") and (may_be_size or _OF_EACH.search(before)):
                continue
            found = None
            with suppress(InputError):
                base, noun = read(before), said["noun"]
                noun += said.groupdict().get("remark") or ""
                # Otherwise it may be said of the last noun: "with no leaf of height 3".
                is_whole = joint["apart"] or joint["also"] or not base.reading.parts
                is_whole = is_whole or joint[0].strip() not in ("of", "whose", "in which")
                statistic = _listed(base, noun, is_loose=said["k"] == "k")
                if not statistic and joint["apart"] and said["k"] == "k":
                    statistic = _worded(base, noun, read)
                if is_whole and statistic and statistic.is_measure == is_measure:
                    found = _with_amount(base, statistic, said["bound"] or "", said["k"].lower())
            if found and not (joint["apart"] or joint["also"]) and _A_PIECE.search(before):
                doubt = f'"{text[joint.start() + 1 :]}" may be said of the noun before it'
                raise _refusal(f"{doubt}; if it is the whole object's, put a comma before it", text)
            yield from filter(None, [found])


def _with_amount(base: Countable, statistic: Statistic, bound: str, k: str) -> Countable:
    comparison = _COMPARISONS.get(bound.lower(), "=")
    if k == "k" and comparison == "=":
        return Triangle(base, statistic)
    number = 0 if k == "no" else NUMBERS.index(k) if k in NUMBERS else number_in(k)
    if (comparison, number) == (">=", 0):
        raise InputError('"at least 0" says nothing')
    return Column(base, statistic, Amount.compared(comparison, number))  # type: ignore[arg-type]


def _total(text: str, start: int, read: Read) -> Countable:
    found: dict[str, Countable] = {}
    refusals: list[tuple[bool, InputError]] = []
    for joint in _IN_ALL.finditer(text, start):
        base = None
        try:
            base = _plain(text[joint.end() :], read)
            noun = text[start : joint.start()]
            is_sum = re.search("(?i)sum of", text[:start]) and not re.match(
                "(?i)numbers? of ", noun
            )
            total = Total(base, (_summed if is_sum else _statistic)(base, noun, read))
            found[total.name] = total
        except InputError as refusal:
            refusals.append((base is None, refusal))
    if len(found) == 1:
        return next(iter(found.values()))
    if found:
        ways = ["this name has several readings; write the one meant:", *sorted(found)]
        raise _refusal("\n  ".join(ways), text)
    # As in "total number of matchings in the cycle graph", it may be no more than a number.
    number = re.sub(r"(?i)\btotal (?=number of )", "", text, count=1)
    if not refusals:
        return _plain(number, read)
    with suppress(InputError):
        if all(has_no_base for has_no_base, _ in refusals):
            return _plain(number, read)
    _, best = min(refusals, key=lambda each: each[0])
    raise best if isinstance(best, ParseError) else _refusal(str(best), text)


def _summed(subject: Countable, text: str, read: Read) -> Statistic:
    """Read what follows "sum of": a measure such as "heights", or things that have sizes."""
    for noun in text, text.removesuffix("s"), f"sum of the {text}", f"sum of {text}":
        with suppress(InputError):
            if (found := _statistic(subject, noun, read)).is_measure:
                return found
    noun = _statistic(subject, text, read).noun
    raise InputError(f'no sum of {noun} is known; their number is the "total number of {noun}"')


def _listed(subject: Countable, text: str, is_loose: bool) -> Statistic | None:
    """Find one of the usual statistics. Capitals matter only where they tell two apart."""
    if isinstance(subject, Derived):
        return None
    for form in (str.strip, _plainly):
        found = [
            each
            for each in subject.statistics
            if form(text) in map(form, _spellings(each, is_loose))
        ]
        if len(found) == 1:
            return found[0]
    return None


def _spellings(statistic: Statistic, is_loose: bool) -> Iterator[str]:
    noun, singular, *_ = statistic
    for each in filter(None, (noun, singular, *statistic.synonyms)):
        yield each
        yield from [f"{each} ({statistic.gloss})"] * bool(statistic.gloss)
    yield from statistic.loose_synonyms * is_loose


@lru_cache(1 << 11)
def _plainly(text: str) -> str:
    """Level the ways in which a statistic is typed.

    >>> _plainly("The number of  Fixed-Points"), _plainly("1's")
    ('fixed points', '1s')
    """
    words = " ".join(re.sub("['’\"]", "", re.sub("(?<=[a-z])[-_]", " ", american(text))).split())
    return re.sub("^(the )?(numbers? of )?", "", words)


def _worded(subject: Countable, text: str, read: Read) -> Statistic | None:
    """Have the family's grammar read a statistic with numbers or letters of the user's choice."""
    text = re.sub("(?i)^(the )?(numbers? of )?", "", text.strip())
    remark = re.search(r"( \([^()]* [^()]*\))?$", text)
    assert remark
    objects, noun = subject.reading.objects, text[: remark.start()]
    for said in (f"exactly k {text}", f"{noun} k{remark[0]}") if subject.family_name else ():
        with suppress(InputError):
            found = read(f"{objects}, with {said}")
            if isinstance(found, Triangle) and found.base.name == subject.name:
                return found.statistic
    return None


def _without_layout(text: str) -> str:
    """Drop a closing "(0 <= k <= n)" or "read by rows". In that, our triangles are all alike."""
    found = _LAYOUT.search(text, max(0, len(text) - _LONGEST_LAYOUT))
    return text[: found.start()] if found else text


def _refusal(reason: str, text: str) -> ParseError:
    return ParseError(reason, None, 0, text)
