"""A sentence of the paper's form: the seed of its search, and the clauses that the search added."""

from collections.abc import Sequence
from functools import cached_property

from streamgen.families.relations import score
from streamgen.logic import english
from streamgen.logic.clauses import (
    FORALL,
    Clauses,
    decode,
    encode,
    format_clauses,
    prefix_of,
    to_formula,
)
from streamgen.logic.english.words import colour_of
from streamgen.logic.syntax import Sentence
from streamgen.seam.definition import RELATION, WORD, Definition, Nature, Points, Reading
from streamgen.seam.family import Family
from streamgen.seam.predicates import sizes_of
from streamgen.seam.statistics import Statistic

_KINDS = {
    "perfect matching": "permutations",
    "involution": "permutations",
    "permutation": "permutations",
    "function": "functions",
    "simple graph": "graphs",
    "oriented graph": "digraphs",
}
"""The named relations that are objects of another family."""


class Relation(Definition):
    """Its code has just the added clauses."""

    def __init__(self, family: Family, code: bytes, seed: Clauses) -> None:
        self.family, self.code, self.seed = family, code, seed
        self.clauses = seed + decode(code)

    @cached_property
    def sentence(self) -> Sentence:
        return Sentence(to_formula(self.clauses))

    @property
    def text(self) -> str:
        return format_clauses(self.clauses)

    @property
    def in_english(self) -> english.Reading:
        """The wording that its name, its legend and its pictures all follow."""
        return english.read_aloud(self.clauses)

    @property
    def name(self) -> str:
        return self.in_english.name

    @property
    def reading(self) -> Reading:
        read = self.in_english
        said = read.objects, read.structures, read.text, read.parts, english.legend(read)
        return Reading(*said, read.changes, Relation(self.family, encode(()), read.clauses))

    @property
    def a0(self) -> int:
        return int(all(prefix_of(clause)[0] == FORALL for clause in self.clauses))

    @property
    def statistics(self) -> Sequence[Statistic]:
        """The predicates mean what its name says, which may negate those of its sentence.

        Each carries the name's gloss, such as that loops are allowed, into a triangle's name.
        """
        read, (unary, binary) = self.in_english, english.predicate_indexes(self.clauses)
        words: dict[str, tuple[str, ...]] = {
            f"U{at}": (f"{colour_of(at)} vertices", f"{colour_of(at)} elements") for at in unary
        }
        if len(binary) == 1:
            words |= {f"B{at}": ("arcs",) for at in binary}
        return [
            each._replace(gloss=read.gloss, synonyms=(*each.synonyms, *words.get(each.what, ())))
            for each in sorted(sizes_of(self.sentence), key=lambda each: each.what)
        ]

    @property
    def points(self) -> Points:
        return score.points(self.clauses)

    @property
    def kind(self) -> str:
        """Without a binary predicate it colours n elements, and such a colouring is a word."""
        if not english.predicate_indexes(self.clauses)[1]:
            return "words"
        return _KINDS.get(english.kind_in(self.clauses) or "", self.family.name)

    @property
    def nature(self) -> Nature:
        """Without a binary predicate it is a word too."""
        is_a_word = not english.predicate_indexes(self.clauses)[1]
        return Nature(WORD.guises | RELATION.guises) if is_a_word else RELATION

    @property
    def parent(self) -> bytes | None:
        return encode(decode(self.code)[:-1]) if self.layer else None

    @property
    def is_valid(self) -> bool:
        added = decode(self.code)
        return encode(added) == self.code and all(len(each) == 3 + each[0] for each in added)
