"""Gives each leaf its meaning: an atom, a function's value, or arithmetic on 0 and 1.

A function f is a relation with one f(x, y) for each x, and A(f(x)) is `E z f(x, z) & A(z)`.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, count, product
from math import prod

from streamgen.logic.read import advice
from streamgen.logic.read.items import (
    NOTHING,
    Call,
    Closed,
    Compared,
    Leaf,
    Sum,
    Word,
    height_of,
    terms_of,
    uses,
)
from streamgen.logic.read.orders import Maker, read_order, read_shift, wfomc_order
from streamgen.logic.read.source import Notes
from streamgen.logic.syntax import (
    COMPARE,
    MAX_STEP,
    And,
    Atom,
    Count,
    Equal,
    Formula,
    Iff,
    Not,
    Or,
    Quantified,
    Step,
    Truth,
    arities,
)

MAX_ENTRIES = 6
"""In one piece of arithmetic, which becomes its truth table."""

_DOMAINS = r"V|Ω|Δ|(?i:vertices|nodes|domain|dom|universe|elements|people|persons|indices)"
_USUAL_DOMAINS = r"[DIUXα]|(?i:vertex|node|nat|person)"
_FUNCTIONS = r"[fghσπτφϕρ]\d*|sigma|pi|tau|phi|varphi|rho|perm|next|parent|succ"
_Terms = tuple[Word | Call, ...]


class Atoms:
    """Turns the leaves of one sentence into formulas, and checks that arities agree."""

    def __init__(self, notes: Notes) -> None:
        self.notes = notes
        self.source = notes.source
        self.margins: list[tuple[str, int]] = []
        """How far each variable in scope is known to be from an end, as `orders.margins` says."""
        self._domains = self._find_domains()

    def read(self, leaf: Leaf, bound: frozenset[str]) -> Formula:
        match leaf:
            case Closed(formula, at):
                for predicate, arity in arities(formula).items():
                    self._declare(Word(predicate, at), arity)
                return formula
            case Call(name, is_range=True) if name.text in self._domains:
                return NOTHING
            case Compared():
                return self._read_comparison(leaf, bound)
        if leaf.glued and not uses(leaf) <= bound:
            leaf = Call(Word(leaf.glued, leaf.name.at), ())
            self.notes.bare.setdefault(leaf.name.text, leaf.name)
        return self._unnest(leaf.arguments, bound, partial(self._fact, leaf.name))

    def function_axioms(self) -> Iterator[Formula]:
        for name in self.notes.functions.values():
            yield Quantified("V", "x", Quantified(Count("=", 1), "y", self._atom(name, ("x", "y"))))

    def _find_domains(self) -> set[str]:
        """Decide which of the sets S in `∀x ∈ S` are names for the whole domain."""
        notes = self.notes
        unused = {n: word for n, word in notes.ranges.items() if n not in notes.predicates}
        if certain := {name for name in unused if re.fullmatch(_DOMAINS, name)}:
            return certain
        unused = {name: word for name, word in unused.items() if name not in notes.sized}
        for name, word in unused.items():
            if len(unused) > 1:
                notes.warn(word.at, advice.READ_AS_SUBSET.format(name=name))
            elif not re.fullmatch(_USUAL_DOMAINS, name):
                notes.warn(word.at, advice.READ_AS_DOMAIN.format(name=name))
        return set(unused) if len(unused) == 1 else set()

    def _read_comparison(self, leaf: Compared, bound: frozenset[str]) -> Formula:
        terms = terms_of(leaf)
        if not self._are_elements(leaf, terms):
            return self._read_arithmetic(leaf, terms, bound)
        has_number = any(isinstance(t, Word) and not self.notes.is_variable(t) for t in terms)
        if leaf.comparison not in ("=", "!=") or len(terms) > 2 or has_number or leaf.modulus:
            self._check_degrees(terms)
            elements, make = read_order(self.notes, leaf)
            return self._unnest(elements, bound, make)
        calls = [term for term in terms if isinstance(term, Call)]
        for call in calls:
            self._check_function(call)
        equal: Formula
        if not calls:
            equal = self._unnest(terms, bound, lambda names: Equal(*names))
        else:
            # The outermost application needs no variable of its own: f(x) = y is f(x, y).
            call = max(calls, key=height_of)
            arguments = (*call.arguments, terms[terms[0] is call])
            equal = self._unnest(arguments, bound, partial(self._atom, call.name))
        return equal if leaf.comparison == "=" else Not(equal)

    def _are_elements(self, leaf: Compared, terms: _Terms) -> bool:
        """Tell whether a comparison is of elements, or else of entries that are 0 or 1."""
        notes = self.notes
        names = [term.name.text for term in terms if isinstance(term, Call)]
        has_variable = any(map(notes.is_variable, terms))
        unary = all(len(t.arguments) == 1 for t in terms if isinstance(t, Call))
        if has_variable or (unary and not notes.mappings.union(notes.functions).isdisjoint(names)):
            return True
        if not unary or not notes.predicates.isdisjoint(names):
            return False
        if all(re.fullmatch(_FUNCTIONS, name) for name in names):
            return True
        if not re.match("is_?[A-Z_]|has_?[A-Z_]", names[0]):
            notes.warn(leaf.at, advice.READ_AS_PREDICATE.format(name=names[0]))
        return False

    def _check_function(self, call: Call) -> None:
        if len(call.arguments) != 1:
            reason = advice.NOT_UNARY.format(name=call.name.text)
            raise self.source.unsupported(call.name.at, reason)
        self._check_degrees((call,))
        if not call.shift:
            self.notes.add_function(call)

    def _unnest(self, terms: _Terms, bound: frozenset[str], make: Maker) -> Formula:
        """Name the value of each application by a new variable, innermost first, then `make`."""
        calls = [term for term in terms if isinstance(term, Call)]
        if not calls:
            return make(tuple(self._variable(t, bound) for t in terms if isinstance(t, Word)))
        call = calls[0]
        self._check_function(call)
        while isinstance(argument := call.arguments[0], Call):
            call = argument
            self._check_function(call)
        taken = bound | self.notes.variables | self.notes.members
        names = chain("yzwuv", (f"z{number}" for number in count(1)))
        value = next(name for name in names if name not in taken)
        link = self._application(call, self._variable(argument, bound), value)
        rest = tuple(_substitute(term, call, Word(value, call.name.at)) for term in terms)
        formula = Quantified("E", value, And((link, self._unnest(rest, bound | {value}, make))))
        self.notes.quantifiers.append((formula, call.name.at))
        return formula

    def _application(self, call: Call, start: str, value: str) -> Formula:
        """Build the formula for call(`start`) = `value`. Refuse a shift that may leave 1..n."""
        if not (shift := call.shift):
            return self._atom(call.name, (start, value))
        known = [0, *(margin for name, margin in self.margins if name == start)]
        if not (shift.is_circular or min(known) <= shift.places <= max(known)):
            reason = advice.past_the_end(start, shift.places, self.notes)
            raise self.source.unsupported(call.name.at, reason)
        return read_shift(self.notes, call.name.at, shift, start, value)

    def _read_arithmetic(self, leaf: Compared, terms: _Terms, bound: frozenset[str]) -> Formula:
        atoms = {id(term): self.read(term, bound) for term in terms if isinstance(term, Call)}
        entries = list(dict.fromkeys(atoms.values()))
        if len(entries) > MAX_ENTRIES:
            reason = f"arithmetic is limited to {MAX_ENTRIES} entries at a time"
            raise self.source.unsupported(leaf.at, reason)
        self._check_arithmetic(leaf, terms)

        def total(products: Sum, values: dict[Formula, int]) -> int:
            def value(term: Word | Call) -> int:
                return int(term.text[:20]) if isinstance(term, Word) else values[atoms[id(term)]]

            return sum(sign * prod(map(value, factors)) for sign, factors in products)

        cases = (dict(zip(entries, v, strict=True)) for v in product((0, 1), repeat=len(entries)))
        table = [COMPARE[leaf.comparison](total(leaf.left, c), total(leaf.right, c)) for c in cases]
        if len(set(table)) == 1:
            cause = f"entries are 0 or 1, so this is always {str(table[0]).lower()}"
            remedy = "for more values write ExactlyOne[A, B, C]"
            raise self.source.unsupported(leaf.at, f"{cause}; {remedy}")
        return _from_table(entries, table)

    def _check_degrees(self, terms: _Terms) -> None:
        for call in (term for term in terms if isinstance(term, Call)):
            if re.fullmatch(advice.DEGREES, call.name.text) and len(call.arguments) == 1:
                reason = advice.no_degree(call, self.source.text)
                raise self.source.unsupported(call.name.at, reason)

    def _check_arithmetic(self, leaf: Compared, terms: _Terms) -> None:
        self._check_degrees(terms)
        if leaf.modulus or any(isinstance(term, Word) and term.text == "n" for term in terms):
            raise self.source.unsupported(leaf.at, advice.ENTRIES_AS_ELEMENTS)
        calls = [term for term in terms if isinstance(term, Call)]
        for call in calls:
            name = call.name.text
            if re.fullmatch(f"{_FUNCTIONS}|{advice.NUMBERED}", name):
                self.notes.warn(call.name.at, advice.READ_AS_ZERO_OR_ONE.format(name=name))
        if len(terms) == len(calls) == 2 and leaf.comparison == "<=":
            message = "<= compares the entries as 0 and 1, so the left one implies the right one"
            self.notes.warn(leaf.at, f"{message}; write -> for that, or <- for the converse")

    def _fact(self, name: Word, arguments: tuple[str, ...]) -> Formula:
        built_in = wfomc_order(name.text, arguments)
        if isinstance(built_in, Step) and not 1 <= built_in.k <= MAX_STEP:
            raise self.source.unsupported(name.at, f"a step is of 1 to {MAX_STEP} places")
        if built_in and self.notes.any_order_at is None:
            self.notes.any_order_at = name.at
        return built_in or self._atom(name, arguments)

    def _atom(self, name: Word, arguments: tuple[str, ...]) -> Atom:
        self._declare(name, len(arguments))
        return Atom(name.text, arguments)

    def _variable(self, word: Word, bound: frozenset[str]) -> str:
        if word.text not in bound:
            raise self.source.unsupported(word.at, advice.unbound(word.text, self.notes))
        return word.text

    def _declare(self, word: Word, arity: int) -> None:
        name, known = word.text, self.notes.arities
        if arity > 2:
            reason = (
                f"{name} has arity {arity}, and a predicate takes at most two arguments; "
                "no sentence of two variables can describe more"
            )
        elif arity == 2 and wfomc_order(name, ("x", "y")):
            reason = f"{name} is WFOMC's order; rename it if it is an ordinary predicate"
        elif known.setdefault(name, arity) == arity:
            return
        elif name in self.notes.sets:
            reason = (
                f"{name} is a relation, and only a set of elements can stand in ∩, ∪ or ⊆, "
                "or have a size that is even, odd or taken modulo a number"
            )
        elif name in self.notes.functions:
            reason = f"{name} is used both as a function and as a predicate: rename one of them"
        else:
            reason = (
                f"{name} has two arities: arity {arity} here and {known[name]} earlier; "
                "give it the same number of arguments, or rename one"
            )
        raise self.source.unsupported(word.at, reason)


def _substitute(term: Word | Call, old: Call, new: Word) -> Word | Call:
    if isinstance(term, Word):
        return term
    if term == old:
        return new
    return replace(term, arguments=tuple(_substitute(each, old, new) for each in term.arguments))


def _from_table(entries: list[Formula], table: list[bool]) -> Formula:
    """Build a formula with this truth table, in which the first entry is the highest bit.

    It mentions every entry, since the models range over the predicates that occur.
    """
    first, *rest = entries
    low, high = table[: len(table) // 2], table[len(table) // 2 :]
    if not rest:
        if low != high:
            return first if high[0] else Not(first)
        return Or((first, Truth(True))) if high[0] else And((first, Truth(False)))
    for cases, others, literal in ((high, low, Not(first)), (low, high, first)):
        if not any(cases):
            return And((literal, _from_table(rest, others)))
        if all(others):
            return Or((literal, _from_table(rest, cases)))
    if low == [not value for value in high]:
        return Iff(first, _from_table(rest, high))
    return Or((And((first, _from_table(rest, high))), And((Not(first), _from_table(rest, low)))))
