"""HOW-MANY elements [with CONDITION] have HOW-MANY LINKs [with CONDITION], or meet a condition."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Self

from streamgen.logic.syntax import Formula, Not
from streamgen.search.families.amounts import INNER, OUTER, Amount, one_more, reads_well
from streamgen.search.families.family import (
    Link,
    Machine,
    Restriction,
    Symmetry,
    Variant,
    with_article,
)
from streamgen.search.families.formulas import counted
from streamgen.search.families.words.machines import by_windows

ITSELF = 255
"""In place of a link: the second condition is on the element itself."""


@dataclass(frozen=True, slots=True)
class Elements(Restriction):
    subject: int
    link: int
    inner: Amount
    target: int

    @classmethod
    def listed(cls, variant: Variant, most: int) -> Iterator[tuple[int, Self]]:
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

    def formula(self, variant: Variant) -> Formula:
        subject = variant.conditions[self.subject].formula
        return counted(self.outer, "x", subject and subject("x"), self.said(variant))

    def said(self, variant: Variant) -> Formula | None:
        target = variant.conditions[self.target].formula
        if self.link == ITSELF:
            return target and target("x")
        link = variant.links[self.link]
        if link.reaches and target:
            return link.reaches(target) if self.inner == Amount.SOME else Not(link.reaches(target))
        return counted(self.inner, "y", link.formula("x", "y"), target and target("y"))

    def phrase(self, variant: Variant) -> str:
        outer, subject = self.outer, variant.conditions[self.subject]
        if self.link == ITSELF:
            verb = variant.conditions[self.target].verb.of(outer)
        else:
            verb = self._linked(variant, variant.links[self.link].verb.of(outer))
        return f"{outer.words} {subject.noun.of(outer)} {verb}"

    def glosses(self, variant: Variant) -> tuple[str, ...]:
        link = () if self.link == ITSELF else (variant.links[self.link].gloss,)
        return *(variant.conditions[c].gloss for c in (self.subject, self.target)), *link

    def image(self, symmetry: Symmetry) -> Self:
        subject, target = symmetry.conditions[self.subject], symmetry.conditions[self.target]
        link = ITSELF if self.link == ITSELF else symmetry.links[self.link]
        return replace(self, subject=subject, link=link, target=target)

    def machine(self, variant: Variant) -> Machine:
        subjects, targets = (variant.conditions[c].sorts for c in (self.subject, self.target))
        wanted, is_every = self.inner.counts, self.outer == Amount.EVERY
        link = None if self.link == ITSELF else variant.links[self.link]

        def is_counted(letter: int, linked: int) -> int:
            return subjects >> letter & 1 and wanted >> linked & 1 != is_every

        if link and link.side:
            return Machine(
                0,
                lambda seen, a: (one_more(seen) if targets >> a & 1 else seen, is_counted(a, seen)),
                is_backward=link.side > 0,
            )
        offsets = link.offsets if link else (0,)
        centre = -min(0, *offsets)

        def test(window: tuple[int, ...]) -> int:
            linked = sum(targets >> window[centre + offset] & 1 for offset in offsets)
            return is_counted(window[centre], linked)

        return by_windows(variant, centre + max(0, *offsets) + 1, test)

    def _linked(self, variant: Variant, verb: str) -> str:
        inner, target = self.inner, variant.conditions[self.target]
        link = variant.links[self.link]
        noun = target.noun.of(inner)
        if link.noun:
            modifier = target.modifier or f"{{}} that {target.verb.of(inner)}"
            noun = modifier.format(link.noun.of(inner))
        if link.is_single and inner == Amount.NONE:
            verb = verb.replace(" each", "").replace(" ", " not ", 1)
        if link.is_single or inner == Amount.SOME:
            return verb.format(with_article(noun))
        return verb.format(f"{inner.words} {noun}")


def _is_telling(variant: Variant, link: Link, subject: int, target: int) -> bool:
    """A link to just any letter, or one to one from any element, says little but of the ends."""
    back = link if link.inverse is None else variant.links[link.inverse]
    if link.is_single and back.is_single and not subject:
        return False
    return bool(target) or not (variant.letters or link.is_single)


def _inner_amounts(link: Link, outer: Amount) -> list[Amount]:
    if link.is_single:
        amounts = [Amount.SOME, Amount.NONE]
    elif link.offsets:
        amounts = [Amount.SOME, Amount.NONE, Amount.ONE, Amount.TWO]
    else:
        amounts = list(INNER)
    return [amount for amount in amounts if reads_well(outer, amount)]
