"""Recognising a *local* sentence, whose every quantifier but the outermost ranges over neighbours.

One is `tree(B) & (V x E<=4 y B(x, y))`. Each quantifier becomes a counter with few values.
"""

from dataclasses import dataclass
from math import prod
from typing import Literal, TypeAlias

from streamgen.counting.local.outermost import ConjunctReader, Counter, OutsideError
from streamgen.logic.syntax import (
    NONE,
    SOME,
    And,
    Atom,
    Axiom,
    Count,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Quantified,
    Sentence,
    Truth,
    accepts,
    arities,
    conjuncts,
    map_children,
)

Shape: TypeAlias = Literal[
    "forest", "rooted forest", "function", "equivalence", "partial function", "paths and cycles"
]

LOOP = "loop()"
_MOST_COLOURS = 4
_MOST_INNER_VALUES = 2000
_MOST_OUTER_VALUES = 100
_MOST_INNER = 16
_NOBODY = Truth(False)
_SYMMETRIC = {"graph", "tree", "forest", "equivalence"}


@dataclass(frozen=True, slots=True)
class Local:
    shape: Shape
    is_connected: bool
    is_unlabelled: bool
    colours: tuple[str, ...]
    inner: tuple[Counter, ...]
    """The inner quantifiers, each after those within it."""
    required: tuple[Formula, ...]
    """The tests that every element passes."""
    outer: tuple[Counter, ...]
    """The other outer quantifiers."""
    marked: Formula
    """The test of the elements that a statistic counts."""

    @property
    def is_symmetric(self) -> bool:
        return self.shape in ("forest", "equivalence", "paths and cycles")


def local_form(
    sentence: Sentence, marked: Formula = _NOBODY, *, by_degrees: bool = False
) -> Local | None:
    """Read a local sentence. Give None for any other, or if its counters have too many values.

    A formula in x may say which elements are `marked`, and must be local too. With `by_degrees`,
    the shape may also follow from a bound on the degrees. Such a form is only for counting: how
    many terms a record keeps, and its generating function, go by the shapes that are stated.

    >>> from streamgen import parse
    >>> local_form(parse("V x E<=1 y B(y, x)"), by_degrees=True).shape
    'partial function'
    """
    known = arities(sentence.formula)
    colours = tuple(name for name in known if known[name] == 1)
    is_plain = not (sentence.weights or sentence.evidence or sentence.is_any_order)
    if not is_plain or sorted(known.values()) != [1] * len(colours) + [2]:
        return None
    parts = conjuncts(sentence.formula)
    axioms = {part.name for part in parts if isinstance(part, Axiom)}
    reader = _Reader(is_symmetric=not axioms.isdisjoint(_SYMMETRIC))
    try:
        for part in parts:
            reader.read(part)
        shape, mark = reader.shape(axioms), reader.test(marked, "x")
    except OutsideError:
        return None
    if not (shape := shape or (reader.shape_by_degrees(axioms) if by_degrees else None)):
        return None
    inner, outer = tuple(reader.inner), tuple(reader.outer)
    if (
        len(colours) > _MOST_COLOURS
        or len(inner) > _MOST_INNER
        or prod(counter.size for counter in inner if not counter.is_outward) > _MOST_INNER_VALUES
        or prod(counter.size for counter in outer) > _MOST_OUTER_VALUES
    ):
        return None
    is_connected = not axioms.isdisjoint({"connected", "tree"})
    required = tuple(reader.required)
    return Local(shape, is_connected, sentence.is_unlabelled, colours, inner, required, outer, mark)


class _Reader(ConjunctReader):
    def __init__(self, is_symmetric: bool) -> None:
        super().__init__()
        self.inner: list[Counter] = []
        self._is_symmetric = is_symmetric

    def has_one_preimage(self) -> Formula:
        return self._inner_atom(Counter(Count("=", 1), Truth(True)))

    def shape(self, axioms: set[str]) -> Shape | None:
        one_parent = Counter(Count("<=", 1), Truth(True), is_outward=True)
        named = axioms - {"connected"}
        if named - {"graph"} in ({"tree"}, {"forest"}):
            return "forest"
        if named in ({"function"}, {"permutation"}):
            return "function"
        if named == {"equivalence"}:
            return "equivalence"
        is_rooted = one_parent in self.inner and self._inner_atom(one_parent) in self.required
        return "rooted forest" if named == {"acyclic"} and is_rooted else None

    def shape_by_degrees(self, axioms: set[str]) -> Shape | None:
        """With at most one arc into each element, this turns all the arcs round."""
        named = axioms - {"connected"}
        if named == {"graph"}:
            return "paths and cycles" if self._has_at_most(2, is_outward=False) else None
        if not named <= {"acyclic"}:
            return None
        if not self._has_at_most(1, is_outward=True):
            if not self._has_at_most(1, is_outward=False):
                return None
            self.inner = [each._replace(is_outward=not each.is_outward) for each in self.inner]
        return "rooted forest" if named else "partial function"

    def _has_at_most(self, degree: int, is_outward: bool) -> bool:
        """Tell whether one requirement refuses every greater number of neighbours."""
        for counter in self.inner:
            if counter.test == Truth(True) and counter.is_outward == is_outward:
                greater = range(degree + 1, degree + 1 + counter.size)
                verdicts = {accepts(counter.wanted, k) for k in greater}
                atom = self._inner_atom(counter)
                if (
                    len(verdicts) == 1
                    and (Not(atom) if True in verdicts else atom) in self.required
                ):
                    return True
        return False

    def test(self, formula: Formula, variable: str) -> Formula:
        match formula:
            case Atom(name, arguments) if set(arguments) == {variable}:
                return Atom(name if len(arguments) == 1 else LOOP, ())
            case Quantified("V", other, Implies(arc, body)):
                return self.test(Quantified(NONE, other, And((arc, Not(body)))), variable)
            case Quantified(quantifier, other, body) if quantifier != "V" and other != variable:
                parts = conjuncts(body)
                ends = (variable, other), (other, variable)
                arcs = [part for part in parts if isinstance(part, Atom) and part.arguments in ends]
                if len(arcs) != 1:
                    raise OutsideError
                rest = tuple(self.test(part, other) for part in parts if part not in arcs)
                is_outward = arcs[0].arguments == ends[0] and not self._is_symmetric
                wanted = SOME if isinstance(quantifier, str) else quantifier
                test = And(rest) if rest else Truth(True)
                return self._inner_atom(Counter(wanted, test, is_outward))
            case Truth() | Not() | And() | Or() | Implies() | Iff():
                return map_children(formula, lambda part: self.test(part, variable))
        raise OutsideError

    def _inner_atom(self, counter: Counter) -> Atom:
        if counter not in self.inner:
            self.inner.append(counter)
        return Atom(str(self.inner.index(counter)), ())
