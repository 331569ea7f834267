"""What a draft says of existing entries: a comment for one, and notes on the lookup."""

from store.queries.public import other_families, public_record
from store.tables.records import Record
from streamgen.explain.draft.naming import quantity_in
from streamgen.oeis.layouts import Layout
from streamgen.oeis.matching import WHOLE, Match
from streamgen.oeis.presenting import (
    Answer,
    compared_with,
    first_agreeing,
    last_compared,
    ordinal,
    our_index,
    their_index,
    view_of,
    written_as,
)
from streamgen.seam.definition import Definition
from streamgen.triangles.derived import Triangle


def comments_for(match: Match, name: str, record: Record | None, numerals: list[str]) -> list[str]:
    """Write a comment for each definition that agrees with the entry up to its threshold."""
    reached = last_compared(match, numerals)
    comments = [_comment(match, name, numerals, reached)]
    for other in other_families(public_record(record)) if record else ():
        assert record
        agreement, definition = other["agreement"], record.decode(record.codes[other["family"]])
        shared = reached if agreement["proved"] else min(reached, agreement["terms"])
        if (
            "unchecked" not in agreement
            and definition.threshold <= shared
            and not _differs_at_zero(match, definition, record.definition)
        ):
            comments.append(_comment(match, other["name"], numerals, shared))
    return comments


def notes_on(answer: Answer) -> list[str]:
    """List what the author of a new entry must know of the lookup."""
    doubts = [f"unchecked: {each['relation']}" for each in answer.get("unchecked", ())]
    if "source" not in answer:
        return ["it was not looked up, as there is no index of the OEIS; search oeis.org first"]
    if answer["status"] == "pending":
        cause = "too few terms were counted to compare it with the OEIS"
        return [f"{cause}; raise the time limit, or search oeis.org first", *doubts]
    if dead := [each["id"] for each in answer["matches"]]:
        return [f"it matches only dead entries, which may point to a live one: {', '.join(dead)}"]
    notes = [f"it matches none of {compared_with(answer)}; search oeis.org too", *doubts]
    if "transforms" not in answer:
        notes.append("too few terms were counted to tell whether it is a transform of an entry")
    for each in answer.get("transforms", ()):
        evidence = f"{each['terms_compared']} terms compared"
        notes.append(f"an editor may call it a mere variation: {each['relation']} ({evidence})")
    return notes


def _comment(match: Match, name: str, numerals: list[str], reached: int) -> str:
    """Write the comment for a definition whose terms agree up to our n = `reached`."""
    if "layout" in match:
        return _comment_on_rows(match, name, reached)
    view, place = view_of(match, numerals), first_agreeing(match)
    checked = len(view.of(range(reached))) - place
    objects, evidence = quantity_in(name), f"(checked for {checked} terms)"
    if match["offset"] is None:
        start = f"from the {ordinal(place + match['shift'])} term on"
        sizes = ", ".join(str(view.size_at(place + i)) for i in range(3))
        return f"It appears that, {start}, this is {objects}, for n = {sizes}, ... {evidence}."
    theirs = f"a({their_index(match)})"
    claim = f"{theirs} is" if view == WHOLE else f"{theirs} = b({our_index(view)}), where b(n) is"
    return f"It appears that, for n >= {place + 1}, {claim} {objects} {evidence}."


def _comment_on_rows(match: Match, name: str, reached: int) -> str:
    """The entry has a T(n,k) of its own, so ours is called b(n,k)."""
    shift, offset = match["shift"], match["offset"]
    start = f"the {ordinal(shift)} term" if offset is None else f"a({offset + shift})"
    listed = written_as(Layout(**match["layout"])).replace("T(n,k)", "b(n,k) read by rows,")
    return (
        f"It appears that, from {start} on, this is {listed}, "
        f"where b(n,k) is {quantity_in(name)} (checked for n <= {reached})."
    )


def _differs_at_zero(match: Match, other: Definition, own: Definition) -> bool:
    """Tell whether the entry has row 0 of a triangle, and another definition has not that row."""
    if not (isinstance(other, Triangle) and isinstance(own, Triangle)):
        return False
    return not match["layout"]["first_row"] and other.row_zero != own.row_zero
