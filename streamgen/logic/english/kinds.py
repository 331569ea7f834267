"""Proves from some conjuncts that a relation is of a familiar kind, such as a permutation.

A *pair* is the truth of B(x, x), B(y, y), B(x, y) and B(y, x) for two different elements.
"""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from streamgen.logic.syntax import Atom, Count, Equal, Formula, Quantified, evaluate

_PAIRS = list(product((False, True), repeat=4))


class Facts(NamedTuple):
    """What is known of a relation."""

    banned: frozenset[tuple[bool, ...]] = frozenset()
    """The pairs that cannot occur, and as (b,) each value that B(x, x) cannot have."""
    degrees: frozenset[str] = frozenset()
    """Such as "out <= 1" and "in >= 1", of every element."""

    def imply(self, other: "Facts") -> bool:
        return self.banned >= other.banned and self.degrees >= other.degrees


def together(facts: Iterable[Facts | None]) -> Facts:
    """Combine facts, and add what follows from them on a finite domain.

    >>> kind_of([together([_TOTAL, _INJECTIVE])])
    'permutation'
    """
    listed = [each for each in facts if each]
    banned = frozenset().union(*(each.banned for each in listed))
    banned |= {pair for pair in _PAIRS if pair[:1] in banned or pair[1:2] in banned}
    degrees = set().union(*(each.degrees for each in listed))
    if banned >= _SYMMETRIC.banned:
        degrees |= {f"{way} {each.partition(' ')[2]}" for each in degrees for way in ("in", "out")}
    # The degrees have one sum, so if these are at most 1 and those at least 1, all are 1.
    if degrees >= {"out <= 1", "in >= 1"} or degrees >= {"in <= 1", "out >= 1"}:
        degrees = set(_BIJECTIVE.degrees)
    return Facts(banned, frozenset(degrees))


_LOOPLESS = Facts(frozenset({(True,)}))
_SYMMETRIC = Facts(frozenset(pair for pair in _PAIRS if pair[2] != pair[3]))
_ONE_WAY = Facts(frozenset(pair for pair in _PAIRS if pair[2] and pair[3]))
_JOINED = Facts(frozenset(pair for pair in _PAIRS if not pair[2] and not pair[3]))
_PARTIAL = Facts(degrees=frozenset({"out <= 1"}))
_INJECTIVE = Facts(degrees=frozenset({"in <= 1"}))
_TOTAL = Facts(degrees=frozenset({"out >= 1"}))
_BIJECTIVE = Facts(degrees=frozenset({"out <= 1", "out >= 1", "in <= 1", "in >= 1"}))

KINDS = {
    "perfect matching": together((_SYMMETRIC, _LOOPLESS, _BIJECTIVE)),
    "involution": together((_SYMMETRIC, _BIJECTIVE)),
    "permutation": _BIJECTIVE,
    "function": together((_PARTIAL, _TOTAL)),
    "matching": together((_SYMMETRIC, _LOOPLESS, _PARTIAL)),
    "tournament": together((_LOOPLESS, _ONE_WAY, _JOINED)),
    "simple graph": together((_SYMMETRIC, _LOOPLESS)),
    "graph with loops allowed": _SYMMETRIC,
    "partial permutation": together((_PARTIAL, _INJECTIVE)),
    "partial function": _PARTIAL,
    "oriented graph": together((_LOOPLESS, _ONE_WAY)),
}
"""The kinds, with the most specific first."""
_DEGREES: dict[object, tuple[str, ...]] = {
    "E": (">= 1",),
    Count(">=", 1): (">= 1",),
    Count("<=", 1): ("<= 1",),
    Count("<", 2): ("<= 1",),
    Count("=", 1): (">= 1", "<= 1"),
}


def kind_of(facts: Iterable[Facts | None]) -> str | None:
    known = together(facts)
    return next((name for name, needed in KINDS.items() if known.imply(needed)), None)


def facts_of(conjunct: Formula, predicate: str) -> Facts | None:
    """Return all that a conjunct says of the relation, or None if `Facts` cannot hold it all."""
    match conjunct:
        case Quantified("V", x, Quantified(how, y, Atom(name, ends))) if how in _DEGREES:
            way = {(x, y): "out", (y, x): "in"}.get((ends[0], ends[-1])) if ends else None
            if way and name == predicate and x != y:
                return Facts(degrees=frozenset(f"{way} {bound}" for bound in _DEGREES[how]))
        case Quantified("V", x, Quantified("V", y, body)) if x != y:
            return _banned(body, predicate, x, y)
        case Quantified("V", x, body):
            return _banned(body, predicate, x, "")
    return None


def _banned(body: Formula, predicate: str, x: str, y: str) -> Facts | None:
    """Find the pairs of which a formula is false, unless it has other parts than B and =."""
    ends = (x, x), (y, y), (x, y), (y, x)
    atoms = [Atom(predicate, each) for each in ends] + [Equal(*each) for each in ends]

    def fails(pair: tuple[bool, ...], is_equal: bool = False) -> bool:
        values = zip(atoms, (*pair, True, True, is_equal, is_equal), strict=True)
        return not evaluate(body, dict[Formula, bool](values).__getitem__)

    try:
        loops = {(loop,) for loop in (False, True) if fails((loop,) * 4, is_equal=True)}
    except KeyError:
        return None
    pairs = set(filter(fails, _PAIRS))
    return Facts(frozenset(loops | pairs | {(yy, xx, yx, xy) for xx, yy, xy, yx in pairs}))
