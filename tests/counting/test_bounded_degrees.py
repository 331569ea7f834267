"""Sentences that are local because a bound on the degrees gives their shape."""

import pytest

from streamgen import parse, spectrum
from streamgen.counting import beyond
from streamgen.counting.local.fragment import local_form

RULES = (
    "(V x U(x) | ~U(x))",
    "connected(B) & (E=0 mod 2 x U(x))",
    "(V x U(x) -> E y B(x, y) & ~U(y))",
    "(E=1 x E y B(y, x) & U(y))",
)


@pytest.mark.parametrize(
    ("shape", "terms"),
    [
        ("graph(B) & (V x E<=2 y B(x, y))", 6),
        ("graph(B) & (V x E=2 y B(x, y))", 8),
        ("(V x E<=1 y B(x, y))", 5),
        ("(V x ~B(x, x)) & ~(E x E>=2 y B(y, x))", 5),
        ("acyclic(B) & (V x E<2 y B(y, x))", 4),
    ],
)
def test_the_equations_agree_with_the_general_methods(shape, terms, monkeypatch, ran):
    texts = [f"{shape} & {rule}; unlabelled" for rule in RULES] + [
        f"{shape} & connected(B) & {RULES[2]}"
    ]
    found = [spectrum(text, terms) for text in texts]
    assert set(ran) == {"neighbourhoods"}
    monkeypatch.setattr(beyond, "local_form", lambda _, **__: None)
    assert [spectrum(text, terms) for text in texts] == found


@pytest.mark.parametrize(
    "text",
    [
        "graph(B) & (V x E<=3 y B(x, y))",
        "V x E=1 mod 3 y B(x, y)",
        "V x E!=2 y B(x, y)",
        "V x E<=1 y B(x, y) & U(y)",
        "V x U(x) -> E<=1 y B(x, y)",
        "tournament(B) & (V x E<=1 y B(x, y))",
    ],
)
def test_other_bounds_give_no_shape(text):
    assert local_form(parse(text), by_degrees=True) is None
