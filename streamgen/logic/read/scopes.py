"""Step 3: builds a formula from a chain, by deciding where each quantifier's scope ends.

A quantifier reaches to the end of its brackets, except that it stops as soon as its variable is
not used again and either

- a comma or a line end comes next,
- the next operand starts a clause: it leads with a quantifier, or is an axiom or a constraint, or
- the quantifier's first operand, just ended, is in brackets.

Adjacent universal quantifiers stop together. A quantifier that reuses the name of an outer one
and has a bracketed operand always stops there, and later uses belong to the outer one.
"""

from itertools import takewhile

from streamgen.logic.read import advice
from streamgen.logic.read.atoms import Atoms
from streamgen.logic.read.items import (
    NOTHING,
    Binder,
    Call,
    Closed,
    Connective,
    Correlative,
    Group,
    IfThen,
    Item,
    Negation,
    Word,
    op_of,
    position_of,
    used_from,
    uses,
)
from streamgen.logic.read.orders import margins
from streamgen.logic.read.precedence import bracket_correlatives, conjoin, join
from streamgen.logic.read.source import Notes
from streamgen.logic.read.spellings import Op
from streamgen.logic.syntax import (
    And,
    Axiom,
    Cardinality,
    Count,
    Formula,
    Implies,
    Not,
    Quantified,
    Residue,
    Truth,
    children,
    free_variables,
    walk,
)

_ARROWS = (Op.IMPLIES, Op.IFF, Op.IF, Op.UNLESS, Op.XOR)


def resolve(notes: Notes, chains: list[list[Item]]) -> Formula:
    """Build the conjunction of the chains, and of the rule that each function has one value."""
    atoms = Atoms(notes)
    formulas = [*(_resolve(atoms, chain) for chain in chains), *atoms.function_axioms()]
    formula = conjoin([x for f in formulas for x in (f.parts if isinstance(f, And) else (f,))])
    if NOTHING in walk(formula):
        reason = "a declaration such as f: V -> V stands by itself, set off by a comma"
        raise notes.source.malformed(0, reason)
    return formula


def _resolve(
    atoms: Atoms, items: list[Item], bound: frozenset[str] = frozenset(), depth: int = 0
) -> Formula:
    items = _lead_with_binders(atoms.notes, bracket_correlatives(atoms.notes, items), bound)
    chain = _Resolver(atoms, items)
    formula = chain.read(bound, depth)
    if chain.index < len(chain.items):
        raise atoms.source.malformed(position_of(chain.items[chain.index]), "this else has no if")
    return formula


class _Resolver:
    """A cursor over one chain. `bound` holds the variables in scope, and `own` the innermost."""

    def __init__(self, atoms: Atoms, items: list[Item]) -> None:
        self.atoms = atoms
        self.notes = atoms.notes
        self.items = items
        self.index = 0
        self.used_from = used_from(items)

    def read(
        self,
        bound: frozenset[str],
        depth: int,
        own: frozenset[str] = frozenset(),
        is_conclusion: bool = False,
    ) -> Formula:
        """Read to the end of the brackets, of the scope that binds `own`, or of a `then`."""
        operands = [self._read_operand(bound, depth, own)]
        connectives = []
        while self.index < len(self.items):
            connective = self.items[self.index]
            assert isinstance(connective, Connective)
            if self._ends_at(connective.op, own, is_conclusion):
                break
            connectives.append(connective)
            depth += connective.op in _ARROWS
            self.index += 1
            operands.append(self._read_operand(bound, depth, own))
        return join(self.notes, operands, connectives)

    def _ends_at(self, op: Op, own: frozenset[str], is_conclusion: bool) -> bool:
        is_next_rule = op == Op.AND and isinstance(self.items[self.index + 1], IfThen)
        if op == Op.ELSE or (is_conclusion and (op == Op.COMMA or is_next_rule)):
            return True
        is_done = bool(own) and own.isdisjoint(self.used_from[self.index])
        return is_done and (op == Op.COMMA or _starts_clause(self.items, self.index + 1))

    def _read_operand(self, bound: frozenset[str], depth: int, own: frozenset[str]) -> Formula:
        item = self.items[self.index]
        self.notes.check_depth(position_of(item), depth)
        if isinstance(item, Binder):
            return self._read_quantified(bound, depth)
        self.index += 1
        match item:
            case Negation():
                return Not(self._read_operand(bound, depth + 1, own))
            case Group(items):
                return _resolve(self.atoms, items, bound, depth + 1)
            case IfThen(items):
                premise = _resolve(self.atoms, items, bound, depth + 1)
                return self._read_conclusion(premise, bound, depth + 1, own)
        assert not isinstance(item, Connective | Correlative)
        return self.atoms.read(item, bound)

    def _read_conclusion(
        self, premise: Formula, bound: frozenset[str], depth: int, own: frozenset[str]
    ) -> Formula:
        rule = Implies(premise, self.read(bound, depth, own, is_conclusion=True))
        match self.items[self.index : self.index + 1]:
            case [Connective(Op.ELSE)]:
                self.index += 1
                otherwise = self.read(bound, depth, own, is_conclusion=True)
                return And((rule, Implies(Not(premise), otherwise)))
        return rule

    def _read_quantified(self, bound: frozenset[str], depth: int) -> Formula:
        """Read one quantifier, or a run of universal ones, with its scope."""
        start, run = self.index, list[Binder]()
        while isinstance(item := self.items[start + len(run)], Binder):
            run.append(item)
        binders = list(takewhile(lambda binder: binder.quantifier == "V", run)) or run[:1]
        self.index += len(binders)
        variables = [variable for binder in binders for variable in binder.variables]
        own = frozenset(variable.text for variable in variables)
        depth += len(variables)
        self.notes.check_depth(binders[0].at, depth)
        outer = self.atoms.margins
        stated = [condition for binder in binders for condition in binder.conditions]
        self.atoms.margins = [each for each in outer if each[0] not in own]
        self.atoms.margins += margins(self.notes, stated)
        conditions, inside = [], bound
        for binder in binders:
            inside |= binder.names
            conditions += [
                _resolve(self.atoms, [each], inside, depth) for each in binder.conditions
            ]
        first = start + len(run)
        is_done = self.notes.is_wfomc or (own - bound).isdisjoint(self.used_from[first + 1])
        if isinstance(self.items[first], Group) and is_done:
            body = self._read_operand(inside, depth, own)
        else:
            body = self.read(inside, depth, own)
            self._check_reach(start, binders, conjoin(conditions) != NOTHING)
        self.atoms.margins = outer
        return self._quantify(binders[0], variables, conjoin(conditions), body)

    def _quantify(
        self, binder: Binder, variables: list[Word], condition: Formula, body: Formula
    ) -> Formula:
        quantifier = binder.quantifier
        is_negation = quantifier == Count("=", 0) and len(variables) > 1
        formula = conjoin([condition, body])
        if quantifier == "V" and condition != NOTHING:
            formula = Implies(condition, body)
            is_idle = free_variables(body).isdisjoint(variable.text for variable in variables)
            if is_idle and not isinstance(body, Truth):
                self.notes.warn(binder.at, advice.IDLE_CONDITION)
        formula = Truth(True) if formula == NOTHING else formula
        for variable in reversed(variables):
            if variable.text not in free_variables(formula) and not isinstance(body, Truth):
                self.notes.warn(variable.at, advice.UNUSED.format(name=variable.text))
            formula = Quantified("E" if is_negation else quantifier, variable.text, formula)
            self.notes.quantifiers.append((formula, variable.at))
        return Not(formula) if is_negation else formula

    def _check_reach(self, start: int, binders: list[Binder], is_bounded: bool) -> None:
        """Warn if the scope has taken in operands that lack its variable, and that matters."""
        before = self.items[start - 1] if start else None
        binder = binders[0]
        is_letter = self.notes.source.text[binder.at] in "EV" and not self.notes.is_wfomc
        if (isinstance(before, Binder) and not is_bounded) or is_letter:
            return
        own = frozenset().union(*(binder.names for binder in binders))
        scope = self.items[start + len(binders) : self.index]
        using = [i for i, item in enumerate(scope) if own & uses(item)]
        if not using or any(isinstance(item, Binder) for item in scope[: using[-1]]):
            return
        ops = {item.op for item in scope[using[-1] :] if isinstance(item, Connective)}
        harmless = {Op.AND, Op.OR, Op.COMMA}
        if isinstance(before, Negation) or isinstance(binder.quantifier, Count | Residue):
            harmless = set()
        elif is_bounded:
            harmless = {Op.OR if binder.quantifier == "V" else Op.AND}
        if ops - harmless and any(map(uses, scope[using[-1] + 1 :])):
            name = binders[-1].variables[-1].text
            self.notes.warn(binder.at, advice.LONG_REACH.format(name=name))


def _starts_clause(items: list[Item], index: int) -> bool:
    while isinstance(item := items[index], Negation | Group):
        items, index = (item.items, 0) if isinstance(item, Group) else (items, index + 1)
    if isinstance(item, Closed):
        parts = item.formula, *children(item.formula)
        return any(isinstance(part, Quantified | Cardinality | Axiom) for part in parts)
    return isinstance(item, Binder)


def _lead_with_binders(notes: Notes, items: list[Item], bound: frozenset[str]) -> list[Item]:
    """Move each `… for all x` before the shortest formula that has all the uses of x."""
    result: list[Item] = []
    last: Binder | None = None
    for item in items:
        if isinstance(item, Binder) and item.is_trailing:
            if last and last.quantifier != item.quantifier:
                raise notes.source.malformed(item.at, advice.TWO_TRAILING)
            start = _start_of_scope(result, item.names)
            name = item.variables[0].text
            # A range, as in `for all x in V`, is no use of the variable.
            stated = [c for c in item.conditions if not (isinstance(c, Call) and c.is_range)]
            if item.names.isdisjoint(used_from(result[start:])[0].union(*map(uses, stated))):
                reason = f"this quantifier follows a formula in which {name} is no argument"
                raise notes.source.malformed(item.at, reason)
            earlier = [each for each in _statement(result[:start]) if isinstance(each, Binder)]
            if item.quantifier == "V" and any(each.quantifier != "V" for each in earlier):
                notes.warn(item.at, advice.TRAILING.format(name=name))
            leading = Binder(item.quantifier, item.variables, item.at, item.conditions)
            result[start:] = [Group([leading, Group(result[start:], item.at)], item.at)]
            last = item
            continue
        is_whole = last and len(_statement(result)) == 1 and uses(result[-1]) <= bound
        if is_whole and op_of(item) == Op.AND:
            item = Connective(Op.COMMA, position_of(item))
        result.append(item)
        last = None
    return result


def _statement(items: list[Item]) -> list[Item]:
    """Return the items since the last comma."""
    commas = [i for i, item in enumerate(items) if op_of(item) == Op.COMMA]
    return items[commas[-1] + 1 :] if commas else items


def _start_of_scope(items: list[Item], names: frozenset[str]) -> int:
    floor = len(items) - len(_statement(items))
    start = next((i for i in range(floor, len(items)) if names & uses(items[i])), floor)
    # Earlier parts of a list, as in `A(x), B(x) for all x`, unless they have quantifiers.
    while start == floor > 0:
        earlier = _statement(items[: floor - 1])
        if any(isinstance(item, Binder) for item in earlier) or not names & used_from(earlier)[0]:
            break
        start = floor = floor - 1 - len(earlier)
    loosest = min((op.precedence for i in items[start:] if (op := op_of(i))), default=None)
    while start > floor:
        op = op_of(items[start - 1])
        if isinstance(items[start - 1], Negation):
            start -= 1
        elif op and loosest is not None and op.precedence > loosest:
            start -= 2
        else:
            break
    return start
