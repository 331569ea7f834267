"""Random sentences, from a generator that the caller seeds."""

from fractions import Fraction

from streamgen.families.relations.language import uses_its_variables
from streamgen.logic.clauses import NO_QUANTIFIER, exactly, make_clause, make_literal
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
    Quantified,
    Sentence,
    Weight,
    arities,
)


def all_prefixes(max_k):
    quantifiers = range(1, exactly(max_k) + 1)
    return [(outer, inner) for outer in quantifiers for inner in (NO_QUANTIFIER, *quantifiers)]


def random_clause(rng, prefix, unary=1, binary=1, longest=3):
    literals = [
        make_literal(index, shape, negated)
        for shape in range(6)
        for index in range(unary if shape < 2 else binary)
        for negated in (False, True)
    ]
    while True:
        body = rng.sample(literals, rng.randint(1, longest))
        if uses_its_variables(prefix[1], bytes(body)):
            return make_clause(*prefix, body)


def random_clauses(rng, most=3, max_k=1, **shape):
    prefixes = all_prefixes(max_k)
    return tuple(
        random_clause(rng, rng.choice(prefixes), **shape) for _ in range(rng.randint(1, most))
    )


def random_formula(rng, predicates, depth, bound=""):
    if bound and (depth <= 0 or rng.random() < 0.15):
        if rng.random() < 0.1:
            return Equal(rng.choice(bound), rng.choice(bound))
        name = rng.choice(list(predicates))
        return Atom(name, tuple(rng.choice(bound) for _ in range(predicates[name])))
    if depth <= 0 or rng.random() < (0.35 if len(bound) == 2 else 0.65):
        variable = "y" if bound == "x" else rng.choice("xy") if bound else "x"
        quantifier = rng.choice(["V", "E", Count(rng.choice(list(COMPARE)), rng.randint(0, 3))])
        inner = "".join(sorted({*bound, variable}))
        return Quantified(quantifier, variable, random_formula(rng, predicates, depth - 1, inner))
    a, b = (random_formula(rng, predicates, depth - 1, bound) for _ in range(2))
    return rng.choice([Not(a), And((a, b)), Or((a, Not(b))), Implies(a, b), Iff(a, b)])


def random_sentence(rng, predicates, depth=4, weights=False, constraints=0):
    formula = random_formula(rng, predicates, depth)
    used = arities(formula)
    sized = [name for name in used if used[name]]
    for _ in range(constraints if sized else 0):
        names = rng.sample(sized, rng.randint(1, min(2, len(sized))))
        limit = Cardinality(
            tuple((rng.choice([1, 1, 2, -1]), name) for name in names),
            rng.choice(list(COMPARE)),
            (Fraction(rng.randint(-1, 3)), Fraction(rng.randint(0, 3), 2)),
        )
        formula = rng.choice([And, And, Or])((formula, limit))

    def fraction():
        return Fraction(rng.randint(-3, 4), rng.randint(1, 3))

    return Sentence(formula, tuple(Weight(p, fraction(), fraction()) for p in used if weights))
