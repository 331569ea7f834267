"""From what a name says of elements to restrictions on them.

A name can ask for conditions that the variant lacks, such as "of degree 7", or "that has a red
neighbor". They are added to a copy of the variant.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Generic

from streamgen.names.amounts import MISPLACED_K, Amount, K, Varying, listed
from streamgen.names.said import (
    Has,
    Is,
    Listed,
    MeaninglessError,
    Measured,
    Negated,
    Tally,
    Test,
    Things,
    UncountableError,
)
from streamgen.restrictions.amounts import measured, well_worded
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.restrictions.formulas import all_of
from streamgen.restrictions.species import Noun, with_article
from streamgen.restrictions.variant import Condition, V

_MOST_CONDITIONS = 100


def amount_of(tally: Tally) -> Amount:
    """Supply the amount that a name leaves out, where only one can be meant."""
    if tally.amount:
        return tally.amount
    # "1 is not followed by 0" is about every 1, but "1 is followed by 0" may be about one.
    is_denial = not tally.things.noun and all(isinstance(each, Negated) for each in tally.said)
    if tally.said and (tally.things.is_plural or is_denial):
        return Amount.EVERY
    if not tally.said and (tally.joint == "containing" or not tally.things.is_plural):
        return Amount.SOME
    raise MeaninglessError('an amount is missing, such as "every", "only" or "at least one"')


def steady(amount: Amount) -> Amount:
    """Check an amount that is said of each thing."""
    if amount is K:
        raise UncountableError(MISPLACED_K)
    if isinstance(amount, Varying):
        raise UncountableError(
            "only the size, and the number of some things in all, can depend on n"
        )
    if amount is Amount.EMPTY:
        raise MeaninglessError("no number meets all the bounds of an amount")
    if not amount.as_size and amount is not Amount.ANY:
        raise UncountableError("this set of numbers is too involved; say it in several conditions")
    return amount


class Interpreter(Generic[V]):
    def __init__(self, variant: V, kind: type[Elements[V]] = Elements) -> None:
        self.variant, self._kind = variant, kind

    def restrictions(self, tally: Tally) -> Iterator[Elements[V]]:
        outer, subject = amount_of(tally), self._tests(tally.things)
        said = [each for test in tally.said for each in self._flat(test)]
        if not said:
            if not subject:
                raise MeaninglessError("only the size can say how many elements there are")
            subject.sort(key=lambda test: not isinstance(test, Is))
            said = [subject.pop()]
        if outer is not Amount.EVERY:
            subject, said = subject + said[:-1], said[-1:]
        for test in said:
            yield self._saying(outer, self._joined(subject), test)

    def _saying(self, outer: Amount, subject: int, test: Test) -> Elements[V]:
        if (known := self._known(test)) is None:
            link, inner, target = self._linked(test)
            if inner is Amount.ANY:
                raise MeaninglessError("a condition says nothing, since every number meets it")
            outer, inner = well_worded(outer, inner)
            return self._kind(outer, subject, link, inner, target)
        if self.variant.conditions[known].is_negative and outer in (Amount.EVERY, Amount.NONE):
            outer = Amount.NONE if outer is Amount.EVERY else Amount.EVERY
            known = self._opposite(known)
        return self._kind(outer, subject, ITSELF, Amount.SOME, known)

    def _tests(self, things: Things, link: str = "") -> list[Test]:
        is_plain = things.noun in ("", "element", link, self.variant.conditions[0].noun.one)
        tests = [each for test in things.tests for each in self._flat(test)]
        return tests if is_plain else [Is(things.noun), *tests]

    def _flat(self, test: Test) -> list[Test]:
        match test:
            case Is(Things() as things):
                return self._tests(things)
            case Measured("", Listed(texts, _, True)):
                return [Negated(Measured("", Listed((text,)))) for text in texts]
            case Negated(inner):
                [only, *more] = self._flat(inner) or [inner, inner]
                if more:
                    raise UncountableError('"not" can apply to only one property')
                return [only.test if isinstance(only, Negated) else Negated(only)]
        return [test]

    def _known(self, test: Test) -> int | None:
        """The place of the variant's own condition that a test asks for, or None for a link."""
        conditions = list(enumerate(self.variant.conditions))
        match test:
            case Negated(Measured(measure)) if measure:
                return None
            case Negated(inner):
                return None if (known := self._known(inner)) is None else self._opposite(known)
            case Is(str(name)) | Measured("", Listed([name])):
                for place, each in conditions:
                    if name == each.noun.one or f"{name} {{}}" == each.modifier:
                        return place
                raise MeaninglessError(
                    f'"{name}" does not go with {self.variant.objects.rstrip(",")}'
                )
            case Measured(str(measure)) if measure:
                verb = f"has {measured(measure, steady(test.amount))}"
                return next(
                    (at for at, each in conditions if each.sorts and each.verb.one == verb), None
                )
            case Has():
                return None
        raise MeaninglessError(f"this cannot be said of one {self.variant.conditions[0].noun.one}")

    def _opposite(self, place: int) -> int:
        conditions = self.variant.conditions
        others = conditions[0].sorts & ~conditions[place].sorts
        for at, each in enumerate(conditions):
            if others and each.sorts == others:
                return at
        raise UncountableError(f'"{conditions[place].noun.one}" cannot be negated here')

    def _linked(self, test: Test) -> tuple[int, Amount, int]:
        links = self.variant.links
        if isinstance(test, Negated):
            link, inner, target = self._linked(test.test)
            return link, steady(~inner), target
        if isinstance(test, Measured):
            for place, each in enumerate(links):
                if test.measure in (each.measure, each.synonym):
                    return place, steady(test.amount), 0
            raise MeaninglessError(
                f"here a {self.variant.conditions[0].noun.one} has no {test.measure}"
            )
        assert isinstance(test, Has)
        for place, each in enumerate(links):
            noun = each.noun.one if each.noun else ""
            is_named = noun and noun == (test.link or test.things.noun)
            if is_named or (test.link and test.link in each.verb.one):
                if each.is_single and test.amount not in (Amount.SOME, Amount.NONE):
                    raise UncountableError(
                        f'"{test.link}" goes with "a" or "no", and no other amount'
                    )
                return place, steady(test.amount), self._joined(self._tests(test.things, noun))
        element = with_article(self.variant.conditions[0].noun.one)
        if test.link:
            raise UncountableError(
                f'"{test.link}" does not go with {self.variant.objects.rstrip(",")}'
            )
        nouns = [each.noun.many for each in links if each.noun]
        able = f"only {listed(nouns, 'or')}" if nouns else "nothing"
        raise UncountableError(f"here {element} can be said to have {able}")

    def _joined(self, tests: Sequence[Test]) -> int:
        """The place of the condition that is all these tests. It is added if it is new."""
        places = sorted({self._single(test) for test in tests})
        if len(places) < 2:
            return sum(places)
        parts = sorted((self.variant.conditions[at] for at in places), key=lambda each: each.noun)
        if sum(not each.modifier for each in parts) > 1:
            raise UncountableError("one noun can have only one relative clause")
        formulas = [each.formula for each in parts if each.formula]
        glosses = "; ".join(dict.fromkeys(each.gloss for each in parts if each.gloss))
        joined = Condition(
            Noun("", ""),
            Noun("", ""),
            lambda x: all_of(*(f(x) for f in formulas)),
            0,
            gloss=glosses,
            parts=tuple(parts),
        )
        return self._added(joined)

    def _single(self, test: Test) -> int:
        if (known := self._known(test)) is not None:
            return known
        place, inner, target = self._linked(test)
        having, variant = self._kind(Amount.EVERY, 0, place, inner, target), self.variant
        measure = "" if target else variant.links[place].measure
        said = Condition(
            Noun("", ""),
            having.verb(variant),
            lambda x: all_of(having.said(variant, x)),
            0,
            modifier=f"{{}} of {measured(measure, inner)}" if measure else "",
            gloss="; ".join(filter(None, having.glosses(variant))),
        )
        return self._added(said)

    def _added(self, condition: Condition) -> int:
        conditions = self.variant.conditions
        condition = condition._replace(noun=condition.describing(conditions[0].noun))
        if len(conditions) > _MOST_CONDITIONS:
            raise UncountableError(f"the name has over {_MOST_CONDITIONS} conditions")
        self.variant = replace(self.variant, conditions=(*conditions, condition))
        return len(conditions)
