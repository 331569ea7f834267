"""A short Python program that tries every structure, for a draft without a proved formula.

It shares no code with the counter, so running it is a second check of the first terms.
"""

import re
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import lcm
from typing import Any

from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.logic.axioms import AXIOMS, asserted, first_order
from streamgen.logic.syntax import (
    And,
    Atom,
    Axiom,
    Cardinality,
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
    walk,
)
from streamgen.names.amounts import Size
from streamgen.oeis.layouts import Layout
from streamgen.rows import Row, trimmed

_SECONDS, _SECONDS_FOR_A_TERM, _MOST_TERMS = 4.0, 0.2, 12
_ALL = Size()
_HELPERS = {
    "subsets": "def subsets(s): "
    "return (set(c) for k in range(len(s)+1) for c in combinations(s, k))",
    "both": "def both(R): return R | {(y, x) for x, y in R}",
    "paths": "def paths(R):\n"
    "    S = R | {(x, z) for x, y in R for w, z in R if y == w}\n"
    "    return R if S == R else paths(S)",
}
_LINKED = "{{(x, y) for x in V for y in V if x != y}} <= paths({})"
_AXIOMS = {
    "connected": _LINKED.replace("({})", "(both({}))"),
    "strongly_connected": _LINKED,
    "acyclic": "all(x != y for x, y in paths({}))",
    "forest": "all(e not in paths({0} - both({{e}})) for e in {0})",
    "tree": "len({0}) == 2*n - 2 and " + _LINKED.replace("({})", "({0})"),
    "bipartite": "any(all((x in S) != (y in S) for x, y in {}) for S in subsets(V))",
    "equivalence": "paths({0}) == {0}",
}
_PAIRS = "list(combinations(V, 2))"
_RELATIONS = {
    "permutation": "(set(enumerate(p)) for p in permutations(V))",
    "function": "(set(enumerate(f)) for f in product(V, repeat=n))",
    "tournament": f"(set(t) for t in product(*((e, e[::-1]) for e in {_PAIRS})))",
    "equivalence": f"(both(S) | set(zip(V, V)) for S in subsets({_PAIRS}))",
    **dict.fromkeys(("graph", "tree", "forest"), f"map(both, subsets({_PAIRS}))"),
    **dict.fromkeys(("acyclic", "bipartite"), "subsets(list(permutations(V, 2)))"),
}
"""The relations that are tried under a shorthand or axiom. They meet all that it says in C²."""
_ANY = ("(False, True)", "subsets(V)", "subsets(list(product(V, V)))")


def checked_program(
    sentence: Sentence, terms: Sequence[int], offset: int = 1, size: Size = _ALL
) -> tuple[str, int] | None:
    """Write and run the program for `terms`, which start at `offset` and count at these sizes.

    Return it and the last n that it gave, or None if it gave none.
    """
    source = _on_sizes(_Writer(sentence).source(), "a", "", size)
    reached = _checked_reach(sentence, source, terms, offset, lambda scope, n: scope["a"](n))
    last = f"print([a(n) for n in range({offset}, {reached + 1})])"
    return (f"{source}\n{last}", reached) if reached else None


def checked_row_program(
    sentence: Sentence, predicate: str, rows: Sequence[Row], layout: Layout, size: Size
) -> tuple[str, int] | None:
    """As `checked_program`, for the triangle of a predicate's size. The rows start at n = 1."""
    source = _on_sizes(_Writer(sentence, predicate).source(), "T", ", k", size)
    first, arity = max(1, layout.first_row), arities(sentence.formula)[predicate]

    def row(scope: dict[str, Any], n: int) -> tuple[int, ...]:
        return tuple(trimmed(scope["T"](n, k) for k in range(size.at(n) ** arity + 1)))

    if (reached := _checked_reach(sentence, source, list(map(tuple, rows)), 1, row)) < first:
        return None
    last_k = layout.last_k or str(max(map(len, rows[:reached])) - 1)
    last_k = last_k.replace("floor", "").replace("/", "//").replace("^", "**")
    printed = f"[T(n, k) for k in range({layout.first_k}, {last_k} + 1)]"
    return f"{source}\nprint([{printed} for n in range({first}, {reached + 1})])", reached


def _on_sizes(source: str, name: str, more: str, size: Size) -> str:
    if size == _ALL:
        return source
    every = source.replace(f"def {name}(n", "def of_size(n")
    return f"{every}\ndef {name}(n{more}): return of_size({str(size).replace('n', '*n')}{more})"


def _checked_reach(
    sentence: Sentence,
    source: str,
    counted: Sequence[Any],
    offset: int,
    run: Callable[[dict[str, Any], int], Any],
) -> int:
    """Run a program from the offset while it is quick. Return the last n, or 0 if there is none."""
    stated = {axiom.name for axiom in walk(sentence.formula) if isinstance(axiom, Axiom)}
    if any(AXIOMS[name].worlds and name not in _AXIOMS for name in stated):
        return 0
    scope, reached = dict[str, Any](), 0
    with suppress(TimeLimitReached), time_limit(_SECONDS):
        # No text of the user's is in it: names are letters and digits, or are replaced.
        exec(source, scope)
        for n, term in enumerate(counted[:_MOST_TERMS], offset):
            started = time.monotonic()
            if (listed := run(scope, n)) != term:
                raise AssertionError(f"a({n}) is {term}, but enumeration gives {listed}")
            reached = n
            if time.monotonic() - started > _SECONDS_FOR_A_TERM:
                break
    return reached


class _Writer:
    def __init__(self, sentence: Sentence, sized: str | None = None) -> None:
        """With a predicate that is `sized`, it writes T(n, k), where k is that size."""
        self._sentence, self._sized = sentence, sized
        known = arities(sentence.formula)
        self._arities = dict(sorted(known.items(), key=lambda item: -item[1]))
        self._names = {
            name: _identifier(name, place, bool(sized)) for place, name in enumerate(known)
        }
        self._variables = {name: name for name in "xyz"}

    def source(self) -> str:
        body = "\n".join(self._lines())
        helpers = [code for name, code in _HELPERS.items() if re.search(rf"\b{name}\b", body)]
        text = "\n".join([*helpers, body])
        tools = [name for name in ("combinations", "permutations", "product") if f"{name}(" in text]
        return f"from itertools import {', '.join(tools)}\n{text}" if tools else text

    def _lines(self) -> list[str]:
        """Write a loop for each predicate, and test each conjunct once its predicates are set."""
        formula = self._sentence.formula
        waiting, loops, chosen = conjuncts(formula), [], set()
        for predicate, arity in self._arities.items():
            stated = {axiom.name for axiom in asserted(formula) if axiom.predicate == predicate}
            kind = next((name for name in _RELATIONS if name in stated), None)
            loops.append(
                f"for {self._names[predicate]} in {_RELATIONS.get(kind or '', _ANY[arity])}:"
            )
            if predicate == self._sized:
                loops.append(f"if {'len' if arity else 'int'}({self._names[predicate]}) == k:")
            chosen.add(predicate)
            due = [part for part in waiting if _predicates(part) <= chosen]
            waiting = [part for part in waiting if part not in due]
            given = Axiom(kind or "", predicate)
            tests = [self._axiom(given, True) if p == given else self._test(p) for p in due]
            loops += [f"if {test}:" for test in tests if test != "True"]
        loops += [f"if {self._test(part)}:" for part in waiting]
        is_by_shape = self._sentence.is_unlabelled
        body = [*loops, self._shape() if is_by_shape else "count += 1"]
        return [
            "def T(n, k):" if self._sized else "def a(n):",
            "    V = range(n)",
            "    shapes = set()" if is_by_shape else "    count = 0",
            *("    " * place + line for place, line in enumerate(body, 1)),
            f"    return {'len(shapes)' if is_by_shape else 'count'}",
        ]

    def _shape(self) -> str:
        forms = ("{}", "sorted(p[x] for x in {})", "sorted((p[x], p[y]) for x, y in {})")
        parts = (forms[arity].format(self._names[name]) for name, arity in self._arities.items())
        return f"shapes.add(str(min([{', '.join(parts)}] for p in permutations(V))))"

    def _axiom(self, axiom: Axiom, is_given: bool = False) -> str:
        plain = [] if is_given else [self._operand(first_order(axiom))]
        own = (
            [_AXIOMS[axiom.name].format(self._names[axiom.predicate])]
            if axiom.name in _AXIOMS
            else []
        )
        is_idle = own and not AXIOMS[axiom.name].is_symmetric and AXIOMS[axiom.name].loops is None
        return " and ".join(own if is_idle else plain + own) or "True"

    def _test(self, formula: Formula) -> str:
        match formula:
            case Truth(value):
                return str(value)
            case Atom(predicate, ()):
                return self._names[predicate]
            case Atom(predicate, arguments) | Not(Atom(predicate, arguments)) if arguments:
                at = ", ".join(map(self._variable, arguments))
                verb = "not in" if isinstance(formula, Not) else "in"
                return f"{f'({at})' if arguments[1:] else at} {verb} {self._names[predicate]}"
            case Equal(left, right):
                return f"{self._variable(left)} == {self._variable(right)}"
            case Order(left, comparison, right):
                return f"{self._variable(left)} {comparison} {self._variable(right)}"
            case Step(left, right, k, is_circular):
                moved = f"{self._variable(right)} + {k}"
                return f"{self._variable(left)} == {f'({moved}) % n' if is_circular else moved}"
            case Axiom():
                return self._axiom(formula)
            case Cardinality():
                return self._cardinality(formula)
            case Not(body):
                return f"not {self._operand(body)}"
            case And(parts) | Or(parts):
                is_and = isinstance(formula, And)
                return (" and " if is_and else " or ").join(map(self._operand, parts)) or str(
                    is_and
                )
            case Implies(left, right):
                return f"{self._test(Not(left))} or {self._operand(right)}"
            case Iff(left, right):
                return f"({self._test(left)}) == ({self._test(right)})"
        assert isinstance(formula, Quantified)
        each = f"({self._test(formula.body)} for {self._variable(formula.variable)} in V)"
        match formula.quantifier:
            case Count(comparison, k):
                return f"sum{each} {_operator(comparison)} {k}"
            case Residue(k, modulus):
                return f"sum{each} % {modulus} == {k % modulus}"
        return f"{'all' if formula.quantifier == 'V' else 'any'}{each}"

    def _operand(self, formula: Formula) -> str:
        is_compound = isinstance(formula, And | Or | Implies | Axiom)
        return f"({self._test(formula)})" if is_compound else self._test(formula)

    def _cardinality(self, limit: Cardinality) -> str:
        scale = lcm(*(each.denominator for each in limit.bound))
        sizes = (f"{scale * c}*len({self._names[name]})" for c, name in limit.summands)
        powers = (f"{c * scale}{'*n' * k}" for k, c in enumerate(limit.bound) if c)
        left, right = " + ".join(sizes) or "0", " + ".join(powers) or "0"
        return re.sub(r"\b1\*", "", f"{left} {_operator(limit.comparison)} {right}").replace(
            "+ -", "- "
        )

    def _variable(self, name: str) -> str:
        return self._variables.setdefault(name, f"v{len(self._variables)}")


def _identifier(name: str, place: int, is_triangle: bool) -> str:
    """Keep a predicate's name as far as Python and the program's own names allow."""
    if not re.fullmatch("[A-Za-z][A-Za-z0-9]*", name):
        return f"set_{place}"
    is_taken = name in ("V", "S", "True", "False", "None") or (is_triangle and name == "T")
    return f"set_{name}" if is_taken or name[0].islower() else name


def _operator(comparison: str) -> str:
    return "==" if comparison == "=" else comparison


def _predicates(formula: Formula) -> set[str]:
    limits = (part for part in walk(formula) if isinstance(part, Cardinality))
    return {*arities(formula), *(name for limit in limits for _, name in limit.summands)}
