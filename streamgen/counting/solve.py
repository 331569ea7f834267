"""The counting methods, fastest first, and the one place that chooses among them."""

from collections.abc import Callable, Iterable, Iterator, Set
from pkgutil import resolve_name
from typing import NamedTuple

from streamgen.counting.arithmetic import EXACT, Arithmetic
from streamgen.counting.methods.class_sizes import series_by_class_sizes
from streamgen.counting.methods.crowds import series_by_crowds
from streamgen.counting.methods.dividing import series_by_dividing
from streamgen.counting.methods.elimination import series_by_cells
from streamgen.counting.methods.fixed_width import series_in_kernel
from streamgen.counting.methods.independent import series_of_independent
from streamgen.counting.methods.rows_and_columns import series_by_rows_and_columns
from streamgen.counting.problem import Feature, Problem


class Method(NamedTuple):
    name: str
    series: Callable[[Problem, Arithmetic], Iterable[int | None] | None]
    """The values for n = 1..terms, each as soon as it is known. None declines, all or one n."""
    requires: Set[Feature]
    allows: Set[Feature]
    """It is never offered a problem with any feature besides these and those that it requires."""

    def takes(self, features: Set[Feature]) -> bool:
        return self.requires <= features and features - self.requires <= self.allows


def _late(name: str) -> Callable[[Problem, Arithmetic], Iterable[int | None] | None]:
    """A method that is imported on its first use, which most processes never come to."""
    return lambda *given: resolve_name(f"streamgen.counting.{name}")(*given)


METHODS = (
    Method("kernel", series_in_kernel, set(), {"degrees"}),
    Method("removing cells", series_by_cells, set(), {"weights"}),
    Method("class sizes", series_by_class_sizes, set(), {"weights", "class sizes"}),
    Method("rows and columns", series_by_rows_and_columns, {"degrees"}, set()),
    Method("independent elements", series_of_independent, {"degrees"}, {"weights"}),
    Method("dividing out", series_by_dividing, {"degrees"}, {"weights"}),
    Method("crowds", series_by_crowds, {"degrees"}, {"weights"}),
    Method("neighbourhoods", _late("local.equations:series_by_neighbourhoods"), {"local"}, set()),
    Method(
        "automaton",
        _late("methods.automaton:series_by_automaton"),
        {"no graph", "order"},
        {"degrees", "residues"},
    ),
    Method(
        "left to right",
        _late("methods.left_to_right:series_left_to_right"),
        {"no graph", "order"},
        {"degrees", "residues"},
    ),
    Method(
        "tables",
        _late("methods.tabling:series_by_tables"),
        set(),
        {"degrees", "no graph", "residues", "axioms", "unlabelled"},
    ),
)


def solve(problem: Problem, arithmetic: Arithmetic = EXACT, first: int = 0) -> Iterator[int]:
    """Yield each value from the first method that gives it, of those from place `first` on."""
    features = problem.features()
    for following, method in enumerate(METHODS[first:], first + 1):
        if method.takes(features) and (values := method.series(problem, arithmetic)) is not None:
            others = enumerate(solve(problem, arithmetic, following))
            for n, value in enumerate(values):
                yield next(other for m, other in others if m == n) if value is None else value
            return
    raise AssertionError(f"no method takes a problem with {sorted(features)}")
