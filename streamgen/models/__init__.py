"""The models of a sentence, as a `Countable`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from streamgen.counting.listing import largest_listed, list_models
from streamgen.counting.local.fragment import local_form
from streamgen.counting.models import Model
from streamgen.counting.sizes import rows_by_size
from streamgen.counting.spectrum import iter_terms
from streamgen.logic.axioms import AXIOMS, asserted
from streamgen.logic.english.words import colours_of
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence, arities, is_ordered
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Reading
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.predicates import sizes_of
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series


class Models(Countable):
    def __init__(self, sentence: Sentence) -> None:
        self._sentence = sentence

    @property
    def sentence(self) -> Sentence:
        return self._sentence

    @property
    def drawn(self) -> Sentence:
        """The sentence whose models are listed."""
        return self.sentence

    @property
    def reading(self) -> Reading:
        from streamgen.models.reading import reading_of

        return reading_of(self.sentence)

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int | Fraction]:
        return iter_terms(self.sentence, count, saves_memory)

    def series(self) -> "Series | None":
        from streamgen.counting.local.generating import series_of

        return series_of([(1, local)]) if (local := local_form(self.sentence)) else None

    @property
    def statistics(self) -> Sequence[Statistic]:
        return sizes_of(self.drawn)

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int | Fraction]]:
        return rows_by_size(self.drawn, statistic.what, count)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        return len(dict(listed)[statistic.what])

    @property
    def largest(self) -> int:
        return largest_listed(self.drawn)

    def objects(self, n: int) -> list[Model]:
        return list_models(self.drawn, n, None)[1]

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        """A model has a pair for each predicate: its name, and where it holds."""
        from streamgen.listing import models

        return (
            tuple((name, tuple(tuple(e + 1 for e in at) for at in world[name])) for name in world)
            for world in models(self.drawn, n)
        )

    def notation(self, listed: tuple[Any, ...]) -> str:
        known = arities(self.drawn.formula)
        values = (
            f"{{{', '.join(_member([e - 1 for e in at]) for at in atoms)}}}"
            if known[name]
            else str(bool(atoms)).lower()
            for name, atoms in listed
        )
        return ", ".join(map("{} = {}".format, dict(listed), values)) or "(nothing)"

    def draw(self, example: Model) -> Picture:
        """Write each predicate as the set of elements or pairs of which it holds."""
        known, atoms = list(arities(self.drawn.formula)), dict[str, list[list[int]]]()
        for predicate, elements in example.true_atoms:
            atoms.setdefault(known[predicate], []).append(list(elements))
        names = [*self.conventions.relations, *self.conventions.colours]
        sets = [f"{name} = {{{', '.join(map(_member, atoms.get(name, ())))}}}" for name in names]
        text = ", ".join(sets + [name for name in atoms if name not in names]) or "(nothing)"
        return Picture([text], labellings=example.labellings, data={"atoms": atoms})

    @property
    def conventions(self) -> Conventions:
        sentence, known = self.drawn, arities(self.drawn.formula)
        return Conventions(
            None,
            sentence.is_any_order or is_ordered(sentence.formula),
            sentence.is_unlabelled,
            colours_of(known),
            [name for name in known if known[name] == 2],
            [a.predicate for a in asserted(sentence.formula) if AXIOMS[a.name].is_symmetric],
        )

    def total(self, objects: list[Model]) -> int:
        return sum(1 if self.drawn.is_unlabelled else each.labellings for each in objects)

    def gallery(self, n: int, limit: int) -> dict[str, object]:
        """The total is of labelled models. It is found without listing them all."""
        total, found, is_complete = list_models(self.drawn, n, limit)
        shown = self._as_json(n, total, list(map(self.draw, found)), is_complete)
        return shown | {"sentence": format_sentence(self.drawn)}


def _member(elements: list[int]) -> str:
    shown = ",".join(str(element + 1) for element in elements)
    return f"({shown})" if elements[1:] else shown
