"""The structures that have a short formula in the weights. Each yields the tallies for n ≥ 1."""

from collections.abc import Iterable, Iterator
from itertools import islice
from math import comb

from streamgen.counting.by_degree.fragment import LOOP
from streamgen.counting.by_degree.tallies import Tallies, Tally, combined
from streamgen.counting.by_degree.weights import Weights


def digraphs(weights: Weights, terms: int) -> Iterator[Tally]:
    """Each vertex chooses its arcs alone, so a(n) = row(n - 1)^n."""
    either = zip(weights.by_degree(), weights.by_degree(LOOP), strict=True)
    rows = weights.rows([combined([(1, without), (1, looped)]) for without, looped in either])
    for n, row in enumerate(islice(rows, terms), 1):
        yield weights.tallies.power(row, n)


def acyclic_digraphs(weights: Weights, terms: int) -> Iterator[Tally]:
    """By inclusion and exclusion over sources, a(n) = -Σ C(n, m) · (-row(m))^(n - m) · a(m)."""
    times, latest = weights.tallies.times, weights.tallies.one
    rows: list[Tally] = []
    addends: list[Tally] = []
    for n, row in enumerate(islice(weights.rows(weights.by_degree()), terms), 1):
        rows.append(combined([(-1, row)]))
        addends = list(map(times, [*addends, latest], rows))
        yield (latest := combined((-comb(n, m), addend) for m, addend in enumerate(addends)))


def by_parities(weights: Weights, terms: int) -> Iterator[Tally]:
    """Count graphs or tournaments by which degrees are odd.

    The number of odd ones has the parity of the number of arcs. The pairs at one vertex can mend
    any others, so each choice of them has 2^C(n - 1, 2) structures.
    """
    even, odd = weights.by_degree()
    both, signed = (combined([(1, even), (sign, odd)]) for sign in (1, -1))
    power = weights.tallies.power
    for n in range(1, terms + 1):
        sign = (-1) ** comb(n, 2) if weights.form.shape == "tournament" else 1
        twice = combined([(1, power(both, n)), (sign, power(signed, n))])
        yield {place: number // 2 << comb(n - 1, 2) for place, number in twice.items()}


def connected(tallies: Tallies, structures: Iterable[Tally]) -> Iterator[Tally]:
    """Take away those in which the first vertex has a component of k < n vertices."""
    wholes: list[Tally] = []
    parts: list[Tally] = []
    for n, whole in enumerate(structures, 1):
        splits = enumerate(map(tallies.times, parts, reversed(wholes)))
        parts.append(combined([(1, whole), *((-comb(n - 1, k), each) for k, each in splits)]))
        wholes.append(whole)
        yield parts[-1]
