"""The terms, the key and the objects of a definition, all by way of its sentence."""

from collections.abc import Iterator
from functools import cached_property
from hashlib import blake2b
from typing import Any

from streamgen.counting.listing import Worlds
from streamgen.counting.local.equations import iter_local_terms
from streamgen.counting.local.fragment import local_form
from streamgen.counting.spectrum import iter_terms
from streamgen.logic.combinations import is_beyond
from streamgen.restrictions.codes import HEAD, decode
from streamgen.restrictions.definition import Restricted
from streamgen.restrictions.listing import atoms_of, structures
from streamgen.restrictions.normal_form import least_normal_form
from streamgen.restrictions.variant import RELATION, Structure
from streamgen.seam.countable import Countable
from streamgen.seam.lengths import LINE, MEDIUM, SHORT, Length
from streamgen.seam.pictures import Conventions, Picture


class Counted(Restricted, Countable):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        if self._local:
            return iter_local_terms(self._local, count)
        return map(int, iter_terms(self.sentence, count, saves_memory))

    @property
    def is_incremental(self) -> bool:
        return bool(self._local)

    @property
    def length(self) -> Length:
        variant = self.variant
        linking = variant.is_slow and sum(each.is_linking for each in self.restrictions)
        if not variant.is_slow or not (linking or variant.is_unlabelled) or self.is_incremental:
            return LINE
        return SHORT if linking > 1 or is_beyond(self.sentence) else MEDIUM

    def key(self) -> bytes | None:
        """Two definitions with one key have the same objects, up to a symmetry of the variant."""
        form = self._normal_form()
        return form and self.code[3:HEAD] + blake2b(form, digest_size=16).digest()

    def wider(self) -> Iterator[Countable]:
        """Yield the variant without any restriction, and with each restriction alone."""
        for part in (b"", *self.parts) if self.parts[1:] else [b""] * len(self.parts):
            yield self.family.countable(self.code[:HEAD] + part)

    @property
    def largest(self) -> int:
        return self.variant.largest

    def objects(self, n: int) -> list[Structure]:
        """Try the sentence on one structure of each shape, or on all if elements have numbers."""
        candidates = structures(self.variant, n)
        worlds = Worlds([atoms_of(each, self.variant) for each in candidates], n)
        for helper in self.helpers:
            worlds.define(helper.name, helper.value)
        holding = worlds.where(self.sentence.formula, {})
        return [each for place, each in enumerate(candidates) if holding >> place & 1]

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

    def _normal_form(self) -> bytes | None:
        return least_normal_form(self.variant, [decode(self.variant, part) for part in self.parts])

    @cached_property
    def _local(self) -> Any:
        """The sentence in the form that generating functions count, if it has one."""
        return local_form(self.sentence)
