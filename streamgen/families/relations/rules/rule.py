"""What a pruning rule states. docs/extending.md says how to add one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from streamgen.logic.clauses import Clause, Clauses


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    """A rule has one or more tests. They are tried in the order of these fields, cheapest first.

    A *deleted* sentence is neither counted nor extended, so every extension must be redundant too.
    A *hidden* one is extended but not counted, which only `sentence` may decide.
    """

    name: str
    effect: Literal["deleted", "hidden"]
    keeps: Literal["models", "isomorphism classes", "labelled counts"]
    """What the sentences that stay share with the one that goes: where the rule is sound."""
    why: str
    """What `inspect sentence` says."""
    clause: Callable[[Clauses, Clause], object] | None = None
    """A test of the seed and one clause. It is asked once for the whole search."""
    extension: Callable[[Clauses, Clause], object] | None = None
    """A test of a parent, with the seed, and of the clause to be added."""
    pair: Callable[[Clause, Clause], object] | None = None
    """A test of any two added clauses, which is asked both ways round."""
    symmetry: str | None = None
    """The field of `Symmetries` that it turns on. A sentence that is not canonical is deleted."""
    subtree: Callable[[Clauses, Clauses], object] | None = None
    """A costly test of the seed and of one clause, two, or any that can still be extended."""
    sentence: Callable[[Clauses], object] | None = None
    """A test of every sentence that is left, with the seed."""
    witness: Callable[[Clauses, Clauses], Clauses | None] | None = None
    """Given the seed and the clauses met, those that show why. A `pair` shows its first."""

    @property
    def tally(self) -> str:
        return f"{self.effect}/{self.name}"
