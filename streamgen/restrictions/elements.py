"""The restriction on single elements and on what they are linked to.

In "every leaf has exactly one red neighbour", `outer` is "every", `subject` is "leaf", `link` is
"neighbour", `inner` is "exactly one" and `target` is "red". "No leaf is red" has no link.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Self

from streamgen.logic.syntax import Formula, Not
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import INNER, OUTER, measured, reads_well
from streamgen.restrictions.formulas import all_of, counted, other
from streamgen.restrictions.species import Attribute, Noun, Restriction, with_article
from streamgen.restrictions.variant import Link, Symmetry, V, Variant
from streamgen.restrictions.witnesses import Witnesses
from streamgen.seam.statistics import Statistic

ITSELF = 255
"""In place of a link: the second condition is on the element itself."""


@dataclass(frozen=True, slots=True)
class Elements(Restriction[V]):
    subject: int
    link: int
    inner: Amount
    target: int

    @classmethod
    def listed(cls, variant: V, most: int) -> Iterator[tuple[int, Self]]:
        conditions = list(enumerate(variant.conditions))
        for (outer, cost), (s, subject), (t, target) in product(
            OUTER.items(), conditions, conditions
        ):
            cost += 1 + subject.cost + target.cost
            if cost > most:
                continue
            is_universal = outer in (Amount.EVERY, Amount.NONE)
            is_news = subject.sorts & target.sorts not in (0, subject.sorts)
            # "Every vertex is not a leaf" has two meanings, and "no vertex is a leaf" says it.
            if is_news and not (is_universal and target.is_negative):
                yield cost, cls(outer, s, ITSELF, Amount.SOME, t)
            for place, link in enumerate(variant.links):
                if _is_telling(variant, link, s, t):
                    for inner in _inner_amounts(link, outer):
                        more = link.cost + target.linked_cost + (outer == Amount.SOME)
                        yield cost + more + INNER[inner], cls(outer, s, place, inner, t)

    @property
    def is_linking(self) -> bool:
        return self.link != ITSELF

    def formula(self, variant: V) -> Formula:
        subject = variant.conditions[self.subject].formula
        return counted(self.outer, "x", subject and subject("x"), self.said(variant))

    def said(self, variant: V, at: str = "x") -> Formula | None:
        target = variant.conditions[self.target].formula
        if self.link == ITSELF:
            return target and target(at)
        link, to = variant.links[self.link], other(at)
        if link.reaches and target:
            return link.reaches(target) if self.inner == Amount.SOME else Not(link.reaches(target))
        return counted(self.inner, to, link.formula(at, to), target and target(to))

    def phrase(self, variant: V) -> str:
        outer, subject = self.outer, variant.conditions[self.subject]
        return f"{outer.before(subject.noun.of(outer))} {self.verb(variant).of(outer)}"

    def verb(self, variant: V) -> Noun:
        if self.link == ITSELF:
            return variant.conditions[self.target].verb
        return Noun(*(self._linked(variant, each) for each in variant.links[self.link].verb))

    def attribute(self, variant: V) -> Attribute | None:
        outer, inner = self.outer, self.inner
        if self.subject:
            return None
        if self.link == ITSELF:
            noun = variant.conditions[self.target].noun
            is_short = outer is not Amount.EVERY and " that " not in noun.one
            return Attribute("with", noun.counted(outer)) if is_short else None
        link = variant.links[self.link]
        if self.target or not link.measure:
            return None
        if outer is Amount.EVERY and inner is Amount.SOME:
            outer, inner = Amount.NONE, Amount.NONE
        if outer is Amount.EVERY:
            is_uniform = link.uniform and inner.is_finite and len(inner.members) == 1
            return Attribute("", link.uniform.format(inner.as_size)) if is_uniform else None
        return Attribute("with", _of_measure(variant, link, inner).counted(outer))

    def as_statistic(self, variant: V) -> Statistic | None:
        """The number of elements that it speaks of."""
        if not variant.has_sentence or not self.has_formula(variant):
            return None
        subject, (one, many) = variant.conditions[self.subject].formula, self._counted(variant)
        what = Witnesses(
            all_of(subject and subject("x"), self.said(variant)), self.helpers(variant)
        )
        glosses = (each for text in self.glosses(variant) if text for each in text.split("; "))
        span = self.inner.span * self.is_linking
        return Statistic(many, one, what, gloss="; ".join(dict.fromkeys(glosses)), span=span)

    def glosses(self, variant: V) -> tuple[str, ...]:
        link = () if self.link == ITSELF else (variant.links[self.link].gloss,)
        return *(variant.conditions[c].gloss for c in (self.subject, self.target)), *link

    def image(self, symmetry: Symmetry) -> Self:
        subject, target = symmetry.conditions[self.subject], symmetry.conditions[self.target]
        link = ITSELF if self.link == ITSELF else symmetry.links[self.link]
        return replace(self, subject=subject, link=link, target=target)

    def _counted(self, variant: V) -> Noun:
        """What the elements that it counts are called."""
        if self.link == ITSELF and not self.subject:
            return variant.conditions[self.target].noun
        if not (self.subject or self.target):
            link = variant.links[self.link]
            if link.measure or (link.lacking and self.inner is Amount.NONE):
                return _of_measure(variant, link, self.inner)
        subject = variant.conditions[self.subject].noun
        joint = "and" if " that " in subject.one else "that"
        return Noun(*(f"{a} {joint} {b}" for a, b in zip(subject, self.verb(variant), strict=True)))

    def _linked(self, variant: V, verb: str) -> str:
        inner, target = self.inner, variant.conditions[self.target]
        link = variant.links[self.link]
        noun = (target.describing(link.noun) if link.noun else target.noun).of(inner)
        if link.is_single and inner == Amount.NONE:
            verb = verb.replace(" each", "").replace(" ", " not ", 1)
        if link.is_single or inner == Amount.SOME:
            return verb.replace("{}", with_article(noun))
        return verb.replace("{}", inner.before(noun))


def _of_measure(variant: Variant, link: Link, amount: Amount) -> Noun:
    if link.lacking and amount is Amount.NONE:
        return link.lacking
    said = measured(link.measure, amount)
    return Noun(*(f"{each} of {said}" for each in variant.conditions[0].noun))


def _is_telling(variant: Variant, link: Link, subject: int, target: int) -> bool:
    """Whether it is worth asking. "Has an image" and "some element has a red image" are not."""
    back = link if link.inverse is None else variant.links[link.inverse]
    if link.is_single and back.is_single and not subject:
        return False
    return bool(target) or not link.is_single


def _inner_amounts(link: Link, outer: Amount) -> list[Amount]:
    if link.is_single:
        amounts = [Amount.SOME, Amount.NONE]
    elif link.offsets:
        amounts = [Amount.SOME, Amount.NONE, Amount.ONE, Amount.TWO]
    else:
        amounts = list(INNER)
    return [amount for amount in amounts if reads_well(outer, amount)]
