"""Counting by series of tables, which takes residues, axioms and isomorphism.

Up to isomorphism this is Burnside's lemma: the models that each permutation fixes, over n!.
"""

from collections.abc import Iterator
from math import factorial

from streamgen.counting.arithmetic import Arithmetic
from streamgen.counting.axioms import series_of
from streamgen.counting.axioms.components import Setting
from streamgen.counting.problem import Beyond, Problem
from streamgen.counting.tables.bags import Bags
from streamgen.counting.tables.series import Calculus
from streamgen.counting.tables.stars import Allowed

_FIRST_PASS = 2


def series_by_tables(problem: Problem, _: Arithmetic) -> Iterator[int]:
    beyond, bags, done = problem.beyond or Beyond(), Bags(problem), 0
    nothing = bags.context()
    for reach in _passes(problem.terms) if beyond.is_unlabelled else [problem.terms]:
        calculus = Calculus(bags, reach, beyond.is_unlabelled)
        if beyond.axioms:
            setting = Setting(bags, reach, beyond.is_unlabelled, beyond.predicate)
            series = series_of(setting, beyond.axioms)
        else:
            series = calculus.everything(Allowed(bags.stars.all_two_tables), nothing)
        for n in range(done + 1, reach + 1):
            total = bags.read(calculus.total([(1, series[n])], nothing).get(0, 0), n)
            yield bags.values.divide(total, factorial(n)) if beyond.is_unlabelled else total
        done = reach


def _passes(terms: int) -> list[int]:
    """No term is whole before the last length of cycle, so the early ones get short passes."""
    return [*_passes(terms * 2 // 3), terms] if terms > _FIRST_PASS else [terms]
