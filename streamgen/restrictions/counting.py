"""The terms, the key and the objects of a definition, all by way of its sentence.

The counter is imported where it is needed, since words and partitions do without it.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice, zip_longest
from operator import mul
from typing import TYPE_CHECKING, Any, Self

from streamgen.errors import InputError
from streamgen.logic.combinations import is_beyond
from streamgen.logic.syntax import Formula, Sentence, Truth
from streamgen.names.amounts import Amount
from streamgen.restrictions.codes import decode
from streamgen.restrictions.definition import Restricted
from streamgen.restrictions.formulas import all_of
from streamgen.restrictions.listing import atoms_of, structures
from streamgen.restrictions.normal_form import least_normal_form
from streamgen.restrictions.specified import CountedSpecified
from streamgen.restrictions.variant import RELATION, Structure
from streamgen.restrictions.witnesses import Witnesses
from streamgen.seam.lengths import LINE, MEDIUM, SHORT, Length
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.counting.local.generating import Totalled, Wanted
    from streamgen.series.functions import Series

_NOBODY = Truth(False)
_MOST_PIECES = 6


class Counted(Restricted, CountedSpecified):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        from streamgen.counting.local.equations import iter_local_terms

        signs, pieces = self._pieces()
        if pieces:
            columns = zip(*(each.terms(count) for each in pieces), strict=True)
            return (sum(map(mul, signs, terms)) for terms in columns)
        if self._local:
            return iter_local_terms(self._local, count)
        from streamgen.counting.spectrum import iter_terms

        return map(int, iter_terms(self._logic, count, saves_memory))

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        """Count by `Witnesses`. A subclass has its own ways for other statistics."""
        from streamgen.counting.sizes import rows_by_witnesses

        signs, pieces = self._pieces()
        if pieces:
            columns = zip(*(each.rows(statistic, count) for each in pieces), strict=True)
            return (
                [sum(map(mul, signs, counts)) for counts in zip_longest(*rows, fillvalue=0)]
                for rows in columns
            )
        if not isinstance(what := statistic.what, Witnesses) or not self.sentence:
            raise InputError(f"under these conditions, the {statistic.noun} cannot be counted")
        more = (each.axiom for each in what.helpers if each not in self.helpers)
        sentence = replace(self.sentence, formula=all_of(self.sentence.formula, *more))
        return rows_by_witnesses(sentence, what.formula, count)

    def series(self) -> "Series | None":
        return self._local_series()

    def total_series(self, statistic: Statistic) -> "Series | None":
        if not isinstance(what := statistic.what, Witnesses) or what.helpers:
            return None
        return self._local_series("marked", what.formula)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        """Try the formula of the `Witnesses` on each element."""
        from streamgen.counting.listing import Worlds

        if not isinstance(what := statistic.what, Witnesses):
            return super().value(statistic, listed)
        found = self.structure(listed)
        world = Worlds([atoms_of(found, self.variant)], len(found.colours))
        for helper in what.helpers:
            world.define(helper.name, helper.value)
        return sum(world.where(what.formula, {"x": at}) for at in range(world.n))

    def structure(self, listed: tuple[Any, ...]) -> Structure:
        """Take an object of the `listing` back to its arcs and colours."""
        notation = self.variant.notation
        if not notation or not notation.read:
            raise InputError("these objects cannot be listed by that statistic")
        plain, red = listed if self.variant.colours else (listed, ())
        arcs, n = notation.read(plain)
        return Structure(arcs, tuple(int(at + 1 in red) for at in range(n)))

    @property
    def is_incremental(self) -> bool:
        return bool(self._local)

    @property
    def length(self) -> Length:
        variant = self.variant
        linking = variant.is_slow and sum(each.is_linking for each in self.restrictions)
        if not variant.is_slow or not (linking or variant.is_unlabelled) or self.is_incremental:
            return LINE
        return SHORT if linking > 1 or is_beyond(self._logic) else MEDIUM

    @property
    def largest(self) -> int:
        return self.variant.largest

    def objects(self, n: int) -> list[Structure]:
        """Try the sentence on one structure of each shape, or on all if elements have numbers."""
        from streamgen.counting.listing import Worlds

        candidates = structures(self.variant, n)
        worlds = Worlds([atoms_of(each, self.variant) for each in candidates], n)
        for helper in self.helpers:
            worlds.define(helper.name, helper.value)
        holding = worlds.where(self._logic.formula, {})
        return [each for place, each in enumerate(candidates) if holding >> place & 1]

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        """A coloured object is a pair: the plain one, and its red elements."""
        from streamgen.listing import models

        notation, colours = self.variant.notation, self.variant.colours
        assert notation
        for world in models(self._logic, n):
            plain = notation.plain(world[RELATION], n)
            yield (plain, tuple(at + 1 for (at,) in world[colours[0]])) if colours else plain

    def notation(self, listed: tuple[Any, ...]) -> str:
        notation = self.variant.notation
        assert notation
        if not self.variant.colours:
            return notation.write(listed)
        return f"{notation.write(listed[0])}  red: {' '.join(map(str, listed[1])) or 'none'}"

    def draw(self, example: Structure) -> Picture:
        layout, picture = self.variant.drawing.draw(example, self.variant.has_numbers)
        atoms = {name: at for name, at in atoms_of(example, self.variant).items() if at}
        data = {"atoms": {name: list(map(list, at)) for name, at in atoms.items()}}
        return picture._replace(labellings=example.labellings, data=data | {"layout": layout})

    @property
    def conventions(self) -> Conventions:
        variant, drawing = self.variant, self.variant.drawing
        return Conventions(
            drawing.name,
            variant.has_numbers,
            variant.is_unlabelled,
            dict.fromkeys(variant.colours, "red"),
            [RELATION],
            [RELATION] * drawing.is_undirected,
            [*["* is red"] * bool(variant.colours), *drawing.notes],
        )

    def total(self, objects: list[Structure]) -> int:
        return sum(1 if self.variant.is_unlabelled else each.labellings for each in objects)

    def _pieces(self) -> tuple[list[int], list[Self]]:
        """Give signs and simpler definitions that add up to this one, if an amount needs that.

        A sentence with "1 or 3" is a disjunction, which no fast method takes.
        """
        signs, pieces = list[int](), list[Self]()
        for place, own in enumerate(self.restrictions):
            if not (own.outer.quantifier or own.outer.bounds):
                others = self.parts[:place] + self.parts[place + 1 :]
                for sign, amount in own.outer.pieces():
                    more = () if amount is Amount.ANY else (replace(own, outer=amount),)
                    signs.append(sign)
                    pieces.append(self.with_parts(others + more))
                break
        return signs, pieces

    def _local_series(
        self,
        totalled: "Totalled | None" = None,
        marked: Formula = _NOBODY,
        components: "Wanted | None" = None,
    ) -> "Series | None":
        """The function from the equations of local sentences, if all its pieces are such."""
        from streamgen.counting.local.fragment import local_form

        found = []
        for sign, piece in islice(self._simple_pieces(), _MOST_PIECES + 1):
            if not (local := piece.sentence and local_form(piece.sentence, marked)):
                return None
            found.append((sign, local))
        if not 0 < len(found) <= _MOST_PIECES:
            return None
        from streamgen.counting.local.generating import series_of

        return series_of(found, totalled, components)

    def _simple_pieces(self) -> Iterator[tuple[int, Self]]:
        signs, pieces = self._pieces()
        yield from () if pieces else [(1, self)]
        for sign, piece in zip(signs, pieces, strict=True):
            yield from ((sign * own, each) for own, each in piece._simple_pieces())

    def _normal_form(self) -> bytes | None:
        return least_normal_form(self.variant, [decode(self.variant, part) for part in self.parts])

    @property
    def _logic(self) -> Sentence:
        """A subclass that allows a definition without a sentence has its own ways for it."""
        assert self.sentence
        return self.sentence

    @cached_property
    def _local(self) -> Any:
        """The sentence in the form that generating functions count, if it has one."""
        from streamgen.counting.local.fragment import local_form

        return local_form(self._logic)
