"""A draft for the OEIS, in its internal format. A person checks it, signs it and submits it.

prose      comments, formulas and the example
triangles  the same for a triangle
entries    what is said of existing entries
program    a program that stands alone
notation   formulas and text in ASCII
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from textwrap import wrap
from typing import Any, NamedTuple

from store.dump_index import open_reference
from store.queries.public import public_record
from store.tables.oeis import numbers_in
from store.tables.records import Record
from streamgen.alarm import take_within
from streamgen.errors import InputError, until_refused
from streamgen.explain.bfile.lines import MAX_DIGITS, with_offset
from streamgen.explain.bfile.rows import RowPlan, write_rows
from streamgen.explain.bfile.terms import Layout, format_bfile
from streamgen.explain.draft import triangles
from streamgen.explain.draft.entries import comments_for, notes_on, references_of
from streamgen.explain.draft.notation import in_ascii
from streamgen.explain.draft.program import checked_program
from streamgen.explain.draft.prose import equinumerous, example_of, formulas_of, meaning_of
from streamgen.explain.matches import look_up
from streamgen.logic.numerals import to_decimal
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.layouts import usual_layout
from streamgen.oeis.matching import Match
from streamgen.rows import Row
from streamgen.seam.countable import Countable
from streamgen.triangles.derived import Derived, Triangle

SECONDS, BFILE_TERMS = 10.0, 200
UNASSIGNED = "A000000"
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
    a_number: str | None
    notes: tuple[str, ...]
    """What its author must know. They are no part of the entry."""


def draft_of(
    subject: Countable | Record,
    db: Path,
    seconds: float | None = SECONDS,
    reach: int = BFILE_TERMS,
    a_number: str | None = None,
    offset: int | None = None,
) -> Draft:
    """Draft an entry with up to `reach` terms counted in `seconds`, or a comment if one matches.

    For a triangle, `reach` counts rows. `a_number` chooses among the matched entries, and `offset`
    is that entry's, if it is known.

    Raises:
        InputError: It is no sequence of counts, too few terms were reached, or the offset is wrong.
    """
    mined = subject if isinstance(subject, Record) else None
    own = subject.definition.countable() if isinstance(subject, Record) else subject
    sentence = (own.base if isinstance(own, Derived) else own).sentence
    if sentence and (sentence.weights or sentence.evidence or sentence.is_any_order):
        raise InputError("a draft counts plain objects: leave out weights, evidence and any order")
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
            return _comment(matches, a_number, offset, own.name, mined, numerals)
        notes, references = notes_on(answer), references_of(reference, own, answer)
        if isinstance(own, Triangle):
            references += triangles.row_sums_in(reference, own, terms)
    if offset is not None:
        notes.append("the offset that you gave is for a matched entry, and there is none")
    terms = _counted(own, terms, reach, seconds) if is_matched else terms
    if isinstance(own, Triangle):
        body = _of_triangle(own, mined, terms)
    else:
        body = _of_sequence(own, mined, terms, seconds)
    ends = accumulate(len(each) + 1 for each in body.numerals)
    data = body.numerals[: sum(end <= _DATA_CHARACTERS + 1 for end in ends)]
    last, is_all = body.bfile.splitlines()[-1].split()[0], len(data) == len(body.numerals)
    link = f'<a href="/{UNASSIGNED}/b{UNASSIGNED[1:]}.txt">'
    above_one = next((n for n, term in enumerate(body.numerals, 1) if term not in ("0", "1")), 1)
    fields = body.fields | {
        "I": [""],
        **{field: [line] for field, line in zip("STU", _data_lines(data), strict=False)},
        "H": [f"{link}Table of n, a(n) for n = {body.offset}..{last}</a>"],
        "Y": [f"Cf. {', '.join(references)}."] if references else [],
        "K": [",".join(["nonn", *body.keywords, *["more"] * (is_all and len(terms) < reach)])],
        "O": [f"{body.offset},{above_one}"],
        "A": [""],
    }
    return Draft(_lines(UNASSIGNED, fields), body.bfile, None, (*notes, *body.notes))


class _Body(NamedTuple):
    """The parts of a new entry in which a triangle differs from a plain sequence."""

    numerals: list[str]
    offset: int
    bfile: str
    fields: dict[str, list[str]]
    keywords: list[str]
    notes: list[str]


def _of_sequence(
    own: Countable, mined: Record | None, terms: list[int], seconds: float | None
) -> _Body:
    numerals, sentence, notes = list(map(to_decimal, terms)), own.sentence, []
    title = in_ascii(own.text if mined else own.echo)
    formulas = list(formulas_of(own, seconds, terms))
    program = sentence and checked_program(sentence, terms)
    if program:
        notes.append(f"the program gave the first {program[1]} terms")
    elif sentence:
        notes.append("no program was quick enough to check")
    fields = {
        "N": [own.name],
        "C": [*equinumerous(mined), *meaning_of(own)],
        "F": formulas,
        "e": example_of(own, terms),
        "o": ["(Python)", *program[0].splitlines()] if program else [],
    }
    keywords = ["easy"] * any(not each.startswith("Conj") for each in formulas)
    bfile = format_bfile(title, numerals, Layout(), MAX_DIGITS).text
    return _Body(numerals, 1, bfile, fields, keywords, notes)


def _of_triangle(own: Triangle, mined: Record | None, rows: Sequence[Row]) -> _Body:
    """It has no formula, since ours are for plain sequences."""
    if not any(rows):
        raise InputError(f"the first {len(rows)} rows are all empty, so there is nothing to draft")
    layout = usual_layout(rows, own.row_zero)
    keyword, program = layout.keyword(rows, own.row_zero), triangles.program_for(own, rows, layout)
    notes = [f"the program gave the rows up to n = {program[1]}"] if program else []
    notes.append(
        f"the range of k in the name holds up to n = {len(rows)}, and is not proved beyond"
    )
    fields = {
        "N": [triangles.name_of(own, layout, keyword)],
        "C": list(triangles.comments_on(own, layout, mined)),
        "e": triangles.first_rows(own, rows, layout),
        "o": ["(Python)", *program[0].splitlines()] if program else [],
    }
    lines = write_rows(own, rows, RowPlan(layout), MAX_DIGITS).text.splitlines()
    return _Body(
        list(map(to_decimal, layout.flat(rows, own.row_zero))),
        layout.first_row,
        "".join(f"{in_ascii(line)}\n" for line in lines),
        fields,
        [keyword],
        notes,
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
    name: str,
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
    fields = {"I": [""], "C": comments_for(match, name, record, numerals)}
    return Draft(_lines(entry, fields), None, entry, (*notes, ATTRIBUTION))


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
