"""From a name to its phrases. At each place the longest phrase of the table is taken."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

from streamgen.names.amounts import NUMBERS, Size
from streamgen.names.said import Listed, number_in
from streamgen.names.wording import Forms, Table, spellings

_SIZE = r"(?:\d+ ?\*?|\d+ ?\* )?n(?![\w'])(?: ?[+-] ?\d+\b)?"
_DOTS = r" ?,? ?(?:\.{2,4}|…|\\[lc]?dots) ?,? ?"
_UP_TO = rf"1(?:, ?2(?:, ?3)?)?{_DOTS}{_SIZE}"
_ATOM = re.compile(
    r"(?:[\s()\"]+|-(?:(?<=[\w)]-)(?=[a-z])|(?<=[a-z]-)(?=\d)))*+"  # These only part atoms.
    rf"(?:(?P<RANGE>\[ ?{_SIZE} ?\]|[\[{{] ?{_UP_TO} ?[\]}}]|{_UP_TO})"
    rf"|(?P<SET>\{{[^{{}}]*\}})|(?P<SIZE>{_SIZE})"
    r"|(?P<plural>\d+'?s|[a-z]'s)\b|(?P<DIGITS>\d+)\b|(?P<word>\w+|[<>!=]=)"
    r"|(?P<sign>.)|\Z)",
    re.IGNORECASE | re.DOTALL | re.ASCII,
)
_TYPOGRAPHY = str.maketrans("‘’“”‐‑–−\xa0\t\n\r", "''\"\"----    ")
_CLOSING = re.compile(r"[.?](?<![.,].)(?<!, .)(?=\"?$)")
"""A full stop, but not the dots of "1, 3, 5, ..."."""
_SIGNS = {"≤": "<=", "≥": ">=", "≠": "!=", "≡": "=="}
_BRITISH = re.compile(r"(?<=label)l|(?<=neighbo)u|(?<=colo)u")
_PLURALS = {"zeros": "0", "zeroes": "0", "ones": "1", "twos": "2", "threes": "3"}
_NUMBERS = {word: str(k) for k, word in enumerate((*NUMBERS, "eleven", "twelve"))}
_LONGEST_SET = 300

Trie: TypeAlias = dict[str, Any]
"""Each word leads to the trie of what may follow. The key "" has a kind and a meaning."""


class Atom(NamedTuple):
    kind: str
    text: str
    """A word is in lower case and American spelling."""
    start: int
    end: int


class Phrase(NamedTuple):
    kind: str
    """A terminal of the grammar, or "" if the phrase is not known."""
    meaning: Any
    start: int
    end: int


class Symbol(NamedTuple):
    text: str
    is_plural: bool = False


def american(text: str) -> str:
    text = text.lower()
    return _BRITISH.sub("", text) if "ll" in text or "ou" in text else text


def atoms_of(text: str) -> list[Atom]:
    """Split a name into words, numbers, sizes and sets. Brackets and hyphens only part them.

    >>> [atom.text for atom in atoms_of("2n-node Labelled trees (on [2n + 1]).")]
    ['2n', 'node', 'labeled', 'trees', 'on', '[2n + 1]']
    """
    found = _ATOM.finditer(_CLOSING.sub("", text.translate(_TYPOGRAPHY).rstrip(" ,;")))
    return [
        Atom(kind, _SIGNS.get(each[kind]) or american(each[kind]), *each.span(kind))
        for each in found
        if (kind := each.lastgroup)
    ]


def trie_of(*tables: Table) -> Trie:
    """Join tables. Where two have the same phrase, the later one's meaning holds."""
    root: Trie = {}
    for table in tables:
        for kind, entries in table.items():
            for phrase, meaning in entries.items():
                for text in spellings(phrase):
                    node = root
                    for word in text.split():
                        node = node.setdefault(word, {})
                    node[""] = kind, meaning
    return root


def longest(trie: Trie, atoms: Sequence[Atom], at: int, text: str) -> tuple[int, str, Any] | None:
    """Find the longest phrase that starts at an atom. Give its end, kind and meaning."""
    best: Any = None
    paths: list[tuple[Trie, int, tuple[Any, ...]]] = [(trie, at, ())]
    for node, place, slots in paths:
        if "" in node:
            best = place, *node[""], slots
        if place == len(atoms):
            continue
        atom = atoms[place]
        if atom.text in node and atom.text not in "#@":
            paths.append((node[atom.text], place + 1, slots))
        if "#" in node and (digits := _digits(atom)):
            paths.append((node["#"], place + 1, (*slots, digits)))
        elif "@" in node and atom.kind == "SET" and (members := _members(text, atom)):
            paths.append((node["@"], place + 1, (*slots, members)))
    if not best:
        return None
    end, kind, meaning, slots = best
    if slots:
        meaning = meaning(*(number_in(each) if isinstance(each, str) else each for each in slots))
    return end, kind, meaning


def phrases_of(trie: Trie, atoms: Sequence[Atom], text: str, forms: Forms) -> Iterator[Phrase]:
    sets = (_members(text, atom) for atom in atoms if atom.kind == "SET")
    letters = {each for members in sets for each in members if each.isalpha()}
    patterns = [(_compiled(p), kind, m) for kind, each in forms.items() for p, m in each.items()]
    plain, at = text.translate(_TYPOGRAPHY), 0
    while at < len(atoms):
        atom, found = atoms[at], longest(trie, atoms, at, text)
        written = text[atom.start : atom.start + 1 if atom.kind == "plural" else atom.end]
        if letters.issuperset(written) and _is_symbol(written, found, atoms[at + 1 :]):
            found = at + 1, "SYMBOLS", Symbol(written, atom.kind == "plural")
        if patterns and (form := _longest_form(patterns, atoms, at, plain)):
            found = form if not found or form[0] >= found[0] else found
        at, kind, meaning = found or (at + 1, *_by_form(atom, text))
        yield Phrase(kind, meaning, atom.start, atoms[at - 1].end)


def _longest_form(
    patterns: Sequence[tuple[re.Pattern[str], str, Any]], atoms: Sequence[Atom], at: int, text: str
) -> tuple[int, str, Any] | None:
    """A form may take the brackets before its first atom, but it never ends inside an atom."""
    best = None
    for start in range(atoms[at - 1].end if at else 0, atoms[at].start + 1):
        for pattern, kind, meaning in patterns if text[start] != " " else ():
            if found := pattern.match(text, start):
                end = bisect_left(atoms, found.end(), key=attrgetter("start"))
                is_whole = end > at and atoms[end - 1].end <= found.end()
                if is_whole and (not best or end > best[0]):
                    best = end, kind, meaning, found
    return best and (best[0], best[1], best[2](best[3]))


_compiled = cache(re.compile)


def _is_symbol(written: str, phrase: Any, rest: Sequence[Atom]) -> bool:
    """Tell whether letters of the name's alphabet are meant as such. "a" may be the article."""
    if written != "a" or not phrase:
        return not phrase or not written.islower() or written == "k"
    return not rest or rest[0].text in ("and", "or", "nor", ",", "is", "has", "occurs", "somewhere")


def _by_form(atom: Atom, text: str) -> tuple[str, Any]:
    if atom.kind in ("SIZE", "RANGE"):
        return atom.kind, size_in(atom.text)
    if atom.kind == "SET" and (members := _members(text, atom)):
        return "SET", Listed(members, is_choice=True)
    if atom.kind == "plural" and atom.text[0].isdigit():
        return "SYMBOLS", Symbol(atom.text.rstrip("'s"), True)
    if atom.text in _PLURALS:
        return "SYMBOLS", Symbol(_PLURALS[atom.text], True)
    if digits := _digits(atom):
        return "DIGITS" if atom.kind == "DIGITS" else "NUMBER", Symbol(digits)
    return "", None


def _digits(atom: Atom) -> str | None:
    return atom.text if atom.kind == "DIGITS" else _NUMBERS.get(atom.text)


@cache
def size_in(text: str) -> Size:
    [*_, (times, sign, plus)] = re.findall(r"(\d*)\*?n([+-]?)(\d*)", text.replace(" ", ""))
    return Size(number_in(times or "1"), number_in(plus or "0") * (-1 if sign == "-" else 1))


def _members(text: str, atom: Atom) -> tuple[str, ...]:
    """Read {a,b,c}, or {0,1,...,9}, as it was written. Give nothing for any other set."""
    inside = text[atom.start + 1 : atom.end - 1].strip()
    if dotted := re.fullmatch(rf"(\d{{1,3}}(?:, ?\d{{1,3}})*){_DOTS}(\d{{1,3}})", inside):
        first = list(map(int, dotted[1].split(",")))
        members = range(first[0], int(dotted[2]) + 1)
        fits = first == list(members[: len(first)]) and len(members) <= _LONGEST_SET
        return tuple(map(str, members)) if fits else ()
    members_ = tuple(each.strip() for each in inside.split(","))
    is_plain = all(re.fullmatch("[0-9]+|[A-Za-z]", each) for each in members_)
    return members_ if is_plain and len(set(members_)) == len(members_) else ()
