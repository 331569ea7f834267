"""Rewrites a *wide* formula, which uses three variables at once, with two where it can.

    V y V z (A(y) & A(z) -> y = z)       is   E<=1 y A(y)
    E y (A(y) & V z (A(z) -> z = y))     is   E=1 y A(y)
    V x V y V z (A(x, y) | B(y, z))      is   V y ((V x A(x, y)) | (V z B(y, z)))

The first two are how books define functions and injections. Both are equivalences whatever else
is free in A, and the first keeps any further disjuncts that have neither y nor z.
"""

from streamgen.logic.syntax import (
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
    Step,
    connect,
    free_variables,
    map_children,
    rename,
    walk,
)


def in_use(formula: Quantified) -> frozenset[str]:
    return free_variables(formula.body) | {formula.variable}


def is_wide(formula: Formula) -> bool:
    """Tell whether three variables are in use at once anywhere in a formula."""
    return any(isinstance(part, Quantified) and len(in_use(part)) > 2 for part in walk(formula))


def narrow(formula: Formula) -> Formula:
    """Return an equivalent formula, rewritten wherever that saves a third variable.

    >>> from streamgen import format_sentence, parse
    >>> format_sentence(parse("V x V y V z R(x, y) & R(x, z) -> y = z"))
    '(V x E<=1 y R(x, y))'
    """
    if not is_wide(formula):
        return formula
    narrower = None
    if isinstance(formula, Quantified) and formula.quantifier == "V":
        narrower = _at_most_one(formula) or _inwards(formula)
    elif isinstance(formula, Quantified) and formula.quantifier == "E":
        opposite = _at_most_one(Not(formula)) or _inwards(Not(formula))
        narrower = Not(opposite) if opposite else _exactly_one(formula)
    return map_children(narrower or formula, narrow)


def _at_most_one(formula: Formula) -> Formula | None:
    variables, literals = _as_clause(formula)
    for equal in literals:
        if not isinstance(equal, Equal) or len({equal.left, equal.right} & set(variables)) < 2:
            continue
        one, other = sorted((equal.left, equal.right), key=variables.index)
        rest = [literal for literal in literals if literal != equal]
        mine, twins = ([x for x in rest if name in free_variables(x)] for name in (one, other))
        if not mine or _pattern(mine, one) != _pattern(twins, other):
            continue
        result: Formula = Quantified(Count("<=", 1), one, _all_false(mine))
        if shared := [literal for literal in rest if literal not in mine + twins]:
            result = Implies(_all_false(shared), result)
        for name in reversed(variables):
            result = result if name in (one, other) else Quantified("V", name, result)
        return result
    return None


def _inwards(formula: Formula) -> Formula | None:
    """Move each quantifier of a clause onto just the disjuncts that use its variable."""
    variables, literals = _as_clause(formula)
    while variables:
        for name in reversed(variables):
            mine = [literal for literal in literals if name in free_variables(literal)]
            if len(free_variables(Or(tuple(mine)))) <= 2:
                break
        else:
            return None
        variables.remove(name)
        if mine:
            literals = [literal for literal in literals if name not in free_variables(literal)]
            literals.append(Quantified("V", name, connect(Or, mine)))
    result = connect(Or, literals)
    return None if is_wide(result) else result


def _exactly_one(formula: Quantified) -> Formula | None:
    y = formula.variable
    *facts, last = formula.body.parts if isinstance(formula.body, And) else (formula.body,)
    match last:
        case Quantified("V", z, And((*shared, rest))) if z not in free_variables(
            And(tuple(shared))
        ):
            facts, last = facts + shared, Quantified("V", z, rest)
    if not facts and isinstance(last, Quantified) and isinstance(last.body, Iff):
        z, sides = last.variable, (last.body.left, last.body.right)
        for side, equal in (sides, sides[::-1]):
            is_fit = last.quantifier == "V" and z != y and y not in free_variables(side)
            if is_fit and equal in (Equal(y, z), Equal(z, y)):
                return Quantified(Count("=", 1), z, side)
    variables, literals = _as_clause(last)
    if not facts or len(variables) != 1 or variables == [y]:
        return None
    [z] = variables
    twins = [literal for literal in literals if literal not in (Equal(y, z), Equal(z, y))]
    mine = [literal for fact in facts for literal in _disjuncts(fact, True, [], None)]
    if len(twins) == len(literals) or _pattern(mine, y) != _pattern(twins, z):
        return None
    return Quantified(Count("=", 1), y, _all_false(mine))


def _as_clause(formula: Formula) -> tuple[list[str], list[Formula]]:
    """Write a formula as `V … V (A | B | …)`, and return the variables and the disjuncts."""
    variables: list[str] = []
    return variables, _disjuncts(formula, False, variables, set(free_variables(formula)))


def _disjuncts(
    formula: Formula, is_negated: bool, variables: list[str], taken: set[str] | None
) -> list[Formula]:
    """List the disjuncts, moving wide universal quantifiers out into `variables`.

    A quantifier stays if its name is `taken`, and all stay if `taken` is None.
    """
    match formula:
        case Not(body):
            return _disjuncts(body, not is_negated, variables, taken)
        case And(parts) | Or(parts) if isinstance(formula, And) == is_negated:
            return [x for part in parts for x in _disjuncts(part, is_negated, variables, taken)]
        case Implies(left, right) if not is_negated:
            return _disjuncts(Or((Not(left), right)), False, variables, taken)
        case Quantified(quantifier, name, body) if quantifier == ("E" if is_negated else "V"):
            if taken is not None and name not in taken and is_wide(formula):
                taken.add(name)
                variables.append(name)
                return _disjuncts(body, is_negated, variables, taken)
    return [Not(formula) if is_negated else formula]


def _all_false(literals: list[Formula]) -> Formula:
    return connect(And, (x.body if isinstance(x, Not) else Not(x) for x in literals))


def _pattern(literals: list[Formula], variable: str) -> frozenset[Formula]:
    """Blank out a variable, so that A(y) and A(z) compare equal. Nothing can capture a blank."""

    def blank(formula: Formula) -> Formula:
        match formula:
            case Atom() | Order() | Step():
                return rename(formula, {variable: ""})
            case Equal(left, right):
                return Equal(*sorted("" if a == variable else a for a in (left, right)))
            case Quantified(_, name) if name == variable:
                return formula
        return map_children(formula, blank)

    return frozenset(map(blank, literals))
