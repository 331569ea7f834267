"""Groups operands by the precedence of their connectives, and by words such as `either … or`."""

from functools import reduce
from itertools import pairwise

from streamgen.logic.read import advice
from streamgen.logic.read.items import (
    NOTHING,
    Binder,
    Connective,
    Correlative,
    Group,
    IfThen,
    Item,
    Negation,
    op_of,
)
from streamgen.logic.read.source import Notes
from streamgen.logic.read.spellings import Op
from streamgen.logic.syntax import And, Formula, Iff, Implies, Not, Or, connect, free_variables

_PARTNERS = {"both": {Op.AND}, "either": {Op.OR, Op.XOR}, "neither": {Op.NOR}}


def conjoin(parts: list[Formula]) -> Formula:
    return connect(And, (part for part in parts if part != NOTHING))


def join(notes: Notes, operands: list[Formula], connectives: list[Connective]) -> Formula:
    if not connectives:
        return operands[0]
    loosest = min(connective.op.precedence for connective in connectives)
    cuts = [i + 1 for i, each in enumerate(connectives) if each.op.precedence == loosest]
    spans = list(pairwise([0, *cuts, len(operands)]))
    parts = [join(notes, operands[a:b], connectives[a : b - 1]) for a, b in spans]
    first, *others = (connectives[cut - 1] for cut in cuts)
    inner = [{each.op for each in connectives[a : b - 1]} for a, b in spans]
    _check_grouping(notes, first, others, inner)
    # In `A(x), B(x) -> C(x)` the comma may be meant to bind tighter than the arrow.
    is_rule = any(Op.IMPLIES in ops for ops in inner[1:]) and not {Op.IMPLIES, Op.IFF} & inner[0]
    is_comma = first.op == Op.COMMA and notes.source.text[first.at] == ","
    if is_comma and is_rule and free_variables(parts[0]):
        notes.warn(first.at, advice.LOOSE_COMMA)
    match first.op:
        case Op.COMMA | Op.AND:
            return conjoin(parts)
        case Op.OR:
            return Or(tuple(parts))
        case Op.NOR:
            return Not(Or(tuple(parts)))
        case Op.NAND:
            return Not(And(tuple(parts)))
        case Op.XOR:
            return reduce(lambda left, right: Not(Iff(left, right)), parts)
        case Op.IF:
            return Implies(parts[1], parts[0])
        case Op.UNLESS:
            return Implies(Not(parts[1]), parts[0])
    arrow = Iff if first.op == Op.IFF else Implies
    if not notes.is_wfomc:
        return reduce(lambda right, left: arrow(left, right), reversed(parts))
    formula = _group_as_wfomc(arrow, parts, [b - a for a, b in spans])
    if arrow is Implies and formula != reduce(arrow, parts):
        notes.warn(first.at, advice.ARROWS_OF_WFOMC)
    return formula


def _group_as_wfomc(arrow: type[Implies | Iff], parts: list[Formula], sizes: list[int]) -> Formula:
    """Group a chain of arrows as WFOMC does. `sizes` counts the operands of each part.

    WFOMC's grammar is ambiguous. Its parser is seen to cut at the last arrow that an odd number of
    operands follow, or else at the first. So A -> B -> C groups left, and A -> B -> C & D right.
    """
    if len(parts) == 1:
        return parts[0]
    cut = max((i for i in range(1, len(parts)) if sum(sizes[i:]) % 2), default=1)
    left = _group_as_wfomc(arrow, parts[:cut], sizes[:cut])
    return arrow(left, _group_as_wfomc(arrow, parts[cut:], sizes[cut:]))


def _check_grouping(
    notes: Notes, first: Connective, others: list[Connective], inner: list[set[Op]]
) -> None:
    """Refuse a chain that books group in different ways, and warn of one that misleads."""
    op = first.op
    for other in others:
        if other.op != op or op in (Op.IF, Op.UNLESS, Op.NAND):
            reason = f"add brackets to say how '{op.symbol}' and '{other.op.symbol}' group"
            raise notes.source.malformed(other.at, reason)
    if op == Op.NAND and any(inner):
        raise notes.source.malformed(first.at, "add brackets to say how 'nand' and '&' group")
    if not others or notes.is_wfomc:
        return
    if op in advice.CHAINS:
        notes.warn(others[0].at, advice.CHAINS[op])
    elif op == Op.IMPLIES and any(Op.AND in ops for ops in inner[1:-1]):
        notes.warn(others[0].at, advice.TWO_RULES)
    elif op == Op.IMPLIES and advice.has_wfomc_quantifiers(notes.source.text):
        notes.warn(others[0].at, advice.ARROWS_TO_THE_RIGHT)


def bracket_correlatives(notes: Notes, items: list[Item]) -> list[Item]:
    """Turn each `both … and` and its like into a group. Inner ones go first, from the right."""
    items = list(items)
    for start in reversed(range(len(items))):
        if isinstance(opener := items[start], Correlative):
            del items[start]
            if end := _end_of(notes, opener, items, start):
                items[start:end] = [Group(items[start:end], opener.at)]
    return items


def _end_of(notes: Notes, opener: Correlative, items: list[Item], start: int) -> int | None:
    """Find where the group ends, or None if it needs no brackets, as in `both (A & B)`."""
    ops = [op_of(item) for item in items]
    stop = next((i for i in range(start, len(items)) if ops[i] == Op.COMMA), len(items))
    if opener.word == "that":
        # A quantifier or an `if` has a reach of its own.
        if isinstance(items[start], Binder | IfThen) or not any(ops[start:stop]):
            return None
        reading = "'it is not the case that' is read as covering all up to a comma or the end"
        notes.warn(opener.at, f"{reading}; write 'not' for the first operand alone")
        return stop
    partners = _PARTNERS[opener.word]
    end = next((i for i in range(start, stop) if ops[i] in partners), None)
    if end is None:
        if opener.word == "neither" or not isinstance(items[start], Group):
            partner = {"both": "and", "either": "or", "neither": "nor"}[opener.word]
            raise notes.source.malformed(opener.at, f"this {opener.word} has no {partner}")
        return None
    # In `either A and B or C and D`, the second side is as long as the first.
    goes_on = set() if opener.word == "both" else {*partners, *filter(None, ops[start:end])}
    while True:
        end += 1
        while isinstance(items[end], Negation):
            end += 1
        if isinstance(items[end], Binder | IfThen):
            return stop
        end += 1
        if end >= stop or ops[end] not in goes_on:
            break
    if opener.word == "either" and end < stop and ops[end] == Op.AND:
        reading = "'either A or B and C' is read as (A | B) & C"
        notes.warn(opener.at, f"{reading}; for A | (B & C) write the brackets")
    return end
