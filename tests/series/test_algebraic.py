import pytest
import sympy

from streamgen.series.algebraic import solved
from streamgen.series.expansion import counts
from streamgen.series.functions import FixedPoint, Root, Series, X, Y
from streamgen.series.printing import text_of

T, U = sympy.symbols("T U", cls=sympy.Function)
t, u = T(X), U(X)
CATALAN = [FixedPoint(T, 1 + X * t**2)]
MOTZKIN = [FixedPoint(T, 1 + X * t + X**2 * t**2)]
TERNARY = [FixedPoint(T, 1 + X * t**3)]


@pytest.mark.parametrize(
    ("value", "equations", "text"),
    [
        (t, [FixedPoint(T, 1 + X * t + X * u), FixedPoint(U, X * t)], "1/(1 - x - x^2)"),
        (t - X * t**2, CATALAN, "1"),
        (t - X * t**2 - 1, CATALAN, "0"),
        (t, MOTZKIN, "(1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)"),
        (1 / (1 - 2 * X * t), CATALAN, "1/sqrt(1 - 4*x)"),
        (1 / (1 - X - 2 * X**2 * t), MOTZKIN, "1/sqrt(1 - 2*x - 3*x^2)"),
        (1 - X * t, CATALAN, "(1 + sqrt(1 - 4*x))/2"),
        (t, [Root(T, X * Y**2 - Y + 1, (1,))], "(1 - sqrt(1 - 4*x))/(2*x)"),
        (X * t * (1 - X), CATALAN, "(1 - x - sqrt(1 - 4*x)*(1 - x))/2"),
        (
            u,
            [FixedPoint(U, t), FixedPoint(T, 1 + X * t + X**2 * t**2 + (X**4 - X**3) * t**3)],
            "A(x) = 1 + x*A(x) + x^2*A(x)^2 - x^3*(1 - x)*A(x)^3",
        ),
        (t, TERNARY, "A(x) = 1 + x*A(x)^3"),
        (t, [FixedPoint(T, 1 + X * t * u), FixedPoint(U, t**2)], "A(x) = 1 + x*A(x)^3"),
        (t, [FixedPoint(T, X * (1 + t) ** 5)], "A(x) = x*(1 + A(x))^5"),
    ],
)
def test_a_system_takes_its_usual_form(value, equations, text):
    found = solved(value, equations, "a method")
    assert (text_of(found), found.method) == (text, "a method")
    assert counts(found, 12) == counts(Series(value, tuple(equations)), 12)


@pytest.mark.parametrize(
    ("value", "equations"),
    [
        (t * u, [*CATALAN, FixedPoint(U, 1 + X * u + X**2 * u**2)]),
        (t + u, [*CATALAN, FixedPoint(U, 1 + X * u**2)]),
        (t / (2 + X * t), CATALAN),
        (t + sympy.sqrt(1 - 4 * X), CATALAN),
    ],
)
def test_the_right_root_is_taken(value, equations):
    assert counts(solved(value, equations, ""), 20) == counts(Series(value, tuple(equations)), 20)


@pytest.mark.parametrize("sign", [1, -1])
def test_factors_that_agree_for_long_are_told_apart(sign):
    """The eliminant has the factors y = 1 and y = 1 ± x^20·√(1 - 4x)."""
    value = 1 + sign * X**20 * (1 - X * t - X * u)
    found = solved(value, [*CATALAN, FixedPoint(U, 1 + X * u**2)], "")
    assert counts(found, 22)[20:] == [sign, -2 * sign, -2 * sign]


def test_what_is_too_large_or_not_algebraic_is_refused():
    unknowns = sympy.symbols("V:6", cls=sympy.Function)
    equations = [FixedPoint(v, 1 + X * v(X) ** (k + 3)) for k, v in enumerate(unknowns)]
    assert solved(sum(v(X) for v in unknowns), equations, "") is None
    assert solved(t, [FixedPoint(T, X * sympy.exp(t))], "") is None
    assert solved(t, [FixedPoint(T, X + X * T(X**2))], "") is None


def test_a_root_that_is_close_to_others_is_expanded_to_the_last_term():
    """The derivative by y starts at x^14."""
    value = X**7 * (1 + 9 * X) ** sympy.Rational(1, 3)
    found = solved(value, [], "")
    assert len(found.equations[0].start) == 15
    assert counts(found, 40) == counts(Series(value), 40)
