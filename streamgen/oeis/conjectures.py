"""The formulas that an entry marks as empirical or conjectured, read from its lines.

A formula has an opening such as "Empirical g.f.:", an ending such as "for n>5", and a signature.
The opening of a block, as in "Conjectures from _A. Name_, Jan 01 2020: (Start)", is that of each
line up to "(End)".

>>> [found], _ = conjectures_in(["Empirical: a(n) = 2a(n-1) for n>5. - _A. Name_, Jan 01 2020"])
>>> found.text, found.frame.start
('a(n) = 2a(n-1)', 6)
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from streamgen.oeis.expressions import FormulaError, Node, expression_of

_ASCII = str.maketrans(
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("·⋅×∗", "*")
    | {"≥": ">=", "⩾": ">=", "≤": "<=", "≡": "=="}
    | dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ", "0123456789n", strict=True))
)
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+|ⁿ")
_HEDGE = (
    r"(?:empirical(?:ly)?|conjectur(?:es?|ed|al(?:ly)?)|apparently|guess(?:ed)?"
    r"|it (?:appears|seems)(?: that)?)"
)
_NAME = r"(?:_[^_]{1,80}_|(?-i:[A-Z])[^\W\d_]*\.?(?:[ -][^\W\d_]+\.?){1,5})"
_DATE = r"[A-Z][a-z]{2,8}\.? \d\d?,? \d{4}"
_AUTHORS = rf"(?:{_NAME}(?:(?:,| and) {_NAME}){{0,3}}(?: \(\S{{1,80}}\))?,? {_DATE}|_[^_]{{1,80}}_)"
_SIGNATURE = re.compile(
    rf"(?: ?- ?{_AUTHORS}| \[(?:From )?{_AUTHORS}\])\.?(?: \[(?:[Cc]orrected|[Ee]dited) [^]]*\])?$"
)
_CONDITION = (
    r"(?:n ?(?P<sign>>=?) ?(?P<least>-?\d{1,9})|(?:n (?:is )?)?(?P<parity>even|odd)(?: n\b)?"
    r"|n mod (?P<modulus>[1-9]\d{0,3}) ?==? ?(?P<residue>\d{1,4})"
    r"|n ?==? ?(?P<rest>\d{1,4}) \(mod (?P<divisor>[1-9]\d{0,3})\))"
)
_FOR = r"(?:for|if|when|and)(?: all)? "
_OPENINGS = (
    rf"[(\[]?(?P<hedge>{_HEDGE})\b[)\]]?",
    r"(?:(?P<exponential>e\.g\.f\b\.?|exponential generating function)"
    r"|(?P<ordinary>(?:o\.)?g\.f\b\.?|(?:ordinary )?generating function))",
    rf"\({_FOR}{_CONDITION}\)",
    rf"{_FOR}{_CONDITION}(?=[:,]| a\(| and)",
    rf"(?:from|by) {_AUTHORS}|(?:d-finite(?: with)?|linear|recurrences?|formula[es]?)\b",
    r"(?:of order|of degree) \d+",
)
_ENDINGS = (
    rf" ?[(\[](?P<hedge>{_HEDGE})[)\]]",
    rf",? \((?:{_FOR})?{_CONDITION}\)",
    rf"(?:,? {_FOR}|, ?){_CONDITION}",
    r" for (?P<parity>even|odd) n ?(?P<sign>>=?) ?(?P<least>\d{1,9})",
)
_PIECES = re.compile(r"; ?|(?<!\.f)\. (?=a\(n|(?:[EO]\.g|G)\.f)")
_CONTINUES = re.compile(r"[-+*/=^]|[a-z]{2}|\((?:[a-z]{2}|n ?[<>=])|n ?[<>=]")
"""The start of a line that may restrict the one before it."""
_GOES_ON = re.compile(rf"[-+*/^](?! ?{_AUTHORS})")
"""The start of a line that has the rest of a formula."""
_STANDS_ALONE = re.compile(rf"(?i)(?:{_HEDGE}:? )?(?:a\(n\) ?[=~]|(?:[eo]\.)?g\.f).*\.$")
_SPEAKS_OF_A = re.compile(r"(?i)\ba\(n|g\.f|generating function|recurrence|polynomial")
_TAIL = 400
"""The characters at the end of a line in which its ending and signature are sought."""


class Frame(NamedTuple):
    """What the words around a formula say of it."""

    kind: str = "equation"
    """Or "ordinary" or "exponential", for a generating function."""
    is_hedged: bool = False
    start: int | None = None
    modulus: int = 1
    residue: int = 0
    is_plain: bool = True
    """Whether all the words around it were read. If not, they may restrict it."""


class Conjecture(NamedTuple):
    text: str
    sides: tuple[Node, ...]
    """Both sides of an equation, or just a generating function."""
    frame: Frame


def conjectures_in(
    lines: Sequence[str], frame: Frame | None = None
) -> tuple[list[Conjecture], list[str]]:
    """Give the conjectures that can be read, and the texts of those that cannot."""
    found, unread = list[Conjecture](), list[str]()
    outside = block = frame or Frame()
    plain = [" ".join(_RAISED.sub(r"^\g<0>", each).translate(_ASCII).split()) for each in lines]
    for line, following in zip(plain, [*plain[1:], ""], strict=False):
        if "(Start)" in line:
            heading, _, line = line.partition("(Start)")
            block = _heading(heading, outside)
        line, end, _ = line.partition("(End)")
        line = line[:-_TAIL] + _SIGNATURE.sub(".", line[-_TAIL:].rstrip())
        if (line := line.strip()).endswith(":"):
            # Without "(End)" it is not known how far a heading reaches.
            block = _heading(line, block)._replace(is_plain=False)
        elif line.strip("."):
            is_cut = bool(_GOES_ON.match(following)) and not end and not line.endswith(".")
            own, rest = _line(line + " …" * is_cut, block, not _CONTINUES.match(following))
            found += (each for each in own if each.frame.is_hedged)
            unread += (text for text, is_hedged in rest if is_hedged and _SPEAKS_OF_A.search(text))
            if rest and block != outside and not _STANDS_ALONE.match(line):
                block = block._replace(is_plain=False)
        block = outside if end else block
    return found, unread


def _heading(text: str, outer: Frame) -> Frame:
    with suppress(FormulaError):
        frame, rest = _opened(text.strip(), outer)
        if not rest:
            return frame
    return outer._replace(is_hedged=outer.is_hedged or _has_hedge(text), is_plain=False)


def _line(
    line: str, block: Frame, is_whole: bool
) -> tuple[list[Conjecture], list[tuple[str, bool]]]:
    """Read the formulas of a line. Each piece that is none comes with whether it is hedged."""
    found, rest = list[Conjecture](), list[tuple[str, bool]]()
    for piece in filter(None, _PIECES.split(line.rstrip(". "))):
        try:
            frame, text = _opened(piece, block)
            block = block._replace(is_hedged=frame.is_hedged)
            found.append(_formula(*_ended(text, frame)))
        except FormulaError:
            rest.append((piece, block.is_hedged or _has_hedge(piece)))
    # In "for n even: a(n) = …; a(n) = …", the condition may be meant for both.
    if rest or not is_whole or len({each.frame.modulus for each in found}) > 1:
        found = [each._replace(frame=each.frame._replace(is_plain=False)) for each in found]
    return found, rest


def _has_hedge(text: str) -> bool:
    return bool(re.search(rf"(?i)\b{_HEDGE}\b", text))


def _opened(text: str, frame: Frame) -> tuple[Frame, str]:
    while True:
        matches = (re.match(f"(?:{each})[:, ]*", text[:_TAIL], re.I) for each in _OPENINGS)
        if not (match := next(filter(None, matches), None)):
            return frame, text
        frame, text = _with(frame, match), text[match.end() :]


def _ended(text: str, frame: Frame) -> tuple[str, Frame]:
    while True:
        text = text.rstrip("., ")
        matches = (re.search(f"{each}$", text[-_TAIL:], re.I) for each in _ENDINGS)
        if not (match := next(filter(None, matches), None)):
            return text, frame
        frame, text = _with(frame, match), text[: -len(match[0])]


def _with(frame: Frame, match: re.Match[str]) -> Frame:
    said = {name: text for name, text in match.groupdict().items() if text}
    if kind := said.keys() & {"ordinary", "exponential"}:
        return frame._replace(kind=kind.pop())
    if "least" in said:
        start = int(said["least"]) + (said["sign"] == ">")
        frame = frame._replace(start=start if frame.start is None else max(start, frame.start))
    if "parity" in said:
        said |= {"modulus": "2", "residue": str(int(said["parity"].lower() == "odd"))}
    if modulus := int(said.get("modulus") or said.get("divisor") or 0):
        if frame.modulus > 1:
            raise FormulaError("it has two conditions on the residue of n")
        residue = int(said.get("residue") or said["rest"])
        frame = frame._replace(modulus=modulus, residue=residue % modulus)
    return frame._replace(is_hedged=frame.is_hedged or "hedge" in said)


def _formula(text: str, frame: Frame) -> Conjecture:
    if frame.kind == "equation":
        if text.count("=") != 1:
            raise FormulaError("it is not one equation")
    elif frame.start is not None or frame.modulus > 1:
        raise FormulaError("a generating function has no range")
    elif "=" in (text := re.sub(r"^(?:[AGFgf]\([xztq]\) ?)?= ?", "", text)):
        raise FormulaError("it is an equation for the generating function")
    return Conjecture(text, tuple(map(expression_of, text.split("="))), frame)
