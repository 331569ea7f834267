"""Joins operands by the precedence of the connectives between them."""

from functools import reduce
from itertools import pairwise

from streamgen.logic.read import advice
from streamgen.logic.read.items import NOTHING, Connective
from streamgen.logic.read.scanner import Notes
from streamgen.logic.read.spellings import PRECEDENCE, Link
from streamgen.logic.syntax import And, Formula, Iff, Implies, Not, Or, free_variables

_LEVELS = {link: level for level, links in enumerate(PRECEDENCE) for link in links}


def level_of(link: Link) -> int:
    """Lower is looser."""
    return _LEVELS.get(link, 0)


def conjoin(parts: list[Formula]) -> Formula:
    parts = [part for part in parts if part != NOTHING]
    return parts[0] if len(parts) == 1 else And(tuple(parts))


def join(notes: Notes, operands: list[Formula], connectives: list[Connective]) -> Formula:
    if not connectives:
        return operands[0]
    loosest = min(level_of(connective.link) for connective in connectives)
    cuts = [i + 1 for i, each in enumerate(connectives) if level_of(each.link) == loosest]
    spans = list(pairwise([0, *cuts, len(operands)]))
    parts = [join(notes, operands[a:b], connectives[a : b - 1]) for a, b in spans]
    first, *others = (connectives[cut - 1] for cut in cuts)
    inner = [{each.link for each in connectives[a : b - 1]} for a, b in spans]
    _check_grouping(notes, first, others, inner)
    match first.link:
        case Link.COMMA:
            _check_list(notes, first, parts, inner)
            return conjoin(parts)
        case Link.AND:
            return conjoin(parts)
        case Link.OR:
            return Or(tuple(parts))
        case Link.NOR:
            return Not(Or(tuple(parts)))
        case Link.NAND:
            return Not(And(tuple(parts)))
        case Link.XOR:
            return reduce(lambda left, right: Not(Iff(left, right)), parts)
        case Link.IF:
            return Implies(parts[1], parts[0])
        case Link.UNLESS:
            return Implies(Not(parts[1]), parts[0])
    arrow = Iff if first.link == Link.IFF else Implies
    if not notes.is_wfomc:
        return reduce(lambda right, left: arrow(left, right), reversed(parts))
    formula = _group_as_wfomc(arrow, parts, [b - a for a, b in spans])
    if arrow is Implies and formula != reduce(arrow, parts):
        notes.doubt(first.at, advice.ARROWS_OF_WFOMC)
    return formula


def _group_as_wfomc(arrow: type[Implies | Iff], parts: list[Formula], sizes: list[int]) -> Formula:
    """Group a chain of arrows, whose parts have so many operands each.

    WFOMC's grammar is ambiguous. Its parser is seen to cut at the last arrow that an odd number of
    operands follow, or else at the first. So A -> B -> C groups left, and A -> B -> C & D right.
    """
    if len(parts) == 1:
        return parts[0]
    cut = max((i for i in range(1, len(parts)) if sum(sizes[i:]) % 2), default=1)
    left = _group_as_wfomc(arrow, parts[:cut], sizes[:cut])
    return arrow(left, _group_as_wfomc(arrow, parts[cut:], sizes[cut:]))


def _check_grouping(
    notes: Notes, first: Connective, others: list[Connective], inner: list[set[Link]]
) -> None:
    """Refuse a chain that books group in different ways, and warn of one that misleads."""
    link = first.link
    for other in others:
        if other.link != link or link in (Link.IF, Link.UNLESS, Link.NAND):
            reason = f"add brackets to say how '{link.value}' and '{other.link.value}' group"
            raise notes.source.malformed(other.at, reason)
    if link == Link.NAND and any(inner):
        raise notes.source.malformed(first.at, "add brackets to say how 'nand' and '&' group")
    if not others or notes.is_wfomc:
        return
    if link in advice.CHAINS:
        notes.doubt(others[0].at, advice.CHAINS[link])
    elif link == Link.IMPLIES and any(Link.AND in links for links in inner[1:-1]):
        notes.doubt(others[0].at, advice.TWO_RULES)
    elif link == Link.IMPLIES and advice.has_wfomc_quantifiers(notes.source.text):
        notes.doubt(others[0].at, advice.ARROWS_TO_THE_RIGHT)


def _check_list(
    notes: Notes, comma: Connective, parts: list[Formula], inner: list[set[Link]]
) -> None:
    """In `A(x), B(x) -> C(x)` the comma may be meant to bind tighter than the arrow."""
    is_rule = bool(inner[1:]) and any(Link.IMPLIES in links for links in inner[1:])
    is_premise = Link.IMPLIES not in inner[0] and Link.IFF not in inner[0]
    is_typed = notes.source.text[comma.at] == ","
    if is_rule and is_premise and is_typed and free_variables(parts[0]):
        notes.doubt(comma.at, advice.LOOSE_COMMA)
