"""Shapes the grammar's flat chains into formulas, and refuses what is not C².

A quantifier reaches to the end of its brackets, except that it stops as soon as its variable is
not used again and either

- the next operand starts a clause: it leads with a quantifier or is a cardinality constraint, or
- the quantifier's first operand, just ended, is in brackets.

Adjacent universal quantifiers stop together. A quantifier that reuses the name of an outer one
and has a bracketed operand always stops there, and later uses belong to the outer one.
"""

import re
from itertools import combinations

from lark import Token, Tree

from streamgen.logic.cardinalities import read_cardinality, sized_predicate
from streamgen.logic.source import Source, plain_name
from streamgen.logic.syntax import (
    And,
    Atom,
    Equal,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Quantified,
    Quantifier,
    Truth,
    free_variables,
)
from streamgen.logic.tokens import (
    AND,
    COMPARISONS,
    IFF,
    IMPLIES,
    MAX_DEPTH,
    OR,
    Node,
    check_depth,
    position_of,
    read_connective,
    read_quantifier,
    tokens_of,
)

MAX_EXACTLY_ONE = 64
"""Predicates in one `ExactlyOne[…]`, which expands to a clause for each pair."""


class FormulaReader:
    """Reads the formulas of one sentence, remembering how each predicate has been used."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.arities: dict[str, int] = {}
        self.sized: dict[str, int] = {}
        """Where each predicate first occurs in a cardinality constraint."""

    def read(self, chain: Node, bound: frozenset[str] = frozenset(), depth: int = 0) -> Formula:
        check_depth(self.source, chain, depth)
        return _Chain(self, _items(chain)).read(bound, depth)

    def read_primary(self, node: Node, bound: frozenset[str], depth: int) -> Formula:
        if isinstance(node, Token):
            return Truth(node.lower() in ("true", "⊤", r"\top"))
        if node.data == "group":
            return self.read(node.children[1], bound, depth + 1)
        if node.data == "cardinality":
            constraint = read_cardinality(self.source, node, depth)
            for token in node.scan_values(lambda value: _kind(value) == "SIZE"):
                self.sized.setdefault(sized_predicate(token), position_of(token))
            return constraint
        if node.data == "equality":
            return self._read_equality(node, bound)
        if _is_exactly_one(node):
            return self._read_exactly_one(node)
        arguments = tuple(self._read_variable(token, bound) for token in _arguments(node))
        return Atom(self._declare(tokens_of(node)[0], len(arguments)), arguments)

    def _read_equality(self, tree: Tree[Token], bound: frozenset[str]) -> Formula:
        left, comparison, right = tokens_of(tree)
        if COMPARISONS[comparison] not in ("=", "!="):
            reason = "elements have no order: variables compare only with = and !="
            raise self.source.unsupported(position_of(comparison), reason)
        equal = Equal(self._read_variable(left, bound), self._read_variable(right, bound))
        return equal if COMPARISONS[comparison] == "=" else Not(equal)

    def _read_exactly_one(self, tree: Tree[Token]) -> Formula:
        atoms = [Atom(self._declare(token, 1), ("x",)) for token in _arguments(tree)]
        if not 0 < len(atoms) <= MAX_EXACTLY_ONE:
            reason = f"ExactlyOne takes from 1 to {MAX_EXACTLY_ONE} predicates"
            raise self.source.unsupported(position_of(tree), reason)
        if len(atoms) == 1:
            return Quantified("V", "x", atoms[0])
        not_both = (Or((Not(a), Not(b))) for a, b in combinations(atoms, 2))
        return Quantified("V", "x", And((Or(tuple(atoms)), *not_both)))

    def _read_variable(self, token: Token, bound: frozenset[str]) -> str:
        name = plain_name(token)
        if name in bound:
            return name
        if name[0].isdigit():
            reason = f"{name} is a constant, and a sentence has only variables"
        else:
            reason = f"{name} is a free variable or a constant: no quantifier binds it here"
        raise self.source.unsupported(position_of(token), reason)

    def _declare(self, token: Token, arity: int) -> str:
        name = plain_name(token)
        if arity > 2:
            reason = f"{name} has arity {arity}, and a predicate takes at most two arguments"
        elif arity == 2 and re.fullmatch(r"LEQ|PRED\d*|CIRCULAR_PRED", name):
            reason = (
                f"{name} is a built-in order predicate of WFOMC, and order is not part of C² "
                "(rename it if it is an ordinary predicate)"
            )
        elif self.arities.setdefault(name, arity) != arity:
            reason = f"{name} has two arities: arity {arity} here and {self.arities[name]} earlier"
        else:
            return name
        raise self.source.unsupported(position_of(token), reason)


class _Chain:
    """A cursor over the negations, binders, primaries and connectives inside one bracket pair."""

    def __init__(self, reader: FormulaReader, items: list[Node]) -> None:
        self.reader = reader
        self.source = reader.source
        self.items = items
        self.index = 0
        self.used_from = _used_from(items)

    def read(self, bound: frozenset[str], depth: int, own: frozenset[str] | None = None) -> Formula:
        """Read to the end of the brackets, or of the scope that binds the variables `own`."""
        operands = [self._read_operand(bound, depth)]
        connectives = []
        while self.index < len(self.items):
            if own and self._is_done_with(own) and _starts_clause(self.items, self.index + 1):
                break
            connectives.append(read_connective(str(self.items[self.index])))
            depth += connectives[-1] in (IMPLIES, IFF)
            self.index += 1
            operands.append(self._read_operand(bound, depth))
        return _join(operands, connectives)

    def _is_done_with(self, variables: frozenset[str]) -> bool:
        return variables.isdisjoint(self.used_from[self.index])

    def _read_operand(self, bound: frozenset[str], depth: int) -> Formula:
        item = self.items[self.index]
        check_depth(self.source, item, depth)
        if _kind(item) == "binder":
            return self._read_quantified(bound, depth)
        self.index += 1
        if _kind(item) == "NOT":
            return Not(self._read_operand(bound, depth + 1))
        return self.reader.read_primary(item, bound, depth)

    def _read_quantified(self, bound: frozenset[str], depth: int) -> Formula:
        quantifier, tokens = self._read_binders()
        own = frozenset(map(plain_name, tokens))
        depth += len(tokens)
        first = self.index
        while _kind(self.items[first]) == "binder":
            first += 1
        bracketed = _kind(self.items[first]) == "group"
        if bracketed and (own - bound).isdisjoint(self.used_from[first + 1]):
            formula = self._read_operand(bound | own, depth)
        else:
            formula = self.read(bound | own, depth, own)
        for token in reversed(tokens):
            in_use = free_variables(formula) | {plain_name(token)}
            if len(in_use) > 2:
                names = ", ".join(sorted(in_use)[:3])
                reason = f"three variables ({names}) are in use at once, and C² has only two"
                raise self.source.unsupported(position_of(token), reason)
            formula = Quantified(quantifier, plain_name(token), formula)
        return formula

    def _read_binders(self) -> tuple[Quantifier, list[Token]]:
        """Read one quantifier, or a run of universal ones, with the variables."""
        quantifier = self._quantifier_here()
        assert quantifier is not None
        variables: list[Token] = []
        while not variables or quantifier == "V" == self._quantifier_here():
            variables += _variables(self.items[self.index])
            self.index += 1
        if len(variables) > 1 and quantifier not in ("V", "E"):
            reason = "a counting quantifier binds one variable"
            raise self.source.malformed(position_of(variables[1]), reason)
        return quantifier, variables

    def _quantifier_here(self) -> Quantifier | None:
        item = self.items[self.index]
        if isinstance(item, Tree) and item.data == "binder":
            return read_quantifier(self.source, tokens_of(item)[0])
        return None


def _kind(node: Node) -> str:
    return node.type if isinstance(node, Token) else str(node.data)


def _children(node: Node) -> list[Node]:
    return node.children if isinstance(node, Tree) else []


def _items(chain: Node) -> list[Node]:
    """A chain's children, without the brackets of `(∀x)(∃y)`."""
    return [item for item in _children(chain) if _kind(item) not in ("OPEN", "CLOSE")]


def _arguments(atom: Tree[Token]) -> list[Token]:
    return [token for token in tokens_of(atom) if token.type == "ARGUMENT"]


def _variables(binder: Node) -> list[Token]:
    variables = []
    for token in _children(binder)[1:]:
        name = str(token).lstrip(",").strip()
        start = position_of(token) + len(str(token)) - len(name)
        variables.append(Token("VARIABLE", name, start))
    return variables


def _is_exactly_one(node: Node) -> bool:
    return _kind(node) == "atom" and _children(node)[:2] == ["ExactlyOne", "["]


def _starts_clause(items: list[Node], index: int) -> bool:
    while _kind(items[index]) in ("NOT", "group"):
        if _kind(items[index]) == "NOT":
            index += 1
        else:
            items, index = _items(_children(items[index])[1]), 0
    return _kind(items[index]) in ("binder", "cardinality") or _is_exactly_one(items[index])


def _used_from(items: list[Node], depth: int = 0) -> list[frozenset[str]]:
    """For each index, the variables that are used from there on before a quantifier rebinds them.

    Brackets past the limit of nesting are not looked into: reading them fails anyway.
    """
    used = [frozenset[str]()]
    for item in reversed(items):
        names = used[-1]
        children = _children(item)
        if _kind(item) == "binder":
            names -= {plain_name(token) for token in _variables(item)}
        elif _kind(item) == "group" and depth <= MAX_DEPTH:
            names |= _used_from(_items(children[1]), depth + 1)[0]
        elif _kind(item) == "equality":
            names |= {plain_name(str(token)) for token in children[::2]}
        elif _kind(item) == "atom" and not _is_exactly_one(item):
            names |= {plain_name(str(token)) for token in children[2:-1]}
        used.append(names)
    return used[::-1]


def _join(operands: list[Formula], connectives: list[str]) -> Formula:
    """Apply precedence: & binds tightest, then |, then -> and <->, which group to the right."""
    loosest = next((each for each in (IFF, IMPLIES, OR, AND) if each in connectives), None)
    if loosest is None:
        return operands[0]
    cuts = [index + 1 for index, each in enumerate(connectives) if each == loosest]
    parts = [
        _join(operands[start:end], connectives[start : end - 1])
        for start, end in zip([0, *cuts], [*cuts, len(operands)], strict=True)
    ]
    if loosest in (AND, OR):
        return And(tuple(parts)) if loosest == AND else Or(tuple(parts))
    formula = parts.pop()
    while parts:
        formula = (Iff if loosest == IFF else Implies)(parts.pop(), formula)
    return formula
