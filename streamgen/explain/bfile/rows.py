"""A triangle's b-file: its rows one after another, under consecutive indexes."""

from collections.abc import Sequence
from typing import NamedTuple

from store.dump_index import open_reference
from store.engine.database import Store
from streamgen.errors import InputError
from streamgen.explain.bfile.lines import (
    Source,
    Written,
    match_to_follow,
    not_at_hand,
    numbered,
    offset_to_follow,
)
from streamgen.explain.bfile.terms import doubt_about
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.layouts import Layout, usual_layout
from streamgen.oeis.presenting import written_as
from streamgen.rows import Row
from streamgen.triangles.derived import Triangle


class RowPlan(NamedTuple):
    layout: Layout | None = None
    """That of an entry, or None for the `usual_layout` of the rows."""
    shift: int = 0
    """The number of terms that the entry has before these rows."""
    offset: int | None = None
    """The first index, or None for the n of the first row."""
    lead: tuple[str, ...] = ()
    entry: str | None = None
    doubt: str | None = None


def row_layout_for(
    store: Store, source: Source, a_number: str | None, offset: int | None, follow_entry: bool
) -> RowPlan:
    """Take a matched entry's layout, and with `follow_entry` its own first terms as well.

    An entry that lacks some of our counts is taken only if it is asked for.
    """
    # It imports GMP, which the b-file of a plain sequence can do without.
    from streamgen.oeis.row_matching import RowComparison

    rows, triangle = source.terms, source.definition
    assert isinstance(triangle, Triangle)
    match = match_to_follow(source, a_number) if follow_entry else source.match(a_number)
    if match is None:
        return RowPlan(offset=offset)
    with open_reference(store.path, store) as reference:
        entry = reference.entry(int(match["id"][1:]))
    # Since it was matched, the record may have got a definition with another row 0.
    fresh = RowComparison(rows, triangle.row_zero, [entry]).matches() if entry else []
    match = match | fresh[0] if fresh else match
    layout, shift = Layout(**match["layout"]), match["shift"]
    fits = layout.fits(rows, triangle.row_zero)
    if follow_entry:
        if not fits or (shift and not fresh):
            raise not_at_hand(match)
        lead = entry.terms[:shift] if entry else ()
        return RowPlan(layout, shift, offset_to_follow(match, offset), lead, match["id"])
    if not fits or (not a_number and (match["dead"] or layout.omitted(rows))):
        return RowPlan(offset=offset)
    if offset is None:
        offset = layout.first_row if match["offset"] is None else match["offset"] + shift
    return RowPlan(layout, shift, offset, doubt=doubt_about(match, offset))


def write_rows(
    triangle: Triangle,
    rows: Sequence[Row],
    plan: RowPlan,
    max_digits: int,
    stored: Sequence[Row] = (),
) -> Written:
    """Write the rows, which start at n = 1. If more are `stored`, those tell the triangle's shape.

    Raises:
        InputError: The entry's layout has no room for a row that was counted since.
    """
    row_zero, known = triangle.row_zero, max(rows, stored, key=len)
    layout = plan.layout or usual_layout(known, row_zero)
    if not layout.fits(rows, row_zero):
        raise InputError(f"a later row goes past k = {layout.last_k}, where the entry's rows end")
    keyword = layout.keyword(known, row_zero, plan.shift)
    title = [triangle.name, f"It lists {written_as(layout)} (keyword {keyword})."]
    if not triangle.family_name:
        title.insert(1, f"The objects are the models of {triangle.base.text}")
    terms = list(map(to_decimal, layout.flat(rows, row_zero)))
    offset = layout.first_row if plan.offset is None else plan.offset
    return numbered(title, terms, offset, max_digits, plan.entry, plan.lead)
