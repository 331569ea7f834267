"""Numbers in a definition that matter only far along."""

from math import comb

import sympy

from streamgen.counting.recurrence import fitting
from streamgen.explain.draft.formulas import known_of
from streamgen.explain.laws import laws_of
from streamgen.names.amounts import Size
from streamgen.reading import read_name
from streamgen.series.functions import X
from streamgen.series.printing import written
from streamgen.series.rational import quotient


def test_no_growth_is_drafted_from_terms_that_a_limit_has_hardly_touched():
    free, limited = read_name("Motzkin paths"), read_name("Motzkin paths with at most 70 peaks")
    terms = [int(each) for each in free.terms(100)]
    laws = laws_of(free, None)._replace(series=None, fit=None, recurrence=None)
    assert known_of(free, Size(), laws, terms, 1, None).growth.rate == "3.000000"
    assert known_of(limited, Size(), laws, terms, 1, None).growth is None


def test_a_high_power_is_not_multiplied_out():
    assert written(quotient(X**70, sympy.expand((1 - X) ** 71))) == "x^70/(1 - x)^71"


def test_shapes_that_fit_only_because_of_zeros_are_not_solved(monkeypatch):
    assert fitting.guess([0 if n % 4 else comb(n, n // 2) for n in range(1, 65)]).order == 4
    monkeypatch.delattr(fitting, "fmpz_mat")
    assert fitting.guess([0 if n % 2 else int(sympy.prime(n)) for n in range(1, 65)]) is None
