"""Counting two definitions on, where their first terms agree but stop short of their numbers.

Every tournament on up to ten vertices has a vertex with at most four out-neighbours. So the
tournaments with such a vertex pass for all tournaments until n = 11, which is their threshold.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

from streamgen.seam.definition import Definition


class KnownTerms(NamedTuple):
    definition: Definition
    terms: Sequence[int]

    def to(self, reach: int) -> Self:
        """Count it on to at least so many terms."""
        if len(self.terms) >= reach:
            return self
        return self._replace(terms=list(self.definition.countable().by_size(reach, True)))


class Comparison(NamedTuple):
    """Whether a definition has the sequence of the record that it would join."""

    own: KnownTerms
    other: KnownTerms
    threshold: int

    @property
    def parting(self) -> int | None:
        """The first n at which they are known to differ."""
        pairs = enumerate(zip(self.own.terms, self.other.terms, strict=False), 1)
        return next((n for n, (ours, theirs) in pairs if ours != theirs), None)

    def settled(self) -> Self:
        """Count on until they part or reach the threshold, in short passes, as terms get slow."""
        while not self.parting and (known := self._compared) < self.threshold:
            reach = min(self.threshold, known + max(2, known // 4))
            self = self._replace(own=self.own.to(reach), other=self.other.to(reach))
        return self

    @property
    def _compared(self) -> int:
        return min(len(self.own.terms), len(self.other.terms))
