"""A definition on a variant. If our logic can say its restrictions, it has a sentence."""

from functools import cached_property, lru_cache
from typing import Any

from streamgen.logic.empty import holds_when_empty
from streamgen.logic.syntax import Formula, Sentence, arities
from streamgen.logic.threshold import Need, need_of, sparse_relations, total
from streamgen.restrictions import score, writing
from streamgen.restrictions.codes import Part, decode
from streamgen.restrictions.formulas import all_of, free
from streamgen.restrictions.phrasing import reading_of
from streamgen.restrictions.species import Helper, Restriction
from streamgen.restrictions.specified import Specified
from streamgen.restrictions.variant import RELATION, Variant
from streamgen.seam.definition import WORD, Nature, Points, Reading


class Restricted(Specified):
    variant: Variant

    @property
    def helpers(self) -> list[Helper]:
        needed = (helper for each in self.restrictions for helper in each.helpers(self.variant))
        return list(dict.fromkeys(needed))

    @cached_property
    def sentence(self) -> Sentence | None:
        variant = self.variant
        if not writing.has_sentence(variant, self.parts):
            return None
        said = [_formula(variant, part) for part in self.parts]
        formula = all_of(*variant.base, *(helper.axiom for helper in self.helpers), *said)
        unsaid = (name for name in variant.colours if name not in arities(formula))
        formula = all_of(formula if variant.base or said else None, *map(free, unsaid))
        return Sentence(formula, is_unlabelled=variant.is_unlabelled)

    @property
    def text(self) -> str:
        if not writing.has_sentence(self.variant, self.parts):
            return self.name
        return writing.joined(self.variant, self.parts) or super().text

    @property
    def reading(self) -> Reading:
        return reading_of(self.variant, self.parts, self.variant.objects)._replace(
            legend=self._legend()
        )

    @property
    def threshold(self) -> int:
        variant = self.variant
        needs = [*_base_needs(variant), *(_need(variant, part) for part in self.parts)]
        return total(needs, may_be_dense=not sparse_relations(variant.base))

    @property
    def a0(self) -> int | None:
        """The empty object has none of whatever a restriction counts."""
        if not all(0 in each.outer for each in self.restrictions):
            return 0
        holds = holds_when_empty(all_of(*self._base_when_empty()))
        return None if holds is None else int(holds)

    @property
    def points(self) -> Points:
        cost = self._cost_of_objects() - 70 * self.variant.is_unlabelled
        return score.points(self.variant, self.layer, self.parts, cost)

    @property
    def nature(self) -> Nature:
        """The colours along a cycle or a path are a word."""
        plain = super().nature
        return plain._replace(guises=plain.guises | WORD.guises) if self.variant.colours else plain

    def _base_when_empty(self) -> tuple[Formula, ...]:
        return self.variant.base

    def _cost_of_objects(self) -> int:
        return score.cost_of_colours(self.variant, self.parts)

    def _legend(self) -> list[str]:
        variant = self.variant
        meanings = {f"{RELATION}(x, y)": variant.arcs_mean}
        pairs = zip(variant.colours, variant.colours_mean, strict=True)
        meanings |= {f"{name}(x)": meaning for name, meaning in pairs}
        meanings |= {f"{helper.name}(x)": helper.meaning for helper in self.helpers}
        return [f"{atom} means that {meaning}." for atom, meaning in meanings.items() if meaning]


@lru_cache(1 << 13)
def _formula(variant: Variant, part: Part) -> Formula:
    restriction: Restriction[Any] = decode(variant, part)
    return restriction.formula(variant)


@lru_cache(1 << 16)
def _need(variant: Variant, part: Part) -> Need:
    if not (restriction := decode(variant, part)).has_formula(variant):
        return Need(restriction.span, restriction.span, False)
    return need_of(_formula(variant, part))


@lru_cache(1 << 8)
def _base_needs(variant: Variant) -> list[Need]:
    """What all the variant's objects obey cannot hide, but it may stretch what can."""
    needs = (need_of(part, frozenset(variant.colours)) for part in variant.base)
    return [need if need.stretch > 1 else need._replace(dense=0, sparse=0) for need in needs]
