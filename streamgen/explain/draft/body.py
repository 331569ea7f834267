"""The parts of a new entry in which a triangle differs from a plain sequence."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from store.tables.records import Record
from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.errors import InputError
from streamgen.explain.draft import bivariate, triangles
from streamgen.explain.draft.examples import example_in_row, example_of
from streamgen.explain.draft.formulas import known_of
from streamgen.explain.draft.naming import conventions_of, equinumerous, meanings_of, name_on
from streamgen.explain.draft.program import checked_program, checked_row_program
from streamgen.explain.draft.zeros import at_sizes, comment_on
from streamgen.explain.laws import laws_of
from streamgen.logic.numerals import to_decimal
from streamgen.logic.syntax import Sentence
from streamgen.models import Models
from streamgen.names.amounts import Size
from streamgen.oeis.layouts import usual_layout
from streamgen.rows import Row
from streamgen.seam.countable import Countable
from streamgen.triangles.derived import Triangle

_NOT_RUN = "the program follows from a proved formula, but was not run; run it in gp"


class Body(NamedTuple):
    numerals: list[str]
    """From the offset on."""
    offset: int
    fields: dict[str, list[str]]
    keywords: list[str]
    notes: list[str]


def of_sequence(
    own: Countable,
    mined: Record | None,
    counted: Sequence[int],
    size: Size,
    is_from_one: bool,
    seconds: float | None,
) -> Body:
    """Draft what was `counted` from size 1, at the sizes that have objects."""
    zero, from_one = at_sizes(counted, size, own.a0)
    offset = int(is_from_one or zero is None)
    terms, half = from_one if offset else [int(zero), *from_one], seconds and seconds / 2
    laws = laws_of(own, half, counted, may_guess=size == Size())
    known = known_of(own, size, laws, terms, offset, half)
    program, notes = known.program(), _notes_on(size)
    if program:
        notes.append(_NOT_RUN)
    elif (sentence := _as_named(own)) and (plain := checked_program(sentence, terms, offset, size)):
        program = _python(own, plain[0])
        notes.append(f"the program gave the terms up to a({plain[1]})")
    else:
        notes.append("it has no program; editors like to see one")
    keywords = ["easy"] * known.is_proved
    if (fit := known.fit) and known.is_fit_proved and not fit.order:
        # It is proved that a(n) = 0 from the recurrence's start on.
        is_full = len(terms) + offset >= fit.start
        terms, keywords = terms[: fit.start - offset], ["fini", *["full"] * is_full, *keywords]
    fields = {
        "N": [name_on(own, size, from_one)],
        "C": [
            *conventions_of(own),
            *comment_on(own.name, size, counted, laws),
            *equinumerous(mined, size, offset),
        ],
        "H": known.signature(),
        "F": known.lines(),
        "e": example_of(own, size, from_one, half),
        "o": program,
    }
    return Body(list(map(to_decimal, terms)), offset, fields, keywords, notes)


def of_triangle(
    own: Triangle, mined: Record | None, counted: Sequence[Row], size: Size, seconds: float | None
) -> Body:
    """Draft the rows that were `counted` from size 1, at the sizes that have objects."""
    zero, rows = at_sizes(counted, size, own.row_zero)
    layout, notes = usual_layout(rows, zero), _notes_on(size)
    keyword, program, half = layout.keyword(rows, zero), list[str](), seconds and seconds / 2
    sentence = None if own.family_name else own.counted.sentence
    row_zero = () if layout.first_row else zero
    function = _function_of(own, size, row_zero, half)
    if function:
        program = bivariate.program_for(function, layout)
        notes.append(_NOT_RUN)
    elif sentence and (
        ran := checked_row_program(sentence, own.statistic.what, rows, layout, size)
    ):
        program = _python(own.counted, ran[0])
        notes.append(f"the program gave the rows up to n = {ran[1]}")
    notes.append(
        f"the range of k in the name holds up to n = {len(rows)}, and is not proved beyond"
    )
    notes += triangles.notes_on_columns(rows)
    first = triangles.first_rows(rows, zero, layout)
    last_shown = layout.first_row + sum(line.endswith(";") for line in first) - 1
    sums = list(map(sum, counted))
    laws = None if size == Size() else laws_of(own.counted, half, sums, may_guess=False)
    fields = {
        "N": [triangles.name_of(name_on(own, size, rows), layout, keyword)],
        "C": [
            *conventions_of(own),
            *triangles.comments_on(layout),
            *comment_on(own.counted.name, size, sums, laws),
            *equinumerous(mined, size, layout.first_row),
        ],
        "F": [f"G.f.: Sum_{{n,k}} T(n,k)*x^n*y^k = {function}."] * bool(function),
        "e": [*first, *example_in_row(own, size, rows[:last_shown], half)],
        "o": program,
    }
    numerals = list(map(to_decimal, layout.flat(rows, zero)))
    return Body(numerals, layout.first_row, fields, [keyword, *["easy"] * bool(function)], notes)


def _function_of(own: Triangle, size: Size, row_zero: Row, seconds: float | None) -> str | None:
    """Every kth row obeys a recurrence of no higher order."""
    with suppress(TimeLimitReached, InputError), time_limit(seconds):
        if 0 < (bound := own.recurrence_bound) <= bivariate.MOST_BOUND:
            _, rows = at_sizes(list(own.by_size(size.at(2 * bound + 1))), size, None)
            return bivariate.function_of([tuple(map(int, row)) for row in rows], row_zero, bound)
    return None


def _notes_on(size: Size) -> list[str]:
    return [f"it counts on {size} for n, so as to leave out the regular zeros"] * (size != Size())


def _as_named(own: Countable) -> Sentence | None:
    """A mined relation may be named with a predicate negated, and its program must be so too."""
    return own.drawn if isinstance(own, Models) else own.sentence


def _python(own: Countable, source: str) -> list[str]:
    return [
        "(Python)",
        *(f"# {each}." for each in meanings_of(own, source.replace("set_", ""))),
        *source.splitlines(),
    ]
