"""The b-file format of the OEIS, with our indexes or laid out as an entry is."""

from collections.abc import Sequence
from typing import NamedTuple

from store.dump_index import open_reference
from store.engine.database import Store
from streamgen import schema
from streamgen.errors import InputError
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.matching import WHOLE, Match, View
from streamgen.oeis.presenting import first_agreeing, linear, named_match, view_of

MAX_DIGITS = 1000
"""The longest term that the OEIS wants in a b-file."""
MAX_OFFSET = 10**9


class Layout(NamedTuple):
    """A b-file's lines: the entry's own `lead`, then a view of our terms less `skipped` of them."""

    offset: int = 1
    view: View = WHOLE
    skipped: int = 0
    lead: tuple[str, ...] = ()
    entry: str | None = None


def layout_for(
    store: Store,
    record: schema.Record,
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
    match = named_match(record, a_number)
    if match is None:
        raise InputError(f"{record['id']} matches no entry of the OEIS, so it has none to follow")
    view, skipped = view_of(match, record["terms"]), first_agreeing(match)
    borrowed = skipped + match["shift"]
    with open_reference(store.path, store) as reference:
        entry = reference.entry(int(match["id"][1:]))
    ours = view.of(record["terms"])[skipped:]
    if entry and any(a != b for a, b in zip(ours, entry.terms[borrowed:], strict=False)):
        entry = None
    if entry and entry.offset is not None:
        match = match | {"offset": entry.offset}
    if (offset := with_offset(match, offset)["offset"]) is None:
        raise InputError(
            f"the OEIS dump lacks the offset of {match['id']}, the index of its first term; "
            f"give it as the offset, from https://oeis.org/{match['id']}"
        )
    layout = Layout(offset, view, skipped, (), match["id"])
    if not borrowed:
        return layout
    if entry is None:
        raise InputError(
            f"the first terms of {match['id']} are needed, and the OEIS index does not have the "
            "entry that was matched; run `streamgen serve` to index the dump and compare again"
        )
    return layout._replace(lead=entry.terms[:borrowed])


def with_offset(match: Match, offset: int | None) -> Match:
    """Return the match with the offset that a user gives for its entry.

    Raises:
        InputError: The entry is known to have another.
    """
    if offset is not None and match["offset"] not in (None, offset):
        raise InputError(f"the offset of {match['id']} is {match['offset']}, and not {offset}")
    return match if offset is None else match | {"offset": offset}


def format_bfile(
    sentence: str, terms: Sequence[str], layout: Layout, max_digits: int
) -> tuple[str, str | None]:
    """Return the file, and why it stops early, if it does. `max_digits` is 0 for no limit."""
    lines = [*layout.lead, *layout.view.of(terms)[layout.skipped :]]
    size = _domain_size(layout)
    comments = [f"The number of models on {size} elements of {sentence}"]
    if sentence.startswith("Number of "):
        # A definition without logic has its name in place of a sentence.
        comments = [sentence if size == "n" else f"With {size} for n: {sentence}"]
    if layout.entry:
        comments.append(f"Indexed as {layout.entry}. That the two agree is not proved.")
    if layout.lead:
        last = layout.offset + len(layout.lead) - 1
        comments += [f"The terms up to a({last}) are the entry's own.", ATTRIBUTION]
    stop = None
    for place, term in enumerate(lines):
        if max_digits and len(term) > max_digits:
            stop = (
                f"a({layout.offset + place}) has more than {max_digits:,} digits, "
                "so the b-file stops before it"
            )
            comments.append(f"{stop}.")
            del lines[place:]
            break
    numbered = (f"{n} {term}" for n, term in enumerate(lines, layout.offset))
    return "".join(f"{line}\n" for line in (*(f"# {c}" for c in comments), *numbered)), stop


def _domain_size(layout: Layout) -> str:
    """Write the number of elements in terms of a line's index n, such as `2n + 1`."""
    start, step = layout.view
    return linear(step, start + 1 + step * (layout.skipped - len(layout.lead) - layout.offset))
