"""A plain sequence's b-file, with our indexes or laid out as an entry is."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from store.dump_index import open_reference
from store.engine.database import Store
from streamgen.explain.bfile.lines import (
    Source,
    Written,
    match_to_follow,
    not_at_hand,
    numbered,
    offset_to_follow,
)
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.matching import WHOLE, Match, View
from streamgen.oeis.presenting import first_agreeing, linear, view_of

_NAME = re.compile("Number of |Total number of |Sum of the ")


class Layout(NamedTuple):
    """A b-file's lines: the entry's own `lead`, then a view of our terms less `skipped` of them."""

    offset: int = 1
    view: View = WHOLE
    skipped: int = 0
    lead: tuple[str, ...] = ()
    entry: str | None = None


def layout_for(
    store: Store,
    source: Source,
    a_number: str | None,
    offset: int | None,
    follow_entry: bool,
) -> Layout:
    """Lay out our terms from `offset`, or with `follow_entry` as a matched entry has them.

    Raises:
        InputError: There is no match, its entry is not at hand, or its offset is unknown.
    """
    if not follow_entry:
        return Layout(1 if offset is None else offset)
    match, numerals = match_to_follow(source, a_number), list(map(to_decimal, source.terms))
    view, skipped = view_of(match, numerals), first_agreeing(match)
    borrowed = skipped + match["shift"]
    with open_reference(store.path, store) as reference:
        entry = reference.entry(int(match["id"][1:]))
    ours = view.of(numerals)[skipped:]
    if entry and any(a != b for a, b in zip(ours, entry.terms[borrowed:], strict=False)):
        entry = None
    if entry and entry.offset is not None:
        match = match | {"offset": entry.offset}
    layout = Layout(offset_to_follow(match, offset), view, skipped, (), match["id"])
    if not borrowed:
        return layout
    if entry is None:
        raise not_at_hand(match)
    return layout._replace(lead=entry.terms[:borrowed])


def doubt_about(match: Match, first: int) -> str | None:
    """Say why a b-file with this first index would be wrong for the entry, if it may be."""
    implied, entry = first - match["shift"], match["id"]
    if match["step"] > 1:
        doubt = f"{entry} leaves out the zeros, so these indexes are not its own"
    elif match["offset"] is None:
        doubt = f"these indexes are those of {entry} only if its offset is {implied}"
    elif match["offset"] != implied:
        doubt = f"these indexes are not those of {entry}, whose offset is {match['offset']}"
    else:
        return None
    return f"{doubt}; --follow-entry lays the terms out as the entry does"


def format_bfile(sentence: str, terms: Sequence[str], layout: Layout, max_digits: int) -> Written:
    """Write the terms, which start at n = 1. `max_digits` is 0 for no limit."""
    size = _domain_size(layout)
    title = f"The number of models on {size} elements of {sentence}"
    if _NAME.match(sentence):
        # A definition without logic has its name in place of a sentence.
        title = sentence if size == "n" else f"With {size} for n: {sentence}"
    ours = layout.view.of(terms)[layout.skipped :]
    return numbered([title], ours, layout.offset, max_digits, layout.entry, layout.lead)


def _domain_size(layout: Layout) -> str:
    """Write the number of elements in terms of a line's index n, such as `2n + 1`."""
    start, step = layout.view
    return linear(step, start + 1 + step * (layout.skipped - len(layout.lead) - layout.offset))
