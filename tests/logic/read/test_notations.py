"""Ordinary notations of mathematics, each held to a plain Python condition on the objects."""

import random
from itertools import combinations, permutations, product

import pytest

from streamgen import ParseError, format_sentence, parse, spectrum
from streamgen.logic.read.width import is_wide, narrow
from streamgen.logic.syntax import And, Atom, Equal, Iff, Not, Or, Quantified, Sentence
from tests.worlds import count_worlds


def counts(objects, condition, last=5):
    return [sum(bool(condition(each, n)) for each in objects(n)) for n in range(1, last + 1)]


def words(n):
    return product((False, True), repeat=n)


def moves(p):
    return [image - i for i, image in enumerate(p)]


def apart(a, n):
    return not any(a[i] and a[i + 1] for i in range(n - 1))


def apart_on_a_circle(a, n):
    return not any(a[i] and a[i - 1] for i in range(n))


OF_WORDS = [
    (
        lambda a, n: all(a[:-1]),
        "forall i < n: A(i)",
        "forall i <= n - 1: A(i)",
        "forall i < n: orange(i)  # not for i in range(n)",
        "forall i != n: A(i)",
        "for all 1 <= i < n: A(i)",
        "for i = 1, ..., n-1: A(i)",
        "forall i in 1..n-1: A(i)",
        "∀i ∈ [n-1] A(i)",
        "A(i) for all i < n",
        "all(A[i] for i in range(n - 1))",
        "forall i in 0..n-2: A(i)",
    ),
    (
        lambda a, n: all(a[1:-1]),
        "forall 1 < i < n: A(i)",
        r"\forall i \in \{2, 3, \dots, n-1\}: A_i",
        "all(A[i] for i in range(1, n - 1))",
    ),
    (lambda a, n: True, "forall 0 <= i < n: A(i) or not A(i)", "forall i <= n: A(i) -> A(i)"),
    (lambda a, n: len(set(a[1:])) < 2, "forall i, j > 1: A(i) <-> A(j)"),
    (lambda a, n: len(set(a[:-1])) < 2, "forall 1 <= i < j < n: A(i) <-> A(j)"),
    (
        lambda a, n: all(a[i] <= a[j] for i in range(1, n) for j in range(n - 1)),
        "forall 2 <= i <= n, 1 <= j < n: A(i) -> A(j)",
    ),
    (
        apart,
        "forall i < n: not (A(i) and A(i+1))",
        "forall i > 1: not (A(i) and A(i - 1))",
        "for all i with i < n: A_i + A_{i+1} <= 1",
        "not any(a[i] and a[i-1] for i in range(1, n))",
        "not exists i < n: A(i) & A(i+1)",
    ),
    (
        apart_on_a_circle,
        "forall i: not (A(i) and A(i+1 mod n))",
        "forall i: not (A(i) and A((i+1) % n))",
        "forall i: not (A(i) and A(i % n + 1))",
        "V i a[i] -> ~a[(i - 1) % n]",
        r"\forall i\; \neg (A_i \land A_{i+1 \bmod n})",
    ),
    (
        lambda a, n: not any(all(a[i : i + 3]) for i in range(n - 2)),
        "forall i, j, k: j = i+1 and k = j+1 -> not (A(i) and A(j) and A(k))",
        "not exists i, j, k: j = i+1 and k = i+2 and A(i) and A(j) and A(k)",
        "forall i < n - 1: not (A(i) and A(i+1) and A(i+2))",
    ),
    (
        lambda a, n: (True, False, True) not in combinations(a, 3),
        "forall i < j < k: not (A(i) and not A(j) and A(k))",
    ),
    (
        lambda a, n: sum(a) % 2 == 0,
        "forall x: A(x) or not A(x); |A| is even",
        "forall x: A(x) or not A(x), |A| is not odd",
        "|A| % 2 == 0",
        "|A| ≡ 0 (mod 2)",
        "|A| != 1 mod 2",
    ),
    (lambda a, n: sum(a) >= 3, "exists distinct x, y, z: A(x) and A(y) and A(z)"),
    (lambda a, n: n - 2 <= sum(a), "|{x : A(x)}| >= n - 2"),
    (lambda a, n: 1 <= sum(a) < 3, "1 <= |{x : A(x)}| < 3"),
    (lambda a, n: sum(a[1:]) == n - 2, "|{x > 1 : A(x)}| = n - 2"),
]
OF_PERMUTATIONS = [
    (
        lambda p, n: moves(p).count(0) == 2,
        "permutation(p), |{i : p(i) = i}| = 2",
        "permutation(p), len([i for i in range(n) if p[i] == i]) == 2",
        "permutation(p)\n|{ i | p(i) = i }| = 2",
        r"\text{permutation}(\pi), |\{i \in [n] : \pi_i = i\}| = 2",
    ),
    (
        lambda p, n: 0 not in moves(p),
        r"permutation(\pi), \forall i: \pi(i) \neq i",
        r"\sigma is a permutation, \forall i\, \sigma_i \ne i",
        "p\u00a0is  a\tpermutation, forall i: p(i) != i",
    ),
    (
        lambda p, n: not {2, -2} & set(moves(p)),
        "permutation(p) and all(abs(p[i]-i) != 2 for i in range(n))",
        "permutation(p), forall i, |p[i] - i| != 2",
        "permutation(p), forall i: p(i) - i not in {-2, 2}",
    ),
    (
        lambda p, n: all(-1 <= move <= 2 for move in moves(p)),
        "permutation(p), forall i: -1 <= p(i) - i <= 2",
        "permutation(p), forall i: p(i) – i >= −1 and i - p(i) > -3",
    ),
    (
        lambda p, n: all(1 <= abs(move) <= 2 for move in moves(p)),
        "permutation(p), forall i: 1 <= |p(i) - i| <= 2",
    ),
    (
        lambda p, n: all(p[(i + 1) % n] != i for i in range(n)),
        "permutation(p), V i p(i+1 mod n) != i",
    ),
]
OF_FUNCTIONS = [
    (lambda f, n: all(f[f[x]] == x for x in range(n)), "V x f^2(x) = x", "∀x f^{2}(x) = x"),
    (
        lambda f, n: all(f[f[f[x]]] == f[x] for x in range(n)),
        "forall x: f^3(x) = f(x)",
        "V x f(x) = f³(x)",
        "∀x (f ∘ f ∘ f)(x) = f^1(x)",
        "forall x: f(f^2(x)) = f(x)",
    ),
    (lambda f, n: all(f[f[f[x]]] == f[f[x]] for x in range(n)), "forall x: f^3(x) = f^2(x)"),
]
OF_TWO_SETS = [
    (lambda s, n: s.count("AB") == 1, "|A ∩ B| = 1", r"|A \cap B| = 1", "| A∩B | = 1"),
    (lambda s, n: s.count("A") == 2, "|A ∖ B| = 2", r"|A \ B| = 2", "|(A ∪ B) ∖ B| = 2"),
    (lambda s, n: "" not in s, "|A ∪ B| = n", "∀x x ∈ A ∪ B"),
    (lambda s, n: (s.count("A") + s.count("B")) % 2, "|A △ B| is odd"),
    (lambda s, n: "A" not in s and "B" in s, "A ⊆ B, B ∖ A ≠ ∅", "B ⊇ A and |A| < |B|"),
    (lambda s, n: "AB" not in s, "A ∩ B = ∅", "forall x in A ∩ B: false"),
]
CASES = [
    (objects, condition, text)
    for objects, table in (
        (words, OF_WORDS),
        (lambda n: permutations(range(n)), OF_PERMUTATIONS),
        (lambda n: product(range(n), repeat=n), OF_FUNCTIONS),
        (lambda n: product(("", "A", "B", "AB"), repeat=n), OF_TWO_SETS),
    )
    for condition, *texts in table
    for text in texts
]


@pytest.mark.parametrize(("objects", "condition", "text"), CASES, ids=[case[2] for case in CASES])
def test_a_notation_counts_what_it_says(objects, condition, text):
    assert spectrum(text, 5) == counts(objects, condition)
    assert parse(format_sentence(parse(text))) == parse(text)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("no x likes x", "E=0 x likes(x, x)"),
        ("every x likes x", "V x likes(x, x)"),
        ("some x likes x", "E x likes(x, x)"),
        ("for every x, exactly one y likes x", "V x E=1 y likes(y, x)"),
        ("every vertex x does not like x", "V x ~like(x, x)"),
        ("at most two x ~ x", "E<=2 x sim(x, x)"),
        ("no x is in A", "E=0 x A(x)"),
        ("∀x P x", "V x P(x)"),
        ("all x red(x)", "V x red(x)"),
        ("forall x: x.red", "V x red(x)"),
        ("forall m < n: R(m, n)", "V m V n m < n -> R(m, n)"),
        ("G is a simple connected graph", "connected(G) & graph(G)"),
        ("G is a connected, simple, undirected graph", "connected(G) & graph(G)"),
        ("R is an equivalence \u00a0relation", "equivalence(R)"),
    ],
)
def test_a_spelling_is_read_as_the_plain_one(text, plain):
    assert parse(text) == parse(plain)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("every x likes some y", "y is no argument"),
        ("every x is adjacent to some y", "expected a variable"),
        ("every x in A likes x", "subject"),
        ("forall x: both P(x) or Q(x)", "has no and"),
        ("∀x,y G.has_edge(x,y) -> H.has_edge(x,y)", "both have a has_edge"),
        ("∀x,y (x,y) ∈ E(G) -> (x,y) ∈ E(H)", "both have a E"),
        ("forall x in 0..n: P(x)", "past the domain"),
        ("forall x in {1, 3, ..., n}: P(x)", "steps of 1"),
        ("forall x in 1..5: P(x)", "ends at n"),
        ("forall x exists y > f(x): P(y)", "another variable"),
        ("forall i < n: A(i + 2)", "can leave the domain"),
        ("forall i < n: A(i - 1)", "can leave the domain"),
        ("forall i < n: A(i) or (exists i: A(i + 1))", "can leave the domain"),
        ("forall i < n: A(f(i) + 1)", "can leave the domain"),
        ("forall i: A(i + 1 mod 2)", "only arithmetic"),
        ("forall x: f^3(x) = x", "three variables"),
        ("forall x: f^{-1}(x) = f(x)", "positive number"),
        ("|A ∪ B ∩ C| = 1", "add brackets"),
        ("∀x,y |N(x) ∩ N(y)| <= 1", "three variables"),
        ("graph(R) & |R ∩ S| = 1", "R is a relation"),
        ("exists distinct x, y, z, w: A(x) & A(y) & A(z) & A(w)", "three variables"),
        ("len([A[i] for i in range(n)]) == 2", "len counts elements"),
        ("graph(G), forall x: even(deg(x))", "not built in"),
        ("G is an undirected dag", "is not read"),
    ],
)
def test_what_would_lose_a_word_or_a_bound_is_refused(text, cause):
    with pytest.raises(ParseError, match=cause):
        parse(text)


def test_moving_quantifiers_inwards_keeps_the_models():
    rng, rewritten = random.Random(3), 0

    def literal():
        pair = tuple(rng.sample("xyzw", 2))
        fact = rng.choice([Atom("P", pair[:1]), Atom("R", pair), Atom("R", pair), Equal(*pair)])
        return rng.choice([fact, Not(fact)])

    for _ in range(200):
        formula = rng.choice([And, Or])(tuple(literal() for _ in range(rng.randint(2, 5))))
        usual = "V" if isinstance(formula, Or) else "E"
        for name in rng.sample("xyzw", 4):
            formula = Quantified(rng.choice([usual] * 4 + ["V", "E"]), name, formula)
        narrower = narrow(formula)
        rewritten += is_wide(formula) and not is_wide(narrower)
        assert count_worlds(Sentence(Not(Iff(formula, narrower))), 3) == 0, formula
    assert rewritten > 50
