"""Short ways to write the formulas of the families, in the variables x and y."""

from streamgen.logic.syntax import And, Atom, Axiom, Formula, Implies, Not, Or, Quantified, Truth
from streamgen.names.amounts import Amount
from streamgen.restrictions.variant import RELATION

CONNECTED = Axiom("connected", RELATION)


def other(variable: str) -> str:
    return "y" if variable == "x" else "x"


def arc(tail: str, head: str) -> Formula:
    return Atom(RELATION, (tail, head))


def negated(formula: Formula) -> Formula:
    return formula.body if isinstance(formula, Not) else Not(formula)


def all_of(*formulas: Formula | None) -> Formula:
    parts = [
        part
        for formula in formulas
        if formula is not None
        for part in (formula.parts if isinstance(formula, And) else (formula,))
    ]
    return And(tuple(parts)) if len(parts) > 1 else parts[0] if parts else Truth(True)


def any_of(*formulas: Formula) -> Formula:
    return Or(formulas) if len(formulas) > 1 else formulas[0]


def some(variable: str, *parts: Formula | None) -> Formula:
    return Quantified("E", variable, all_of(*parts))


def counted(amount: Amount, variable: str, among: Formula | None, said: Formula | None) -> Formula:
    """Say that so many of the elements `among` are as `said`.

    >>> from streamgen import Sentence, format_sentence
    >>> format_sentence(Sentence(counted(Amount.TWO, "x", None, arc("x", "x"))))
    '(E=2 x B(x, x))'
    """
    if amount is Amount.NONE:
        return Not(some(variable, among, said))
    if amount is Amount.EVERY and among and said:
        return Quantified("V", variable, Implies(among, said))
    if amount.quantifier:
        return Quantified(amount.quantifier, variable, all_of(among, said))

    def so_many(each: Amount) -> Formula:
        return counted(each, variable, among, said)

    if amount.bounds and amount.is_finite and len(amount.members) > 2:
        least, most = min(amount.members), max(amount.members)
        return all_of(so_many(Amount.compared(">=", least)), so_many(Amount.compared("<=", most)))
    if amount.is_finite:
        return any_of(*(so_many(Amount.among([k])) for k in sorted(amount.members)))
    usual = Amount.congruent([k for k in amount.members if k >= amount.start], amount.period)
    classes = (so_many(Amount.congruent([k], usual.period)) for k in sorted(usual.members))
    gaps = usual & ~amount
    return all_of(
        any_of(*classes) if usual.period > 1 else None,
        None if gaps is Amount.EMPTY else negated(so_many(gaps)),
    )


def free(predicate: str) -> Formula:
    """A tautology that names a predicate, so that the models range over it."""
    atom = Atom(predicate, ("x",))
    return Quantified("V", "x", Or((atom, Not(atom))))
