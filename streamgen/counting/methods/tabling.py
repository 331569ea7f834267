"""The method "tables": series of tables, which take residues, axioms and unlabelled counts.

An unlabelled count is Burnside's lemma: the sum over all permutations of the models fixed, over n!.

>>> list(series_by_tables(Problem.example("graph(B); unlabelled", 6)))
[1, 2, 4, 11, 34, 156]
"""

from collections.abc import Iterator
from math import factorial

from streamgen.counting.axioms import series_of
from streamgen.counting.axioms.components import Setting
from streamgen.counting.methods.cycle_types import passes
from streamgen.counting.problem import Problem
from streamgen.counting.tables.bags import Bags
from streamgen.counting.tables.series import Calculus
from streamgen.counting.tables.stars import Allowed
from streamgen.logic.axioms import axioms_of
from streamgen.logic.syntax import Sentence, Truth

_FIRST_PASS = 2


def series_by_tables(problem: Problem) -> Iterator[int]:
    sentence, bags, done = problem.beyond or Sentence(Truth(True)), Bags(problem), 0
    is_unlabelled, nothing = sentence.is_unlabelled, bags.context()
    for reach in passes(problem.terms, _FIRST_PASS) if is_unlabelled else [problem.terms]:
        calculus = Calculus(bags, reach, is_unlabelled)
        if stated := axioms_of(sentence.formula):
            [(predicate, axioms)] = stated.items()
            series = series_of(Setting(bags, reach, is_unlabelled, predicate), axioms)
        else:
            series = calculus.everything(Allowed(bags.stars.all_two_tables), nothing)
        for n in range(done + 1, reach + 1):
            total = bags.read(calculus.total([(1, series[n])], nothing).get(0, 0), n)
            yield bags.values.divide(total, factorial(n)) if is_unlabelled else total
        done = reach
