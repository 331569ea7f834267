"""Random sentences about words that name neighbours through quantifiers."""

from fractions import Fraction

from streamgen.logic.syntax import (
    COMPARE,
    And,
    Atom,
    Cardinality,
    Count,
    Equal,
    Iff,
    Implies,
    Not,
    Or,
    Order,
    Quantified,
    Residue,
    Sentence,
    Step,
    Weight,
    arities,
)

OTHER = {"x": "y", "y": "x"}


def about_neighbours(rng, names="UW", circle=0.3, longest=3):
    """Some rules about neighbours, at times with other clauses, constraints and weights."""

    def maybe_not(formula):
        return Not(formula) if rng.random() < 0.4 else formula

    def join(*parts):
        return rng.choice([And(parts), Or(parts), Or(parts), Implies(*parts), Iff(*parts)])

    def literal(variable):
        return maybe_not(Atom(rng.choice(names), (variable,)))

    def counting():
        if rng.random() < 0.25:
            return Residue(rng.randrange(3), rng.choice([1, 2, 2, 3]))
        return Count(rng.choice(list(COMPARE)), rng.choice([0, 1, 1, 1, 2]))

    def step():
        ends = rng.sample("xy", 2)
        return Step(*ends, rng.choice([1, rng.randint(1, longest)]), rng.random() < circle)

    def guard(is_far):
        if is_far:
            order = Order("x", rng.choice(["<", "<=", ">", ">="]), "y")
            return rng.choice([order, order, Not(Equal("x", "y")), Not(step())])
        return Or((step(), step())) if rng.random() < 0.2 else step()

    def neighbour(x, depth, is_far=False):
        y = OTHER[x]
        body = about(y, depth - 1) if depth and rng.random() < 0.25 else literal(y)
        if rng.random() < 0.2:
            body = join(body, literal(x))
        quantifier = rng.choice(["E", "E", "V", counting()])
        guarded = Implies(guard(is_far), body) if quantifier == "V" else And((guard(is_far), body))
        return maybe_not(Quantified(quantifier, y, guarded))

    def about(x, depth):
        second = neighbour(x, depth, rng.random() < 0.15) if rng.random() < 0.6 else literal(x)
        return join(neighbour(x, depth), second)

    def rule():
        body = Or((literal("x"), about("x", 1))) if rng.random() < 0.7 else about("x", 1)
        return Quantified(rng.choice(["V"] * 6 + ["E", counting()]), "x", body)

    rules = [rule() for _ in range(rng.choice([1, 1, 2, 3]))]
    name = rng.choice(list(arities(And(tuple(rules)))))
    size = Cardinality(
        ((rng.choice([1, 1, 2, -1]), name),),
        rng.choice(list(COMPARE)),
        (Fraction(rng.randint(-1, 2)), Fraction(rng.randint(0, 1), 2)),
    )
    many = [
        Quantified(Count(rng.choice(list(COMPARE)), k), "x", body)
        for k, body in ((5, literal("x")), (6, neighbour("x", 0)))
    ]
    for extra in size, join(*many), Atom("P", ()), Quantified("V", "x", join(*map(literal, "xx"))):
        if rng.random() < 0.15:
            rules[0] = rng.choice([And((rules[0], extra)), join(rules[0], extra)])
    formula = And(tuple(rules))
    values = [Fraction(k, d) for k in (-2, 0, 1, 2, 3) for d in (1, 1, 2)]
    weights = [Weight(each, *rng.sample(values, 2)) for each in arities(formula)]
    return Sentence(
        formula, tuple(weights) * (rng.random() < 0.2), is_any_order=rng.random() < 0.05
    )
