"""A draft for the OEIS, in its internal format. A person checks it, signs it and submits it.

prose     names, comments, formulas and cross-references
examples  the objects of one size
program   a program that stands alone
notation  formulas and text in ASCII
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from pathlib import Path
from textwrap import wrap
from typing import Any

from store.tables.records import Sequence as Record
from store.tables.records import public_record
from streamgen.alarm import take_within
from streamgen.counting.spectrum import iter_terms
from streamgen.errors import InputError
from streamgen.explain.bfile import MAX_DIGITS, Layout, format_bfile
from streamgen.explain.draft.examples import example_of
from streamgen.explain.draft.notation import in_ascii
from streamgen.explain.draft.program import checked_program
from streamgen.explain.draft.prose import (
    equinumerous,
    formulas_of,
    interpretation,
    meaning_of,
    name_of,
    references_of,
)
from streamgen.explain.laws import sentence_of
from streamgen.logic.numerals import to_decimal
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.index import index_path, open_index
from streamgen.oeis.matching import TERMS_TO_LOOK_UP
from streamgen.oeis.presenting import indexes_of, presented
from streamgen.search.families.terms import iter_definition_terms

SECONDS, BFILE_TERMS = 10.0, 200
UNASSIGNED = "A000000"
_DATA_CHARACTERS = 260
_LEAST_TERMS = 4


@dataclass(frozen=True, slots=True)
class Draft:
    entry: str
    """A whole entry, or just the lines to add to `a_number`."""
    bfile: str | None
    a_number: str | None
    notes: tuple[str, ...]
    """What its author must know. They are no part of the entry."""


def draft_of(
    subject: Sentence | Record,
    db: Path,
    seconds: float | None = SECONDS,
    reach: int = BFILE_TERMS,
    a_number: str | None = None,
) -> Draft:
    """Counting has `seconds`. `a_number` chooses among the entries that a record matches.

    Raises:
        InputError: It is no sequence of counts, or too few terms were reached.
    """
    own = subject if isinstance(subject, Sentence) else subject.definition
    sentence = own if isinstance(own, Sentence) else sentence_of(own)
    if sentence.weights or sentence.evidence or sentence.is_any_order:
        raise InputError("a draft counts plain objects: leave out weights, evidence and any order")
    count = (
        partial(iter_terms, own)
        if isinstance(own, Sentence)
        else partial(iter_definition_terms, own)
    )
    record = {} if isinstance(subject, Sentence) else public_record(subject)
    matches = [each for each in record["oeis"]["matches"] if not each["dead"]] if record else []
    terms = [] if isinstance(subject, Sentence) else list(subject.terms)
    terms = terms if matches else _counted(count, terms, reach, seconds)
    if len(terms) < _LEAST_TERMS:
        raise InputError(f"only {len(terms)} terms were counted in time; raise the time limit")
    numerals = list(map(to_decimal, terms))
    names = [each["name"] for each in record["definitions"]] if record else [name_of(sentence)]
    with open_index(index_path(db)) as index:
        if index and not matches and len(terms) >= TERMS_TO_LOOK_UP:
            found = presented(index.compare(numerals).matches(), numerals)
            matches = [each for each in found if not each["dead"]]
        if matches:
            match = next((each for each in matches if each["id"] == a_number), matches[0])
            return _comment(match, matches, names, numerals)
        notes, references = references_of(index, own, terms)
    bfile, _ = format_bfile(in_ascii(format_sentence(sentence)), numerals, Layout(), MAX_DIGITS)
    data = [
        n
        for n, end in zip(numerals, accumulate(len(n) + 1 for n in numerals), strict=True)
        if end <= _DATA_CHARACTERS + 1
    ]
    last = bfile.splitlines()[-1].split()[0]
    formulas = list(formulas_of(own, sentence, seconds))
    program = checked_program(sentence, terms)
    notes += [
        f"the program gave the first {program[1]} terms"
        if program
        else "no program was quick enough to check"
    ]
    keywords = ["nonn", *["easy"] * any(not each.startswith("Conj") for each in formulas)]
    keywords += ["more"] * (len(data) == len(terms) < reach)
    fields = {
        "I": [""],
        **{field: [line] for field, line in zip("STU", _data_lines(data), strict=False)},
        "N": names[:1],
        "C": [*equinumerous(record), *meaning_of(own, sentence)],
        "H": [
            f'<a href="/{UNASSIGNED}/b{UNASSIGNED[1:]}.txt">Table of n, a(n) for n = 1..{last}</a>'
        ],
        "F": formulas,
        "e": example_of(own, terms),
        "o": ["(Python)", *program[0].splitlines()] if program else [],
        "Y": [f"Cf. {', '.join(references)}."] if references else [],
        "K": [",".join(keywords)],
        "O": [f"1,{next((n for n, term in enumerate(terms, 1) if term > 1), 1)}"],
        "A": [""],
    }
    return Draft(_lines(UNASSIGNED, fields), bfile, None, tuple(notes))


def _counted(
    count: Callable[[int], Iterable[Any]], terms: list[int], reach: int, seconds: float | None
) -> list[int]:
    """In growing passes, since some methods give nothing until they have all that is asked."""

    def passes() -> Iterator[list[int]]:
        done, goal = len(terms), max(2 * len(terms), 12)
        while done < reach:
            counted = []
            for term in count(min(goal, reach)):
                counted.append(int(term))
                yield counted
                if len(to_decimal(term)) > MAX_DIGITS:
                    return
            done, goal = goal, 2 * goal

    return max([terms, *take_within(seconds, passes())], key=len)


def _comment(
    match: dict[str, Any], matches: list[dict[str, Any]], names: list[str], numerals: list[str]
) -> Draft:
    notes = [f"{match['id']} has these terms, so this is a comment for it: {match['name']}"]
    if match["offset"] is None:
        first = indexes_of(match, numerals)[2]
        notes.append(f"the indexes hold if its offset is {first}, which the dump does not say")
    if others := [each["id"] for each in matches if each is not match]:
        notes.append(f"it also matches {', '.join(others[:10])}")
    entry = _lines(match["id"], {"I": [""], "C": interpretation(match, names, numerals)})
    return Draft(entry, None, match["id"], (*notes, ATTRIBUTION))


def _data_lines(numerals: Sequence[str]) -> list[str]:
    """Three lines, broken after commas."""
    text, width = ", ".join(numerals), 69
    while len(lines := wrap(text, width, break_long_words=False)) > 3:
        width += 10
    return [line.replace(" ", "") for line in lines]


def _lines(a_number: str, fields: dict[str, list[str]]) -> str:
    return "".join(
        f"%{field} {a_number} {in_ascii(line)}".rstrip() + "\n"
        for field, lines in fields.items()
        for line in lines
    )
