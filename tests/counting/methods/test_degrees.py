import random
from itertools import product
from math import comb, factorial, prod

import pytest

from streamgen import spectrum
from streamgen.logic.clauses import format_clauses
from tests.sampling import random_clauses

GRAPH = "(V x ~B(x, x)) & (V x V y B(x, y) -> B(y, x))"
ORIENTED = "(V x V y ~B(x, y) | ~B(y, x))"
COLOURED = "ExactlyOne[R, G, W] & (V x V y B(x, y) -> ~(R(x) & R(y) | G(x) & G(y) | W(x) & W(y)))"


def lines(k):
    return f"(V x E={k} y B(x, y)) & (V x E={k} y B(y, x))"


def pairings(n, k):
    return comb(n, 2 * k) * prod(range(1, 2 * k, 2))


def no_two_cycles(n):
    return sum((-1) ** k * pairings(n, k) * (n - 1) ** (n - 2 * k) for k in range(n // 2 + 1))


def coloured_out_degree_2(n):
    return sum(
        comb(n, r) * comb(n - r, g) * prod(comb(n - k, 2) ** k for k in (r, g, n - r - g))
        for r in range(n + 1)
        for g in range(n - r + 1)
    )


def three_in_each_line(n):
    """Read's sum."""
    total = sum(
        (-1) ** b * 2**a * 3**b * factorial(b + 3 * c) * 6 ** (n - c) * comb(n, a) * comb(n - a, b)
        * factorial(n) // factorial(c)
        for a, b in product(range(n + 1), repeat=2)
        if (c := n - a - b) >= 0
    )  # fmt: skip
    return total // 36**n


@pytest.mark.parametrize(
    ("method", "text", "terms", "formula"),
    [
        ("dividing out", f"{ORIENTED} & (V x E=1 y B(x, y))", 40, no_two_cycles),
        (
            "dividing out",
            f"{ORIENTED} & (V x E=1 y B(x, y)); weight B = 2, 3",
            25,
            lambda n: no_two_cycles(n) * 2**n * 3 ** (n * n - n),
        ),
        (
            "dividing out",
            f"{ORIENTED} & (V x E=1 y B(x, y)) & (E=2 x U(x))",
            20,
            lambda n: no_two_cycles(n) * comb(n, 2),
        ),
        ("independent elements", f"{COLOURED} & (V x E=2 y B(x, y))", 20, coloured_out_degree_2),
        (
            "independent elements",
            "E=3 x E=2 y B(x, y)",
            30,
            lambda n: comb(n, 3) * comb(n, 2) ** 3 * (2**n - comb(n, 2)) ** max(0, n - 3),
        ),
        (
            "independent elements",
            "(V x E=2 y B(x, y)) & (V x U(x) | ~U(x)) & |U| = 3",
            20,
            lambda n: comb(n, 2) ** n * comb(n, 3),
        ),
        (
            "crowds",
            f"{GRAPH} & (V x E<=1 y B(x, y))",
            60,
            lambda n: sum(pairings(n, k) for k in range(n // 2 + 1)),
        ),
        ("rows and columns", lines(3), 16, three_in_each_line),
    ],
)
def test_deep_terms_follow_their_formula(method, text, terms, formula, ran):
    assert spectrum(text, terms) == [formula(n) for n in range(1, terms + 1)]
    assert ran.most_common(1)[0][0] == method


@pytest.mark.parametrize("k", [3, 4])
def test_regular_graphs_are_as_many_as_their_complements(k):
    n = 10
    one, other = (spectrum(f"{GRAPH} & (V x E={d} y B(x, y))", n)[-1] for d in (k, n - 1 - k))
    assert one == other > 0


@pytest.mark.parametrize("base", ["true", ORIENTED, "(V x V y B(x, y) | B(y, x) | U0(x))"])
def test_the_shortcuts_agree_with_removing_elements(base, ran, without):
    rng = random.Random(base)
    compared = 0
    for _ in range(80):
        extra = format_clauses(random_clauses(rng, most=1, max_k=2, longest=2))
        text = f"{base} & (V x E={rng.randint(1, 2)} y B(x, y)) & {extra}".replace("B0", "B")
        ran.clear()
        with without("kernel", "rows and columns"):
            terms = spectrum(text, 6)
            compared += bool(ran["independent elements"] or ran["dividing out"])
            with without("independent elements", "dividing out"):
                assert spectrum(text, 6) == terms, text
    assert compared >= 8


@pytest.mark.parametrize("seed", range(3))
def test_filling_in_rows_agrees_with_removing_elements(seed, ran, without):
    rng = random.Random(seed)

    def clause(atom, k):
        outer = rng.choice(["V", "E", "E=1", "E=2", "E<=1"])
        return f"({outer} x E{rng.choice(['=', '=', '<='])}{k} y {rng.choice(['', '~'])}{atom})"

    for extra in ("true", "(E x B(x, x))", "(V x E y B(y, x))", "(E=1 x U(x))"):
        text = f"{clause('B(x, y)', 2)} & {clause('B(y, x)', rng.randint(1, 2))} & {extra}"
        terms = spectrum(text, 4)
        with without("kernel"):
            assert spectrum(text, 4) == terms, text
            with without("rows and columns"):
                assert spectrum(text, 4) == terms, text
        # A weight, even of 1, leaves the sentence to the other methods.
        assert spectrum(f"{text}; weight B = 1, 1", 4) == terms, text
    assert ran["rows and columns"] and ran["crowds"]
