"""The list of counting methods, fastest first, and the one place that chooses among them."""

from collections.abc import Callable, Iterable, Iterator, Set
from typing import NamedTuple

from streamgen.counting.methods.automaton import series_by_automaton
from streamgen.counting.methods.class_sizes import series_by_class_sizes
from streamgen.counting.methods.crowds import series_by_crowds
from streamgen.counting.methods.cycle_types import series_by_cycle_types
from streamgen.counting.methods.dividing import series_by_dividing
from streamgen.counting.methods.elimination import series_by_cells
from streamgen.counting.methods.fixed_width import series_in_kernel
from streamgen.counting.methods.independent import series_of_independent
from streamgen.counting.methods.left_to_right import series_left_to_right
from streamgen.counting.methods.rows_and_columns import series_by_rows_and_columns
from streamgen.counting.methods.tabling import series_by_tables
from streamgen.counting.problem import Feature, Problem


class Method(NamedTuple):
    name: str
    series: Callable[[Problem], Iterable[int | None] | None]
    """Gives the values for n = 1..terms as they are found. None declines them all, or that n."""
    requires: Set[Feature]
    allows: Set[Feature]
    """It is never offered a problem with any feature besides these and those that it requires."""

    def takes(self, features: Set[Feature]) -> bool:
        return self.requires <= features and features - self.requires <= self.allows


_WITH_ORDER: Set[Feature] = {"degrees", "residues", "guide"}
METHODS = (
    Method("kernel", series_in_kernel, set(), {"degrees"}),
    Method("removing cells", series_by_cells, set(), {"weights"}),
    Method("class sizes", series_by_class_sizes, set(), {"weights", "class sizes"}),
    Method("rows and columns", series_by_rows_and_columns, {"degrees"}, set()),
    Method("independent elements", series_of_independent, {"degrees"}, {"weights"}),
    Method("dividing out", series_by_dividing, {"degrees"}, {"weights"}),
    Method("crowds", series_by_crowds, {"degrees"}, {"weights"}),
    Method("automaton", series_by_automaton, {"no graph", "order"}, _WITH_ORDER),
    Method("left to right", series_left_to_right, {"no graph", "order"}, _WITH_ORDER),
    Method(
        "cycle types",
        series_by_cycle_types,
        {"no graph", "unlabelled"},
        {"degrees", "residues", "axioms"},
    ),
    Method(
        "tables",
        series_by_tables,
        set(),
        {"degrees", "no graph", "residues", "axioms", "unlabelled"},
    ),
)


def solve(problem: Problem) -> Iterator[int]:
    """Yield each of the problem's values from the first method that does not decline it."""
    answers = _answers(problem)
    started = [next(answers)]
    for n, value in started[0]:
        tried = 1
        while value is None:
            if tried == len(started):
                started.append(next(answers))
            value = next(other for m, other in started[tried] if m == n)
            tried += 1
        yield value


def _answers(problem: Problem) -> Iterator[Iterator[tuple[int, int | None]]]:
    features = problem.features()
    for method in METHODS:
        if method.takes(features) and (values := method.series(problem)) is not None:
            yield enumerate(values)
    raise AssertionError(f"no method takes a problem with {sorted(features)}")
