"""What can be said of a definition without counting anything."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from streamgen.logic.empty import count_at_zero
from streamgen.logic.numerals import to_decimal
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence
from streamgen.logic.threshold import threshold
from streamgen.rows import Row
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.seam.countable import Countable
    from streamgen.seam.family import Family


class Reading(NamedTuple):
    """A definition in English."""

    objects: str
    """What follows "Number of", such as "graphs on n vertices in which every vertex has …"."""
    structures: str = ""
    """The part of `objects` before "in which"."""
    text: str = ""
    """The part after it."""
    parts: Sequence[str] = ()
    """The same, one condition at a time."""
    legend: Sequence[str] = ()
    """What the predicates of its sentence mean."""
    changes: Sequence[str] = ()
    """Changes that keep the counts and make it read better, such as "B0 negated"."""
    changed: "Described | None" = None
    """The definition with those changes."""
    lead: str = "a(n) counts the"
    """What stands before `objects` in a sentence."""

    def as_json(self, *more: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in (*_ALWAYS_GIVEN, *more)}

    def in_full(self) -> str:
        changed = f" (read with {', '.join(self.changes)}, which keeps the counts)"
        first = f"{self.lead} {self.objects}{changed * bool(self.changes)}."
        return " ".join([first, *self.legend])


_ALWAYS_GIVEN = "structures", "text", "objects", "changes", "lead"


class Points(NamedTuple):
    """A definition's part of the score, in hundredths. docs/interest.md has the scale."""

    brevity: int
    formula: int = 0
    """For a form that is known to give a simple formula."""


class Nature(NamedTuple):
    """What objects are beneath the usual re-encodings. It tells a coincidence from a mere one.

    A composition is a "word", by its cuts. An unlabelled permutation, a partition and a union of
    cliques are each a "relation" on n points.
    """

    guises: frozenset[str]
    """Two definitions that share one are taken to be the same objects, written otherwise."""
    kin: str = ""
    """Two that share only this are close, as Dyck paths and plane trees are by a standard walk."""


WORD, RELATION = Nature(frozenset({"word"})), Nature(frozenset({"relation"}))


class Described(ABC):
    """Objects of each size n, as they are written down. With a sentence, most of it follows."""

    is_triangle: ClassVar[bool] = False
    """It has a row for each n, where others have a term."""
    _doubts: tuple[str, ...] = ()

    @property
    @abstractmethod
    def reading(self) -> Reading: ...

    @property
    def sentence(self) -> Sentence | None:
        """A sentence of our logic with as many models as there are objects, if there is one."""
        return None

    @property
    def name(self) -> str:
        """One sentence in the manner of the OEIS."""
        return f"Number of {self.reading.objects}."

    @property
    def family_name(self) -> str | None:
        """The family whose name it has. A typed sentence has none."""
        return None

    @property
    def text(self) -> str:
        """The sentence in ASCII, or without one the name."""
        return format_sentence(self.sentence) if self.sentence else self.name

    @property
    def threshold(self) -> int:
        """The number of terms by which each number in the definition has had room to matter."""
        return threshold(self.sentence) if self.sentence else 0

    @property
    def warnings(self) -> Sequence[str]:
        """Where the text that it was read from may have meant something else."""
        return (*(self.sentence.warnings if self.sentence else ()), *self._doubts)

    def warned(self, *doubts: str) -> Self:
        """A copy with more warnings."""
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        other._doubts = (*self._doubts, *doubts)
        return other

    @property
    def a0(self) -> Any:
        """The count at n = 0, or None where that is a matter of convention."""
        return count_at_zero(self.sentence) if self.sentence else None

    @property
    def a0_numeral(self) -> str | None:
        return None if (a0 := self.a0) is None else to_decimal(a0)

    @property
    def statistics(self) -> Sequence[Statistic]:
        """The usual ones for its objects, the plainest first. A name may word others.

        Codes name them by their places, so a new one goes at the end.
        """
        return ()

    def row_at_zero(self, statistic: Statistic) -> Row | None:
        """Row 0, or None where that is a convention. Here the object is empty, so k is 0."""
        return None if (a0 := self.a0) is None else [a0] * bool(a0)


class Definition(Described):
    """One definition of a family. Its code is all that is stored of it."""

    def __init__(self, family: "Family", code: bytes) -> None:
        self.family = family
        self.code = code

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Definition) and self.code == other.code

    def __hash__(self) -> int:
        return hash(self.code)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.family.decode, (self.code,)

    @property
    def family_name(self) -> str:
        return self.family.name

    @property
    def layer(self) -> int:
        return self.code[0]

    @property
    @abstractmethod
    def points(self) -> Points: ...

    @property
    def kind(self) -> str:
        """Its kind of object. Definitions of one kind earn "several families" once between them."""
        return self.family.name

    @property
    def nature(self) -> Nature:
        return self.family.nature or Nature(frozenset({self.family.name}))

    @property
    def outline(self) -> bytes:
        """What it shares with the definitions that differ from it only in numbers and letters."""
        return b""

    @property
    def parent(self) -> bytes | None:
        """The code that the search extended to this one. Its first byte may be any."""
        return None

    @property
    def is_valid(self) -> bool:
        """Whether the code is one that the family writes. Damage can make any bytes."""
        return True

    def countable(self) -> "Countable":
        """The same definition, able to count."""
        return self.family.countable(self.code)
