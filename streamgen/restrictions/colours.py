"""Helpers for stating variants: nouns, conditions, and the same objects with two colours."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import product

from streamgen.logic.syntax import Atom, Formula, Not
from streamgen.names.said import Is, Quality
from streamgen.names.wording import Table
from streamgen.restrictions.species import Noun, with_article
from streamgen.restrictions.variant import Condition, Symmetry, Variant

RED = "Red"
HAS = Noun("has {}", "have {}")
COLOURED: Table = {
    "SAID": {
        "each (|colored )red or blue|with each (element|vertex|node|point) (|colored )red or blue"
        "|with (2|two) colored (nodes|vertices|elements|points)"
        "|with (nodes|vertices|elements|points) of (2|two) colors": [Quality("colored")]
    },
    "PROPERTY": {"red": Is("red"), "blue": Is("blue")},
    "_OF": {"(of|on|from) a set (of|with)|a set of": None},
}
"""The phrases for objects on a set of elements, which may have two colours."""


def noun(one: str, many: str = "") -> Noun:
    return Noun(one, many or f"{one}s")


def anything(element: Noun, sorts: int = 1) -> Condition:
    return Condition(element, Noun("", ""), None, (1 << sorts) - 1, 0, "{}")


def being(
    one: Noun,
    opposite: Noun,
    formula: Callable[[str], Formula],
    sorts: int,
    of: int,
    gloss: str = "",
) -> tuple[Condition, Condition]:
    """To be such an element, which these of so many sorts are, and not to be one."""
    verb = Noun(f"is {with_article(one.one)}", f"are {one.many}")
    denial = Noun(*(each.replace(" ", " not ", 1) for each in verb))
    others = (1 << of) - 1 & ~sorts
    return (
        Condition(one, verb, formula, sorts, gloss=gloss),
        Condition(
            opposite, denial, lambda x: Not(formula(x)), others, is_negative=True, gloss=gloss
        ),
    )


def by_sort(link: int, facts: Sequence[int]) -> Mapping[tuple[int, int], int]:
    return {(sort, link): fact for sort, fact in enumerate(facts)}


def coloured(plain: Variant, objects: str, cost: int = 1) -> Variant:
    """Colour each element of a variant red or blue. The blue sorts come first, then the red."""
    everything = plain.conditions[0]
    sorts, count = everything.sorts.bit_length(), len(plain.conditions)

    def colour(name: str, formula: Callable[[str], Formula], shift: int) -> Condition:
        nouns = Noun(*(f"{name} {each}" for each in everything.noun))
        verb = Noun(f"is {name}", f"are {name}")
        return Condition(nouns, verb, formula, everything.sorts << shift, 1, f"{name} {{}}")

    conditions = (
        *(each._replace(sorts=each.sorts | each.sorts << sorts) for each in plain.conditions),
        colour("red", lambda x: Atom(RED, (x,)), sorts),
        colour("blue", lambda x: Not(Atom(RED, (x,))), 0),
    )
    same = Symmetry(tuple(range(count)), tuple(range(len(plain.links))))
    pairs = product((same, *plain.symmetries), ((count, count + 1), (count + 1, count)))
    symmetries = [Symmetry(old.conditions + colours, old.links) for old, colours in pairs]

    def for_both(facts: Mapping[tuple[int, int], int]) -> dict[tuple[int, int], int]:
        return {(sort + red, link): facts[sort, link] for sort, link in facts for red in (0, sorts)}

    return replace(
        plain,
        objects=objects,
        cost=plain.cost + cost,
        conditions=conditions,
        colours=(RED,),
        colours_mean=("x is red",),
        symmetries=tuple(symmetries[1:]),
        degrees=for_both(plain.degrees),
        reach=for_both({at: some | some << sorts for at, some in plain.reach.items()}),
    )


def four_ways(plain: Variant, unlabelled: int = 1) -> list[Variant]:
    """Labelled or not, and coloured or not. `objects` has {} for the word, and ends in a noun."""
    variants = [
        replace(plain, objects=plain.objects.format("labeled")),
        replace(
            plain,
            objects=plain.objects.format("unlabeled"),
            cost=plain.cost + unlabelled,
            is_unlabelled=True,
        ),
    ]
    return variants + [coloured(each, f"{each.objects}, each red or blue,") for each in variants]
