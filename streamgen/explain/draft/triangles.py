"""What a draft says of a triangle: its name with the range of k, its first rows, and their sums."""

from collections.abc import Iterator, Sequence

from store.tables.records import Record
from streamgen.explain.draft.program import checked_row_program
from streamgen.explain.draft.prose import equinumerous, meaning_of
from streamgen.explain.matches import look_up
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.layouts import Layout
from streamgen.oeis.reference import Reference
from streamgen.rows import Row
from streamgen.triangles.derived import Triangle

_EXAMPLE_ROWS, _EXAMPLE_WIDTH = 9, 76
_SUMS_SECONDS = 1.0


def name_of(triangle: Triangle, layout: Layout, keyword: str) -> str:
    last = layout.last_k
    columns = f"{layout.first_k} <= k <= {last}" if last else f"k >= {layout.first_k}"
    name = f"{triangle.name.removesuffix('.')}, n >= {layout.first_row}, {columns}."
    return name if keyword == "tabl" else f"Irregular t{name[1:]}"


def comments_on(triangle: Triangle, layout: Layout, record: Record | None) -> Iterator[str]:
    if not layout.last_k:
        yield "Each row ends with its last nonzero term. A row that has none is written as one 0."
    yield f"The sum of row n is the number of {triangle.base.reading.objects}."
    yield from (f"That is t{each[1:]}" for each in meaning_of(triangle.counted))
    yield from equinumerous(record)


def first_rows(triangle: Triangle, rows: Sequence[Row], layout: Layout) -> list[str]:
    """Set out the rows that fit a line, in columns, as the OEIS's examples do."""
    written = [list(map(to_decimal, row)) for row in layout.rows(rows, triangle.row_zero)]
    lines: list[str] = []
    for count in range(min(len(written), _EXAMPLE_ROWS), 0, -1):
        shown = written[:count]
        widths = [max(len(row[k]) for row in shown if row[k:]) for k in range(max(map(len, shown)))]
        lines = [f"  {', '.join(map(str.rjust, row, widths))};" for row in shown]
        if max(map(len, lines)) <= _EXAMPLE_WIDTH:
            break
    return [f"Triangle begins, at row n = {layout.first_row}:", *lines, "  ..."]


def program_for(triangle: Triangle, rows: Sequence[Row], layout: Layout) -> tuple[str, int] | None:
    """Return a program and the last n that it gave, if k is the size of a sentence's predicate."""
    if triangle.family_name or not (sentence := triangle.base.sentence):
        return None
    return checked_row_program(sentence, triangle.statistic.what, rows, layout)


def row_sums_in(reference: Reference, triangle: Triangle, rows: Sequence[Row]) -> list[str]:
    """Name the entry of the row sums, if there is one."""
    if not reference.has_index:
        return []
    sums = list(map(sum, rows))
    found = look_up(reference, triangle.counted, sums, _SUMS_SECONDS, seeks_transforms=False)
    for match in found.answer["matches"]:
        if not match["dead"] and match["kind"] == "exact":
            entry = match["id"]
            if match["relation"] == f"a(n) = {entry}(n)":
                return [f"{entry} (row sums)"]
            return [f"{entry} ({'nonzero ' * (match['step'] > 1)}row sums, up to the offset)"]
    return []
