"""The outermost quantifiers of a sentence, as tests of single elements, for the fragments."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from streamgen.logic.syntax import SOME, Axiom, Count, Formula, Not, Quantified, Residue


class Counter(NamedTuple):
    """A quantifier, as the number of elements that should pass a test.

    A test's atoms have no arguments: a unary predicate, a loop, or the number of an inner counter.
    """

    wanted: Count | Residue
    test: Formula
    is_outward: bool = False
    """Whether an inner counter ranges over the image or parent, not the preimages or children."""

    @property
    def size(self) -> int:
        """The number of values that must be told apart."""
        if isinstance(self.wanted, Residue):
            return self.wanted.modulus
        return self.wanted.k + (1 if self.wanted.comparison in (">=", "<") else 2)

    def reduced(self, count: int) -> int:
        return count % self.size if isinstance(self.wanted, Residue) else min(count, self.size - 1)


class OutsideError(Exception):
    """The sentence is not in the fragment."""


class ConjunctReader(ABC):
    """Sorts the conjuncts of a sentence. A fragment says what may stand under their quantifiers."""

    def __init__(self) -> None:
        self.required: list[Formula] = []
        """The tests that every element passes."""
        self.outer: list[Counter] = []

    def read(self, conjunct: Formula) -> None:
        match conjunct:
            case Axiom("permutation"):
                self.required.append(self.has_one_preimage())
            case Axiom():
                pass
            case Quantified("V", variable, body):
                self.required.append(self.test(body, variable))
            case Quantified(Count("=", 0), variable, body) | Not(Quantified("E", variable, body)):
                self.required.append(Not(self.test(body, variable)))
            case Quantified(quantifier, variable, body):
                wanted = SOME if isinstance(quantifier, str) else quantifier
                self.outer.append(Counter(wanted, self.test(body, variable)))
            case _:
                raise OutsideError

    @abstractmethod
    def test(self, formula: Formula, variable: str, /) -> Formula:
        """Turn a formula in one variable into a test, or raise `OutsideError`."""

    @abstractmethod
    def has_one_preimage(self) -> Formula:
        """The test that makes a function a permutation."""
