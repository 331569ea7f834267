"""The brackets that words stand for: `both … and`, `either … or`, `neither … nor` and `that`."""

from streamgen.logic.read.items import Binder, Group, Item, Negation, Pairing, Supposition, link_of
from streamgen.logic.read.scanner import Notes
from streamgen.logic.read.spellings import Link

_PARTNERS = {"both": {Link.AND}, "either": {Link.OR, Link.XOR}, "neither": {Link.NOR}}


def bracket_pairings(notes: Notes, items: list[Item]) -> list[Item]:
    """Work from the right, so that an inner pairing is one operand of the outer."""
    items = list(items)
    for start in reversed(range(len(items))):
        if isinstance(pairing := items[start], Pairing):
            del items[start]
            if end := _end_of(notes, pairing, items, start):
                items[start:end] = [Group(items[start:end], pairing.at)]
    return items


def _end_of(notes: Notes, pairing: Pairing, items: list[Item], start: int) -> int | None:
    """None if the word needs no brackets, as in `both (A & B)`."""
    links = [link_of(item) for item in items]
    stop = next((i for i in range(start, len(items)) if links[i] == Link.COMMA), len(items))
    if pairing.word == "that":
        # A quantifier or an `if` has a reach of its own.
        if isinstance(items[start], Binder | Supposition) or not any(links[start:stop]):
            return None
        reading = "'it is not the case that' is read as covering all up to a comma or the end"
        notes.doubt(pairing.at, f"{reading}; write 'not' for the first operand alone")
        return stop
    partners = _PARTNERS[pairing.word]
    end = next((i for i in range(start, stop) if links[i] in partners), None)
    if end is None:
        if pairing.word == "neither" or not isinstance(items[start], Group):
            partner = {"both": "and", "either": "or", "neither": "nor"}[pairing.word]
            raise notes.source.malformed(pairing.at, f"this {pairing.word} has no {partner}")
        return None
    # In `either A and B or C and D`, the second side is as long as the first.
    goes_on = set() if pairing.word == "both" else {*partners, *filter(None, links[start:end])}
    while True:
        end += 1
        while isinstance(items[end], Negation):
            end += 1
        if isinstance(items[end], Binder | Supposition):
            return stop
        end += 1
        if end >= stop or links[end] not in goes_on:
            break
    if pairing.word == "either" and end < stop and links[end] == Link.AND:
        reading = "'either A or B and C' is read as (A | B) & C"
        notes.doubt(pairing.at, f"{reading}; for A | (B & C) write the brackets")
    return end
