"""Compiling a formula with an order and unary predicates alone to an automaton, as Büchi did.

A model is a word whose letters are cells. For a formula with free variables a letter has two more
bits, or *tracks*, and a variable stands for the first letter that is marked on its track. Each
connective is a product and each quantifier a projection, and each result is minimised. So the cost
follows what a part means, and not how it is written:

>>> from streamgen import parse
>>> def states(text):
...     return automaton_of(parse(text).formula, ("U",)).size
>>> states("V x ~((E y x = y + 1 & U(y)) & (E y y = x + 1 & U(y)))")
6
>>> states("V x V y y = x + 2 -> ~(U(x) & U(y))")
6
"""

from collections.abc import Hashable, Iterable
from functools import lru_cache, reduce
from typing import NamedTuple, TypeAlias

from streamgen.counting.compile.automata import (
    Automaton,
    both,
    constant,
    counted,
    explored,
    negated,
)
from streamgen.counting.compile.vocabulary import column
from streamgen.logic.syntax import (
    COMPARE,
    MAX_K,
    MAX_STEP,
    And,
    Atom,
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
    Step,
    Truth,
    arities,
    children,
    conjuncts,
    free_variables,
    rename,
    walk,
)


class TooManyCountsError(Exception):
    """Each element has a count of its own far from it, and the sets of those are too many."""


class _Letters(NamedTuple):
    """The statement that the letter marked on a track is in a mask. It needs no automaton yet."""

    track: int
    mask: int


_Part: TypeAlias = Automaton | _Letters
_Tracks: TypeAlias = dict[str, int]
_Place: TypeAlias = tuple[int, int, int, int]
"""The tracks marked so far, those marked first, and the distances between and around the marks."""


def automaton_of(formula: Formula, predicates: tuple[str, ...]) -> Automaton:
    """Compile a closed formula. Bit i of a letter is predicate i, and the rest do not matter.

    Raises:
        TooManyCountsError: Star types are the better way to count it.
    """
    compiler = _Compiler(predicates)
    for part in conjuncts(formula):
        compiler.narrow_alphabet(part)
    # Conjuncts on the same predicates are joined first, since their product is the one to shrink.
    groups: dict[frozenset[str], list[Automaton]] = {}
    for part in conjuncts(formula):
        groups.setdefault(frozenset(arities(part)), []).append(compiler.automaton(part, {}))
    return compiler.intersection(map(compiler.intersection, groups.values()))


def large_counts(formula: Formula) -> dict[Quantified, Count]:
    """Find the outer counting quantifiers that would multiply the states by 4 or more."""
    return {
        part: part.quantifier
        for part in walk(formula)
        if isinstance(part, Quantified) and isinstance(part.quantifier, Count)
        if part.quantifier.k >= 3 and not free_variables(part)
    }


def is_within_limits(formula: Formula) -> bool:
    """Tell whether every number is allowed. The compiler of star types says what is wrong."""
    match formula:
        case Step(k=k):
            return 1 <= k <= MAX_STEP
        case Quantified(Count(k=k)) if k > MAX_K:
            return False
        case Quantified(Residue(modulus=modulus)) if not 1 <= modulus <= MAX_K:
            return False
    return all(map(is_within_limits, children(formula)))


class _Compiler:
    def __init__(self, predicates: tuple[str, ...]) -> None:
        size = 4 << len(predicates)
        self._letters = (1 << size) - 1
        self._holds = {name: column(bit, size) for bit, name in enumerate(predicates)}
        self._marked = column(len(predicates), size), column(len(predicates) + 1, size)
        self._quantified: dict[tuple[Formula, int], Automaton] = {}

    def narrow_alphabet(self, conjunct: Formula) -> None:
        """Drop the letters that a conjunct forbids outright, before anything else is compiled."""
        if not (isinstance(conjunct, Quantified) and conjunct.quantifier == "V"):
            return
        if all(isinstance(p, Atom | Not | And | Or | Implies | Iff) for p in walk(conjunct.body)):
            allowed = self._part(conjunct.body, {conjunct.variable: 0})
            self._letters &= allowed.mask if isinstance(allowed, _Letters) else -1

    def automaton(self, formula: Formula, tracks: _Tracks) -> Automaton:
        return self._whole(self._part(formula, tracks))

    def intersection(self, parts: Iterable[Automaton]) -> Automaton:
        ascending = sorted(parts, key=lambda each: (each.size is None, each.size))
        return reduce(both, ascending, constant(self._letters, True))

    def _part(self, formula: Formula, tracks: _Tracks) -> _Part:
        match formula:
            case Atom(predicate, (variable, *_)):
                return _Letters(tracks[variable], self._holds[predicate] & self._letters)
            case Not(body):
                return self._not(self._part(body, tracks))
            case And(parts):
                return self._all(self._part(part, tracks) for part in parts)
            case Or(parts):
                return self._not(self._all(self._not(self._part(part, tracks)) for part in parts))
            case Implies(left, right):
                return self._implies(self._part(left, tracks), self._part(right, tracks))
            case Iff(left, right):
                a, b = self._part(left, tracks), self._part(right, tracks)
                return self._all([self._implies(a, b), self._implies(b, a)])
            case Truth(value):
                return constant(self._letters, value)
            case Quantified():
                return self._quantify(formula, tracks)
        assert isinstance(formula, Equal | Order | Step)
        one, other = (self._marked[tracks[name]] for name in (formula.left, formula.right))
        nameless = rename(formula, {formula.left: "", formula.right: ""})
        return _comparison(nameless, self._letters, one & self._letters, other & self._letters)

    def _quantify(self, formula: Quantified, tracks: _Tracks) -> Automaton:
        outer = {name: tracks[name] for name in free_variables(formula)}
        track = int(0 in outer.values())
        if (formula, track) not in self._quantified:
            body = self.automaton(formula.body, outer | {formula.variable: track})
            wanted = formula.quantifier
            if not isinstance(wanted, Count | Residue):
                body = negated(body) if wanted == "V" else body
                wanted = Count("<" if wanted == "V" else ">=", 1)
            result = counted(body, self._marked[track], wanted)
            if result.size is None and any(map(_counts_far_away, walk(formula))):
                raise TooManyCountsError
            self._quantified[formula, track] = result
        return self._quantified[formula, track]

    def _not(self, part: _Part) -> _Part:
        if isinstance(part, _Letters):
            return _Letters(part.track, part.mask ^ self._letters)
        return negated(part)

    def _implies(self, left: _Part, right: _Part) -> _Part:
        return self._not(self._all([left, self._not(right)]))

    def _all(self, parts: Iterable[_Part]) -> _Part:
        masks: dict[int, int] = {}
        automata = []
        for part in parts:
            if isinstance(part, _Letters):
                masks[part.track] = masks.get(part.track, self._letters) & part.mask
            else:
                automata.append(part)
        letters = [_Letters(*each) for each in masks.items()]
        if len(letters) == 1 and not automata:
            return letters[0]
        return self.intersection([*automata, *map(self._whole, letters)])

    def _whole(self, part: _Part) -> Automaton:
        if not isinstance(part, _Letters):
            return part
        marked = self._marked[part.track] & self._letters
        row = ((), self._letters ^ marked), (True, marked & part.mask), (False, marked & ~part.mask)
        return explored(self._letters, (), lambda _: [m for m in row if m[1]], lambda _: False)


@lru_cache(maxsize=256)
def _comparison(fact: Equal | Order | Step, letters: int, left: int, right: int) -> Automaton:
    """Compare the places of two marks, given the letters that have each.

    The distances between them and round the other side of the circle add up to n. Each is capped
    just past the step, which keeps the answer.
    """
    cap = fact.k + 1 if isinstance(fact, Step) else 1
    is_circular = isinstance(fact, Step) and fact.is_circular
    by_marks = letters & ~left & ~right, left & ~right, right & ~left, left & right

    def holds(place: _Place) -> bool:
        seen, first, apart, around = place
        ahead = -apart if first == 1 else apart
        if seen != 3:
            return False
        if isinstance(fact, Step):
            return (ahead - fact.k) % (apart + around) == 0 if is_circular else ahead == fact.k
        return COMPARE[fact.comparison if isinstance(fact, Order) else "="](ahead, 0)

    def moves(place: _Place) -> Iterable[tuple[Hashable, int]]:
        seen, first, apart, around = place
        if seen in (1, 2):
            apart = min(cap, apart + 1)
        elif is_circular:
            around = min(cap, around + 1)
        for marks, mask in enumerate(by_marks):
            after = seen | marks, first or marks, apart, around
            is_known = after[0] == 3 and (around == cap or not is_circular)
            if mask:
                yield holds(after) if is_known else after, mask

    return explored(letters, (0, 0, 0, 0), moves, holds)


def _counts_far_away(formula: Formula) -> bool:
    """Tell whether a formula counts, for one element, more witnesses than its steps can reach."""
    if not isinstance(formula, Quantified) or isinstance(wanted := formula.quantifier, str):
        return False
    near = sum(isinstance(part, Step) for part in walk(formula.body))
    most = wanted.k if isinstance(wanted, Count) else wanted.modulus
    return most > near + 1 and bool(free_variables(formula))
