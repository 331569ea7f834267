"""A draft for the OEIS, in its internal format. A person checks it, signs it and submits it.

body        the parts of a new entry, for a plain sequence or a triangle
naming      the name, and what else it counts
zeros       counting on 2n or 3n+1
formulas    formulas, the link to the index of recurrences, and the PARI program
program     a plain program, where nothing is proved
examples    the objects of a small size
triangles   a triangle's name and first rows
bivariate   a triangle's generating function, and its PARI program
neighbours  cross-references
entries     what is said of existing entries
cautions    the OEIS's rules, and parameters that look arbitrary
notation    formulas and text in ASCII
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from textwrap import wrap
from typing import Any

from store.dump_index import open_reference
from store.queries.public import public_record
from store.tables.oeis import numbers_in
from store.tables.records import Record
from streamgen.alarm import take_within
from streamgen.errors import InputError, until_refused
from streamgen.explain.bfile.lines import MAX_DIGITS, numbered, with_offset
from streamgen.explain.draft.cautions import RULES, cautions_on
from streamgen.explain.draft.entries import comments_for, notes_on
from streamgen.explain.draft.naming import base_of, conventions_of, in_plain_words
from streamgen.explain.draft.neighbours import Cited, cited_for
from streamgen.explain.draft.notation import in_ascii
from streamgen.explain.matches import look_up
from streamgen.logic.numerals import to_decimal
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.matching import Match
from streamgen.reading import read_name
from streamgen.seam.countable import Countable
from streamgen.triangles.derived import Triangle

SECONDS, BFILE_TERMS = 10.0, 200
UNASSIGNED = "A000000"
_BFILE_NAME = f"b{UNASSIGNED[1:]}.txt"
_DATA_CHARACTERS = 260
_FIELDS = "ISTUNCHFeoYKOA"
_LEAST_TERMS = 4
_FLAT_TERMS = 10_000
"""A triangle's b-file ends with the row that brings it to this length."""


@dataclass(frozen=True, slots=True)
class Draft:
    entry: str
    """A whole entry, or just the lines to add to `a_number`."""
    bfile: str | None
    """None unless it has more terms than the entry."""
    a_number: str | None
    notes: tuple[str, ...]
    """What its author must know. They are no part of the entry."""
    bfile_name: str | None = None
    """The name under which the entry links its b-file."""


def draft_of(
    subject: Countable | Record,
    db: Path,
    seconds: float | None = SECONDS,
    reach: int = BFILE_TERMS,
    a_number: str | None = None,
    offset: int | None = None,
) -> Draft:
    """Draft an entry up to n = `reach`, counted in `seconds`, or a comment if one matches.

    `a_number` chooses among the matched entries, and `offset` is that entry's, if it is known.
    With an `offset` of 1, a new sequence leaves out a(0).

    Raises:
        InputError: It is no sequence of counts, too few terms were reached, or the offset is wrong.
    """
    mined = subject if isinstance(subject, Record) else None
    own = subject.definition.countable() if isinstance(subject, Record) else subject
    sentence = base_of(own).sentence
    if sentence and (sentence.weights or sentence.evidence or sentence.is_any_order):
        raise InputError("a draft counts plain objects: leave out weights, evidence and any order")
    own = in_plain_words(own)
    stored: dict[str, Any] = dict(public_record(mined)["oeis"]) if mined else {"matches": ()}
    terms = list(mined.terms) if mined else []
    is_matched = any(not each["dead"] for each in stored["matches"])
    terms = terms if is_matched else _counted(own, terms, reach, seconds)
    if len(terms) < _LEAST_TERMS:
        unit = "rows" if own.is_triangle else "terms"
        raise InputError(f"only {len(terms)} {unit} were counted in time; raise the time limit")
    with open_reference(db) as reference:
        also, has_time = numbers_in(stored), is_matched or _is_full(own, terms, reach)
        answer, reached, _ = look_up(reference, own, terms, seconds if has_time else 0, also)
        if is_matched and not all(map(reference.entry, also)):
            answer, reached = stored, terms
        if matches := [each for each in answer["matches"] if not each["dead"]]:
            numerals = [] if own.is_triangle else list(map(to_decimal, reached))
            return _comment(matches, a_number, offset, own, mined, numerals)
        cited = cited_for(reference, own, answer, seconds and seconds / 2)
    terms = _counted(own, terms, reach, seconds) if is_matched else terms
    return _entry(own, mined, terms, reach, seconds, offset, cited, notes_on(answer))


def _entry(
    own: Countable,
    mined: Record | None,
    terms: list[Any],
    reach: int,
    seconds: float | None,
    offset: int | None,
    cited: list[Cited],
    notes: list[str],
) -> Draft:
    # These import SymPy, which a comment can do without.
    from streamgen.explain.draft.body import of_sequence, of_triangle
    from streamgen.explain.draft.zeros import nonzero_sizes

    if not any(terms):
        nothing = "rows are all empty" if own.is_triangle else "terms are all 0"
        raise InputError(f"the first {len(terms)} {nothing}, so there is nothing to draft")
    if len(terms) >= reach and (last := nonzero_sizes(terms).at(reach)) > len(terms):
        terms = _counted(own, terms, last, seconds)
    size = nonzero_sizes(terms)
    if isinstance(own, Triangle):
        body = of_triangle(own, mined, terms, size, seconds)
    else:
        body = of_sequence(own, mined, terms, size, offset == 1, seconds)
    if offset not in (None, body.offset):
        notes.append(f"it matches no entry, and cannot start at the offset {offset} that you gave")
    notes += [f"{each.entry} is cited because it {each.reason}" for each in cited]
    bfile = numbered([in_ascii(body.fields["N"][0])], body.numerals, body.offset, MAX_DIGITS).text
    written = sum(not line.startswith("#") for line in bfile.splitlines())
    ends = accumulate(len(each) + 1 for each in body.numerals)
    data = body.numerals[: sum(end <= _DATA_CHARACTERS + 1 for end in ends)]
    link = (
        f'<a href="/{UNASSIGNED}/{_BFILE_NAME}">'
        f"Table of n, a(n) for n = {body.offset}..{body.offset + written - 1}</a>"
    )
    adds_terms = written > len(data)
    is_short = len(data) == len(body.numerals) and len(terms) < size.at(reach)
    keywords = {
        "nonn": True,
        **dict.fromkeys(body.keywords, True),
        "walk": own.family_name == "paths",
        "more": is_short and "easy" not in body.keywords,
    }
    references = ", ".join(each.entry + f" ({each.label})" * bool(each.label) for each in cited)
    above_one = next((n for n, term in enumerate(body.numerals, 1) if term not in ("0", "1")), 1)
    keywords["full"] = "full" in body.keywords and not adds_terms
    fields = body.fields | {
        "I": [""],
        **{field: [line] for field, line in zip("STU", _data_lines(data), strict=False)},
        "H": [link] * adds_terms + body.fields.get("H", []),
        "Y": [f"Cf. {references}."] * bool(cited),
        "K": [",".join(word for word, applies in keywords.items() if applies)],
        "O": [f"{body.offset},{above_one}"],
        "A": [""],
    }
    said = (*notes, *body.notes, *cautions_on(own), *RULES)
    entry = _lines(UNASSIGNED, fields)
    return (
        Draft(entry, bfile, None, said, _BFILE_NAME)
        if adds_terms
        else Draft(entry, None, None, said)
    )


def _counted(own: Countable, terms: list[Any], reach: int, seconds: float | None) -> list[Any]:
    """Count on in growing passes, since some methods yield nothing until they have every term."""

    def passes() -> Iterator[list[Any]]:
        done, goal = len(terms), max(2 * len(terms), _LEAST_TERMS + 2 if own.is_triangle else 12)
        while done < reach:
            counted = []
            for term in until_refused(own.by_size(min(goal, reach))):
                row = tuple(map(int, term)) if own.is_triangle else (int(term),)
                counted.append(row if own.is_triangle else row[0])
                yield counted
                if len(to_decimal(max(row, default=0))) > MAX_DIGITS:
                    return
                if _is_full(own, counted, reach):
                    return
            if len(counted) < min(goal, reach):
                return
            done, goal = goal, 2 * goal

    return max([terms, *take_within(seconds, passes())], key=len)


def _is_full(own: Countable, terms: list[Any], reach: int) -> bool:
    if own.is_triangle and sum(max(len(row), n) for n, row in enumerate(terms, 1)) >= _FLAT_TERMS:
        return True
    return len(terms) >= reach


def _comment(
    matches: list[Match],
    a_number: str | None,
    offset: int | None,
    own: Countable,
    record: Record | None,
    numerals: list[str],
) -> Draft:
    chosen = next((each for each in matches if each["id"] == a_number), matches[0])
    match, entry = with_offset(chosen, offset), chosen["id"]
    notes = [f"{entry} has these terms, so this is a comment for it: {match['name']}"]
    if a_number not in (None, entry):
        notes.append(f"there is none for {a_number}, which is dead or no longer agrees")
    if match["offset"] is None:
        notes.append(
            f"its offset is not known, so the comment gives no index; for one, give the offset "
            f"from https://oeis.org/{entry} (--offset N), or a clone of the OEIS (--oeis-data DIR)"
        )
    elif chosen["offset"] is None:
        notes.append(f"the indexes rest on the offset {offset} that you gave for {entry}")
    if not match["complete"]:
        notes.append("the rest of the entry was not compared, as the time limit ended the count")
    if others := [each["id"] for each in matches if each is not chosen]:
        notes.append(f"it also matches {', '.join(others[:10])}")
    if _says_the_same(match["name"], own):
        notes.append("the entry's name says as much already; `streamgen improve` may find more")
    first, *rest = comments_for(match, own.name, record, numerals)
    said = [" ".join([first, *conventions_of(own)]), *rest]
    fields = {"I": [""], "C": [f"{each} - ~~~~" for each in said]}
    notes += [*cautions_on(own), *RULES, ATTRIBUTION]
    return Draft(_lines(entry, fields), None, entry, tuple(notes))


def _says_the_same(name: str, own: Countable) -> bool:
    with suppress(InputError):
        return read_name(name).name == own.name
    return False


def _data_lines(numerals: Sequence[str]) -> list[str]:
    """Break the terms after commas into at most three lines."""
    text, width = ", ".join(numerals), 69
    while len(lines := wrap(text, width, break_long_words=False)) > 3:
        width += 10
    return [line.replace(" ", "") for line in lines]


def _lines(a_number: str, fields: dict[str, list[str]]) -> str:
    return "".join(
        f"%{field} {a_number} {in_ascii(line)}".rstrip() + "\n"
        for field in _FIELDS
        for line in fields.get(field, ())
    )
