"""Random sentences with the features that go beyond C², from a generator that the caller seeds."""

from dataclasses import replace
from fractions import Fraction

from streamgen.logic.axioms import AXIOMS
from streamgen.logic.syntax import (
    And,
    Atom,
    Axiom,
    Cardinality,
    Count,
    Equal,
    Evidence,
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

ORDERS = ("order", "steps", "circle")
FEATURES = (*ORDERS, "residues", "weights", "sizes", "evidence", "unlabelled", *AXIOMS)


def sentence_with(rng, features, predicates=None):
    """Short rules, as people write them, so that most sentences have models."""
    features = set(features)
    if predicates is None:
        predicates = rng.choice([{"B": 2}, {"U": 1, "B": 2}, {"U": 1, "B": 2}])
    axioms = [Axiom(name, "B") for name in AXIOMS if name in features]
    if "B" in predicates and not features & {"tournament", "acyclic"} and rng.random() < 0.3:
        axioms += [Axiom("graph", "B")] * ("equivalence" not in features)
    needed = [feature for feature in (*ORDERS, "residues") if feature in features]
    rules = [_rule(rng, predicates, f) for f in needed + [None] * rng.randint(not needed, 1)]
    if "evidence" in features:
        rules.append(Quantified("V", "x", Or((Atom("U", ("x",)), Not(Atom("U", ("x",)))))))
    used = arities(And((*axioms, *rules)))
    if "sizes" in features and used:
        summands = tuple((rng.choice([1, 1, -1]), name) for name in rng.sample(list(used), 1))
        bound = Fraction(rng.randint(-1, 2)), Fraction(rng.randint(0, 2) * summands[0][0])
        rules.append(Cardinality(summands, rng.choice(["=", "<=", ">", "!="]), bound))
    sentence = Sentence(And((*axioms, *rules)), is_unlabelled="unlabelled" in features)
    if "weights" in features:
        values = [Fraction(k, d) for k in (-2, 1, 2, 3) for d in (1, 1, 2)]
        weights = tuple(Weight(name, *rng.sample(values, 2)) for name in used)
        sentence = replace(sentence, weights=weights)
    if "evidence" in features:
        facts = tuple(Evidence("U", name, rng.random() < 0.6) for name in "ab"[: rng.randint(1, 2)])
        sentence = replace(sentence, evidence=facts, is_any_order=bool(features & set(ORDERS)))
    return sentence


def _rule(rng, predicates, feature):
    def literal(variables):
        name = rng.choice(list(predicates))
        arguments = [rng.choice(variables) for _ in range(predicates[name])]
        if len(arguments) == len(variables) == 2 and rng.random() < 0.85:
            arguments = rng.sample(variables, 2)
        atom = (
            Equal("x", "y")
            if len(variables) == 2 and rng.random() < 0.07
            else Atom(name, tuple(arguments))
        )
        return Not(atom) if rng.random() < 0.3 else atom

    def join(*parts):
        return rng.choice([And(parts), And(parts), Or(parts), Implies(*parts), Iff(*parts)])

    def quantifier(is_residue):
        if is_residue:
            modulus = rng.choice([2, 2, 2, 3, 3, 4])
            return Residue(rng.randrange(modulus), modulus)
        return rng.choice(
            ["V", "E", *(Count(c, rng.randint(1, 2)) for c in ("=", "<=", "<=", "!="))]
        )

    body = literal("xy") if rng.random() < 0.5 else join(literal("xy"), literal("xy"))
    if feature in ORDERS:
        a, b = rng.sample("xy", 2)
        step = Step(a, b, rng.choice([1, 1, 2, 3]), feature == "circle")
        body = join(Order(a, rng.choice(["<", "<=", ">"]), b) if feature == "order" else step, body)
    is_outer = feature == "residues" and rng.random() < 0.3
    inner = Quantified(quantifier(feature == "residues" and not is_outer), "y", body)
    if rng.random() < 0.5:
        other = (
            literal("x")
            if rng.random() < 0.6
            else Quantified(quantifier(False), "y", literal("xy"))
        )
        inner = rng.choice([Or((inner, other)), Implies(inner, other), Iff(inner, other)])
    return Quantified(quantifier(is_outer) if is_outer or rng.random() < 0.25 else "V", "x", inner)
