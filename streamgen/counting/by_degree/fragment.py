"""Recognising a sentence whose inner quantifiers all count the same degree.

One is `acyclic(B) & (E=0 mod 2 x E<=2 y B(x, y))`. Of a function, the degree is the number of
preimages, and a sentence may also compare an element with its image.
"""

from math import prod
from typing import Literal, NamedTuple, TypeAlias

from streamgen.counting.local.outermost import ConjunctReader, Counter, OutsideError
from streamgen.logic.syntax import (
    COMPARE,
    NONE,
    SOME,
    And,
    Atom,
    Axiom,
    Count,
    Equal,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Order,
    Quantified,
    Residue,
    Sentence,
    Step,
    Truth,
    arities,
    conjuncts,
    evaluate,
    is_ordered,
    map_children,
)

Shape: TypeAlias = Literal["digraph", "acyclic", "graph", "tournament", "function"]
DOWN, LOOP, UP_BY_ONE, UP = -1, 0, 1, 2
"""How far an arc leads: any way down, nowhere, one up, or further up."""
HAS_LOOP = Atom("loop()", ())

_MOST_COLOURS, _MOST_TALLIES, _MOST_DEGREES = 3, 16, 64
_ONE_WAY = (False, False), (True, False), (False, True)
_PAIRS: dict[Shape, tuple[tuple[bool, bool], ...]] = {
    "digraph": (*_ONE_WAY, (True, True)),
    "function": (*_ONE_WAY, (True, True)),
    "acyclic": _ONE_WAY,
    "graph": ((False, False), (True, True)),
    "tournament": _ONE_WAY[1:],
}
"""Whether there is an arc from x to another element y, and whether there is one back."""
_SHAPES: dict[str, Shape] = {shape: shape for shape in _PAIRS} | {"permutation": "function"}


class Inner(NamedTuple):
    """An inner quantifier. Its witnesses are the element itself, its image, and its degree."""

    wanted: Count | Residue
    itself: tuple[bool, ...]
    """Whether the element is its own witness, without a loop and with one."""
    images: frozenset[int] = frozenset()
    """The offsets at which a function's image is a witness."""
    has_degree: bool = True


class DegreeForm(NamedTuple):
    """A test's atoms have no arguments: a colour, `HAS_LOOP`, or an inner quantifier's number."""

    shape: Shape
    is_connected: bool
    colours: tuple[str, ...]
    inner: tuple[Inner, ...]
    required: tuple[Formula, ...]
    """The tests that every element passes."""
    outer: tuple[Counter, ...]

    @property
    def degrees(self) -> list[Counter]:
        return [Counter(each.wanted, Truth(True)) for each in self.inner if each.has_degree]


def degree_form(sentence: Sentence) -> DegreeForm | None:
    """Read such a sentence. Give None for any other, or if its counters have too many values."""
    if sentence.is_unlabelled or sentence.is_any_order or sentence.weights or sentence.evidence:
        return None
    known, parts = arities(sentence.formula), conjuncts(sentence.formula)
    colours = tuple(name for name in known if known[name] == 1)
    if len(colours) > _MOST_COLOURS or sorted(known.values()) != [1] * len(colours) + [2]:
        return None
    axioms = {part.name for part in parts if isinstance(part, Axiom)}
    name, *others = axioms - {"connected"} or ["digraph"]
    if others or not (shape := _SHAPES.get(name)):
        return None
    is_connected = "connected" in axioms
    # Without an order a function is local, and with one its components are not independent.
    if (shape == "function") != is_ordered(sentence.formula):
        return None
    if is_connected and shape in ("function", "tournament"):
        return None
    reader = _Reader(shape, is_connected)
    try:
        for part in parts:
            reader.read(part)
    except OutsideError:
        return None
    found = tuple(reader.inner), tuple(reader.required), tuple(reader.outer)
    form = DegreeForm(shape, is_connected, colours, *found)
    is_small = prod(each.size for each in form.outer) <= _MOST_TALLIES
    return form if is_small and prod(each.size for each in form.degrees) <= _MOST_DEGREES else None


class _Reader(ConjunctReader):
    def __init__(self, shape: Shape, is_connected: bool) -> None:
        super().__init__()
        self.inner: list[Inner] = []
        self._shape, self._pairs = shape, _PAIRS[shape]
        self._out, self._back = zip(*self._pairs, strict=True)
        self._degrees = {self._back} if shape == "function" else {self._out, self._back}
        """The pairs that the degree may yet count. Reversing the arcs changes no number."""
        if shape == "graph" and not is_connected:
            self._degrees.add((True, False))  # Nor does taking the complement.

    def has_one_preimage(self) -> Formula:
        return self._numbered(Inner(Count("=", 1), (False, True)))

    def test(self, formula: Formula, x: str) -> Formula:
        match formula:
            case Atom(name, arguments):
                return Atom(name, ()) if len(arguments) == 1 else HAS_LOOP
            case Quantified("V", y, body) if y != x:
                return self._numbered(self._inner(NONE, Not(body), x, y))
            case Quantified(quantifier, y, body) if y != x:
                wanted = SOME if isinstance(quantifier, str) else quantifier
                return self._numbered(self._inner(wanted, body, x, y))
            case Truth() | Not() | And() | Or() | Implies() | Iff():
                return map_children(formula, lambda part: self.test(part, x))
        raise OutsideError

    def _inner(self, wanted: Count | Residue, body: Formula, x: str, y: str) -> Inner:
        itself = tuple(_holds(body, x, y, (loop, loop), LOOP) for loop in (False, True))
        offsets = (DOWN, UP_BY_ONE, UP) if self._shape == "function" else (UP,)
        witnesses = {
            offset: tuple(_holds(body, x, y, pair, offset) for pair in self._pairs)
            for offset in offsets
        }
        kinds = set(witnesses.values())
        if len(kinds) == 1 and kinds <= self._degrees:
            self._degrees = kinds
            return Inner(wanted, itself)
        images = frozenset(offset for offset in offsets if any(witnesses[offset]))
        if images and (self._shape != "function" or {witnesses[k] for k in images} != {self._out}):
            raise OutsideError
        return Inner(wanted, itself, images, has_degree=False)

    def _numbered(self, inner: Inner) -> Atom:
        if inner not in self.inner:
            self.inner.append(inner)
        return Atom(f"{self.inner.index(inner)}()", ())


def _holds(body: Formula, x: str, y: str, arcs: tuple[bool, bool], offset: int) -> bool:
    """Evaluate a formula for y = x + offset, with these arcs from x to y and back."""
    at = {x: 0, y: offset}

    def value_of(part: Formula) -> bool:
        match part:
            case Atom(_, (tail, head)) if tail != head:
                return arcs[tail == y]
            case Equal(left, right):
                return at[left] == at[right]
            case Order(left, comparison, right):
                return COMPARE[comparison](at[left], at[right])
            case Step(left, right, 1, False) if (left, right) == (y, x):
                return offset == UP_BY_ONE
        raise OutsideError

    return bool(evaluate(body, value_of))
