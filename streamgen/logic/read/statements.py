"""Step 1: normalises a text, and splits it into formulas, weights, options, evidence and domain.

What is taken out is overwritten with blanks, so that errors still point into the user's text.
"""

import re
from dataclasses import dataclass, replace

from streamgen.errors import InputError
from streamgen.logic.read.advice import has_wfomc_quantifiers
from streamgen.logic.read.source import Source, plain_name
from streamgen.logic.read.spellings import MEMBER, NAME, NOT, SOFT_KEYWORDS, WIDE_SPACE
from streamgen.logic.read.weights import WFOMC_WEIGHT, parse_weight
from streamgen.logic.syntax import Evidence, Weight

MAX_LENGTH = 20_000
"""The most characters that one sentence may have."""

_AS_ASCII = {
    **{0xFEE0 + code: code for code in range(ord("!"), ord("~") + 1)},
    **dict.fromkeys([0x9, 0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], ord(" ")),
    **dict.fromkeys([0x2010, 0x2011, 0x2013], ord("-")),
}
"""The signs of an East Asian keyboard, and the spaces and dashes of a word processor."""
_DOMAIN = r"(?P<name>\w+)\s*=\s*(?P<size>[0-9]+\b|\{[\w\s,]*\})"
_DOMAIN_LINE = r"(?m)^[^\S\n]*(?P<name>\w+)[^\S\n]*=\s*(?P<size>[0-9]+|\{[^{}]*\})[^\S\n]*$"
_COMMENT = r"#(?!\\?\{\s*\w+\s*(?:[:|∈]|\\in|\\mid|in\b)).*|(?<!\S)(?://|%) *(?!len\()[A-Za-z]{3}.*"
_ENTRY = r".+_.+|[A-Z][a-z]{1,2}"
_WEIGHT_START = r"weight\s|[^\s=(\[|∀∃]+\s*=\s*[-+−.\d][^|a-df-zA-DF-Z]*$|[-+.\d]+\s+[-+.\d]"
_EVIDENCE = (
    r"(?m)(?:(?<!\S)~?\w+\s*\(\s*\w+\s*\)|(?:^|(?<=\s\s))~?\w+\s*\([\w\s]+,[\w\s,]+\))"
    r"(?=\s*(?:,[^=|\n]*)?$)"
)
_OPTION = (
    r"(?<=;)(?<!\\;)\s*(?P<font>\\[a-z]+\{)?\s*(?i:(?P<unlabelled>unlabell?ed|up\s+to\s+isomorphism)"
    r"|(?P<any_order>any\s+order))\s*(?(font)\})\.?(?=[^\S\n]*(?:[;\n$]|\Z))"
)
_GIVEN = r"(?<=;)(?<!\\;)\s*given\s+(?!any\b)([^;]*\))"
_NEXT_CONSTRAINT = r"([=<>]\s*[\d.]+) (?= *[\d|(][^\n&]*[=<>])"
_SPACING = (
    r"/\\|[$\u200b\ufeff]|\\(?:[;,:! ()\[\]\\\n]|(?=[{}♯])|(?:begin|end)\{[a-z*]+\}"
    r"|(?:q?quad|left|right|[Bb]igg?[lr]?|displaystyle)(?![A-Za-z]))"
)
_BREAKS = {"/\\": "/\\", "\\\\": "\n", "\\\n": "\n", r"\quad": WIDE_SPACE, r"\qquad": WIDE_SPACE}
_PLAIN_ATOM = r"\b(\w+)\s*[(\[]\s*(\w+(?:\s*,\s*\w+)?)\s*[)\]]"
_EQUALITY = r"\b(\w+)\s*(?:!?=|≠|\\neq?\b)\s*([a-z]\w*)\b(?!\s*\()"
_TO_WIDE = ord("ａ") - ord("a")
_PROSE = r"\\(?:text[a-z]*|mbox|mathrm)\{((?i:[a-z,.]*\s[a-z,.\s]*|and|or|not|if|then|iff|xor))\}"
_GREEK = (
    r"(?<!\\)\\(?=(?:var)?(?:alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu"
    r"|xi|pi|rho|sigma|tau|upsilon|phi|chi|psi|omega)(?![A-Za-z]))"
)
_SET_MINUS = r"(\b[A-Z] +|\|[A-Z])\\(?= +[A-Z]\s*(?:[|:,)∩∪]|\Z)|[A-Z]\|)"
_CONSTANT = r"\$(?:T|F|true|false)\b(?![(\[_$'])"


_LITERAL = re.compile(rf"(?P<negated>{NOT})?\s*(?P<name>{NAME})\s*\(\s*(?P<element>\w+)\s*\)[\s,]*")


@dataclass(frozen=True, slots=True)
class Statements:
    text: str
    """The text with everything but its formulas blanked out."""
    spans: list[tuple[int, int]]
    """The start and the end of each formula."""
    weights: dict[int, Weight]
    domain: re.Match[str] | None
    evidence: dict[int, Evidence]
    is_unlabelled: bool
    is_any_order: bool


def normalise(source: Source) -> Source:
    """Replace each character that has a plain ASCII twin, and refuse a text that is too long."""
    if len(source.text) > MAX_LENGTH:
        reason = f"the sentence's length is past the limit of {MAX_LENGTH} characters"
        # The error keeps its line, which may be megabytes long.
        raise replace(source, text=source.text[: 2 * MAX_LENGTH]).unsupported(MAX_LENGTH, reason)
    return replace(source, text=source.text.translate(_AS_ASCII))


def without_comments(text: str) -> str:
    return re.sub(_COMMENT, _blank, text)


def find_domain(text: str, is_wfomc: bool = False) -> re.Match[str] | None:
    """Find the domain line that ends the formula of a .wfomcs file: `V = 7` or `V = {ann, bob}`.

    In WFOMC's own notation it need not have a line to itself.
    """
    if "=" not in text:
        return None
    candidates = list(re.finditer(_DOMAIN_LINE, text)) if "\n" in text else []
    if (is_wfomc or has_wfomc_quantifiers(text)) and ";" not in text:
        candidates += re.finditer(rf"(?<=[)\]])\s+{_DOMAIN}", text)
    for found in candidates:
        # `M_ii = 0` and `Aii = 1` are formulas.
        is_entry = found["size"] in ("0", "1") and re.fullmatch(_ENTRY, found["name"])
        if text[: found.start()].strip() and not is_entry:
            return found
    return None


def split(source: Source, is_wfomc: bool) -> Statements:
    """Take a text apart. Each formula ends at a semicolon or at the domain line."""
    text = without_comments(source.text)
    domain = find_domain(text, is_wfomc)
    if domain:
        # WFOMC's constraints need no line each.
        rest = re.sub(_NEXT_CONSTRAINT, "\\1\n", text[domain.end() :])
        text = text[: domain.start()] + ";".ljust(len(domain[0])) + rest
    options = {option.lastgroup for option in re.finditer(_OPTION, text)}
    text = re.sub(_OPTION, _blank, text)
    evidence: dict[int, Evidence] = {}
    for given in re.finditer(_GIVEN, text):
        evidence |= _read_evidence(source, text, *given.span(1))
    text = re.sub(_GIVEN, _blank, text)
    if domain and (facts := re.compile(_EVIDENCE).search(text, domain.end())):
        evidence |= _read_evidence(source, text, facts.start(), len(text))
        text = text[: facts.start()]
    text = re.sub(r"(?m)\n(?=[^\S\n]*weight\s+\w+\s*=)", ";", text)
    first, *later = re.finditer(r"(?:\A|(?<=;))(?:\\.?|[^;\\])*", text, re.S)
    spans, weights = [first.span()], {}
    for piece in later:
        for line in re.finditer(r"\S(?:.*\S)?", piece[0]):
            for start, end in _weight_spans(line[0]):
                at = piece.start() + line.start() + start
                try:
                    weights[at] = parse_weight(line[0][start:end])
                except InputError as error:
                    raise source.malformed(at, str(error)) from None
                text = text[:at] + " " * (end - start) + text[at + end - start :]
        if text[piece.start() : piece.end()].strip():
            spans.append(piece.span())
    text = _protect_names(_without_typesetting(text))
    is_unlabelled, is_any_order = "unlabelled" in options, "any_order" in options
    return Statements(text, spans, weights, domain, evidence, is_unlabelled, is_any_order)


def _weight_spans(line: str) -> list[tuple[int, int]]:
    """Find the weights at the start of a line that follows the first formula."""
    spans: list[tuple[int, int]] = []
    while found := re.compile(rf"\s*({WFOMC_WEIGHT})").match(line, spans[-1][1] if spans else 0):
        spans.append(found.span(1))
    return [(0, len(line))] if not spans and re.match(_WEIGHT_START, line) else spans


def _without_typesetting(text: str) -> str:
    text = text.replace("#", "♯")
    if "$" in text and re.sub(_CONSTANT, "", text).count("$") % 2 == 0:
        # These dollars open no mathematics: they are Prover9's and TPTP's truth values.
        text = re.sub(_CONSTANT, lambda m: "⊥⊤"[m[0][1] in "Tt"].ljust(len(m[0])), text)
    text = re.sub(_SET_MINUS, r"\1∖", re.sub(_GREEK, " ", text))
    text = re.sub(_PROSE, lambda m: f"{m[1]} ".rjust(len(m[0])), text)
    return re.sub(_SPACING, lambda m: _BREAKS.get(m[0], "").ljust(len(m[0])), text)


def _protect_names(text: str) -> str:
    """Hide keywords that are used as names, as in `other(x)`, from the keyword patterns.

    Each gets a full-width first letter, which keeps its length and which `plain_name` undoes.
    """
    names = {name for pair in re.findall(_EQUALITY, text) for name in pair if name.islower()}
    for atom in re.finditer(_PLAIN_ATOM, text):
        arguments = re.findall(r"\w+", atom[2])
        # `A xor (B)` has a formula in its brackets, and `if (x, y) ∈ R` has a pair.
        has_variables = all(
            re.search(rf"\b{re.escape(a)}\b", text[: atom.start()]) or not a.isupper()
            for a in arguments
        )
        if has_variables and not re.match(rf"\s*(?:{MEMBER})", text[atom.end() :]):
            names.update((atom[1], *arguments))
    for name in names:
        is_soft = name.lower() in SOFT_KEYWORDS or re.fullmatch("[AEV][a-z]", name)
        if is_soft and not re.fullmatch("and|or|not|implies|iff|AND|OR|NOT|IMPLIES|IFF", name):
            wide = chr(ord(name[0]) + _TO_WIDE) + name[1:]
            text = re.sub(rf"(?<![\\\w])(?<!\b[Ff]or ){name}\b", wide, text)
    return text


def _blank(found: re.Match[str]) -> str:
    return re.sub(".", " ", found[0])


def _read_evidence(source: Source, text: str, start: int, end: int) -> dict[int, Evidence]:
    """Read facts such as `P(ann), ~P(bob)`, keyed by their positions in the text."""
    facts = {}
    while text[start:end].strip():
        start = end - len(text[start:end].lstrip())
        found = _LITERAL.match(text, start, end)
        if not found:
            raise source.unsupported(start, "evidence must be unary, as in P(ann), ~P(bob)")
        facts[start] = Evidence(plain_name(found["name"]), found["element"], not found["negated"])
        start = found.end()
    return facts
