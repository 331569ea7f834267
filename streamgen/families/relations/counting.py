"""Counting and drawing a sentence of the paper's form."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, Self

from streamgen.counting.graph.keys import own_key
from streamgen.counting.mined import clause_terms
from streamgen.counting.spectrum import iter_clause_terms
from streamgen.families.relations.definition import Relation
from streamgen.logic.clauses import EXISTS, encode, prefix_of, to_formula
from streamgen.logic.english import Reading, predicate_indexes
from streamgen.logic.english.words import colour_of
from streamgen.logic.syntax import Sentence
from streamgen.models import Models
from streamgen.seam.family import Family
from streamgen.seam.lengths import LINE, MEDIUM, Length
from streamgen.seam.pictures import Conventions


class CountedRelation(Relation, Models):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        return iter_clause_terms(self.clauses, count, saves_memory)

    def all_terms(self, count: int) -> list[int]:
        return clause_terms(self.clauses, count)

    def key(self) -> bytes:
        return own_key(self.clauses)

    @property
    def length(self) -> Length:
        """An inner E=k makes the terms slow to count."""
        return MEDIUM if any(prefix_of(clause)[1] > EXISTS for clause in self.clauses) else LINE

    @cached_property
    def drawn(self) -> Sentence:
        """The pictures are of the sentence that is read aloud, which may negate a predicate."""
        return Sentence(to_formula(self.in_english.clauses))

    @property
    def conventions(self) -> Conventions:
        unary, binary = predicate_indexes(self.clauses)
        colours = {f"U{index}": colour_of(index) for index in unary}
        return super().conventions._replace(colours=colours, relations=[f"B{i}" for i in binary])


class RecognisedRelation(CountedRelation):
    """A sentence that was read from its name, and keeps that wording even if another is better.

    The name says everything, so its code has all the clauses, whatever the family's seed is.
    """

    def __init__(self, family: Family, read: Reading) -> None:
        super().__init__(family, encode(read.clauses), seed=())
        self._read = read

    def __reduce__(self) -> tuple[Any, ...]:
        return RecognisedRelation, (self.family, self._read)

    @property
    def in_english(self) -> Reading:
        return self._read

    def countable(self) -> Self:
        return self
