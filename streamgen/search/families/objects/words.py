"""Words in a row and round a circle, and compositions. A letter's sort is the letter."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations

from streamgen.logic.syntax import Atom, Axiom, Cardinality, Comparison, Formula, Order
from streamgen.search.families.amounts import Amount
from streamgen.search.families.family import RELATION, Arcs, Balance, Condition, Link, Noun, Variant
from streamgen.search.families.formulas import all_of, any_of, arc, counted, negated, other, some
from streamgen.search.families.kinds.elements import Elements
from streamgen.search.families.kinds.patterns import End, Factor, Scattered
from streamgen.search.families.kinds.stretches import Parts, Runs
from streamgen.search.families.objects.graphs import CONNECTED
from streamgen.search.families.objects.parts import anything, noun
from streamgen.search.families.words.letters import MODULO, apart, letter_among

_LETTERS = ("One", "Two", "Three")
_ALPHABETS = {
    2: "binary words of length n",
    3: "words of length n over {0,1,2}",
    4: "words of length n over {0,1,2,3}",
}
_ALPHABET_COSTS = {2: 0, 3: 1, 4: 2}
_LARGEST = {2: 8, 3: 6, 4: 5}


def words() -> tuple[Variant, ...]:
    binary, ternary, quaternary = plain = [_words(letters, False) for letters in _ALPHABETS]
    return (
        *plain,
        _compositions(binary),
        _balanced(binary, Balance((1, -1), 1), "with floor(n/2) 1's"),
        _balanced(binary, Balance((1, -1), None), "with at least as many 0's as 1's"),
        _balanced(binary, Balance((1, -1), None, 1), "with more 0's than 1's"),
        _balanced(ternary, Balance((0, -1, 1)), "with as many 1's as 2's"),
        _balanced(quaternary, Balance((0, -1, 1, 0)), "with as many 1's as 2's"),
    )


def cyclic_words() -> tuple[Variant, ...]:
    plain = [_words(letters, True) for letters in _ALPHABETS]
    return *plain, *map(_necklaces, plain)


def _words(letters: int, is_cyclic: bool) -> Variant:
    colours = _LETTERS[: letters - 1]
    both = (all_of(Atom(a, ("x",)), Atom(b, ("x",))) for a, b in combinations(colours, 2))
    base = [counted(Amount.NONE, "x", None, each) for each in both]
    conditions = [anything(noun("letter"), letters)]
    for letter in range(letters):
        formula = partial(letter_among, colours, letter)
        nouns, verb = Noun(f"{letter}", f"{letter}'s"), Noun(f"is {letter}", f"are {letter}")
        conditions.append(Condition(nouns, verb, formula, 1 << letter))
    if letters > 2:
        conditions += map(partial(_other_than, letters), conditions[1:])
    return Variant(
        _ALPHABETS[letters] + ", read round a circle," * is_cyclic,
        _ALPHABET_COSTS[letters],
        tuple(base),
        (Elements, Factor) if is_cyclic else (Elements, Factor, Runs, End, Scattered),
        tuple(conditions),
        _near_links(is_cyclic) + (() if is_cyclic else _FAR_LINKS),
        "necklace" if is_cyclic else "word",
        _no_arcs,
        _LARGEST[letters],
        colours=colours,
        colours_mean=tuple(f"the letter at x is {letter}" for letter in range(1, letters)),
        is_numbered=True,
        letters=letters,
        is_cyclic=is_cyclic,
    )


def _other_than(letters: int, letter: Condition) -> Condition:
    name, formula = letter.noun.one, letter.formula
    assert formula
    return Condition(
        Noun(f"letter other than {name}", f"letters other than {name}"),
        Noun(f"is not {name}", f"are not {name}"),
        lambda x: negated(formula(x)),
        (1 << letters) - 1 & ~letter.sorts,
        is_negative=True,
    )


def _near_links(is_cyclic: bool) -> tuple[Link, ...]:
    def link(verb: str, *offsets: int) -> Link:
        def formula(x: str, y: str) -> Formula:
            return any_of(*(apart(x, y, offset, is_cyclic) for offset in offsets))

        verbs = Noun(f"is {verb} {{}}", f"are {verb} {{}}")
        return Link(
            verbs, formula, is_single=len(offsets) == 1, offsets=offsets, gloss=MODULO * is_cyclic
        )

    return (
        link("immediately followed by", 1),
        link("immediately preceded by", -1),
        link("followed two places later by", 2),
        link("preceded two places earlier by", -2),
        # On a circle of one or two letters both sides are one letter, so it is not counted there.
        link("adjacent to", -1, 1)._replace(is_single=is_cyclic),
    )


_FAR_LINKS = (
    Link(
        Noun("has {} somewhere to its right", "each have {} somewhere to their right"),
        lambda x, y: Order(x, "<", y),
        side=1,
    ),
    Link(
        Noun("has {} somewhere to its left", "each have {} somewhere to their left"),
        lambda x, y: Order(y, "<", x),
        side=-1,
    ),
)


def _compositions(binary: Variant) -> Variant:
    variant, ends_a_part = replace(binary, colours=("End",)), End(Amount.SOME, 1, 1, 1)
    return replace(
        variant,
        objects="compositions of n",
        base=(ends_a_part.formula(variant),),
        given=(ends_a_part,),
        kinds=(Parts,),
        colours_mean=("a part ends with the xth unit of n",),
        drawing="composition",
    )


def _balanced(variant: Variant, balance: Balance, phrase: str) -> Variant:
    """The letter 0 has no predicate: it is what the others leave of n."""
    zero, *weights = balance.weights
    pairs = zip(weights, variant.colours, strict=True)
    summands = tuple((zero - weight, name) for weight, name in pairs if weight != zero)

    def limit(comparison: Comparison, bound: int) -> Formula:
        return Cardinality(summands, comparison, tuple(map(Fraction, (-bound, zero)[: 1 + zero])))

    limits = [limit("=" if balance.least == balance.most else "<=", balance.least)]
    if balance.most is not None and balance.most != balance.least:
        limits.append(limit(">=", balance.most))
    return replace(
        variant,
        objects=f"{variant.objects}, {phrase},",
        cost=variant.cost + 2,
        base=(*variant.base, *limits),
        balance=balance,
    )


def _necklaces(cyclic: Variant) -> Variant:
    def along(offset: int, at: str, target: Callable[[str], Formula]) -> Formula:
        if not offset:
            return target(at)
        way, to = 1 if offset > 0 else -1, other(at)
        return some(to, arc(*(at, to)[::way]), along(offset - way, to, target))

    def on_arcs(link: Link) -> Link:
        return link._replace(reaches=lambda t: any_of(*(along(k, "x", t) for k in link.offsets)))

    return replace(
        cyclic,
        objects=f"{cyclic.objects[:-1]} and counted up to rotation,",
        cost=cyclic.cost + 1,
        base=(Axiom("permutation", RELATION), CONNECTED, *cyclic.base),
        links=tuple(map(on_arcs, cyclic.links)),
        shapes=_cycle,
        is_unlabelled=True,
        arcs_mean="y comes right after x",
    )


def _no_arcs(n: int) -> Iterator[Arcs]:
    yield frozenset()


def _cycle(n: int) -> Iterator[Arcs]:
    yield frozenset((place, (place + 1) % n) for place in range(n))
