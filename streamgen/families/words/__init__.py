"""Words over two, three or four letters. A letter's sort is the letter."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations
from typing import ClassVar

from streamgen.automata.transfer import Balance
from streamgen.families.words.definition import Word
from streamgen.families.words.drawing import ROW
from streamgen.families.words.letters import MODULO, WordVariant, apart, letter_among
from streamgen.families.words.patterns import End, Factor, Scattered
from streamgen.families.words.runs import Runs
from streamgen.families.words.windows import Letters
from streamgen.logic.syntax import Atom, Cardinality, Comparison, Formula, Order
from streamgen.restrictions.amounts import Amount
from streamgen.restrictions.colours import anything, noun
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.formulas import all_of, any_of, counted, negated
from streamgen.restrictions.variant import Condition, Link, Noun

_LETTERS = ("One", "Two", "Three")
_ALPHABETS = {
    2: "binary words of length n",
    3: "words of length n over {0,1,2}",
    4: "words of length n over {0,1,2,3}",
}
_ALPHABET_COSTS = {2: 0, 3: 1, 4: 2}
_LARGEST = {2: 8, 3: 6, 4: 5}


def _variants() -> dict[int, WordVariant]:
    """The number 3 is retired, and must never be given to another variant."""
    binary, ternary, quaternary = plain = [words_over(letters) for letters in _ALPHABETS]
    balanced = (
        _balanced(binary, Balance((1, -1), 1), "with floor(n/2) 1's"),
        _balanced(binary, Balance((1, -1), None), "with at least as many 0's as 1's"),
        _balanced(binary, Balance((1, -1), None, 1), "with more 0's than 1's"),
        _balanced(ternary, Balance((0, -1, 1)), "with as many 1's as 2's"),
        _balanced(quaternary, Balance((0, -1, 1, 0)), "with as many 1's as 2's"),
    )
    return dict(enumerate(plain)) | dict(enumerate(balanced, 4))


def words_over(letters: int, is_cyclic: bool = False) -> WordVariant:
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
    return WordVariant(
        _ALPHABETS[letters] + ", read round a circle," * is_cyclic,
        _ALPHABET_COSTS[letters],
        tuple(base),
        (Letters, Factor) if is_cyclic else (Letters, Factor, Runs, End, Scattered),
        tuple(conditions),
        _near_links(is_cyclic) + (() if is_cyclic else _FAR_LINKS),
        ROW,
        lambda _: iter([frozenset()]),
        _LARGEST[letters],
        colours=colours,
        colours_mean=tuple(f"the letter at x is {letter}" for letter in range(1, letters)),
        is_numbered=True,
        letters=letters,
        is_cyclic=is_cyclic,
        kind="words",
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


def _balanced(variant: WordVariant, balance: Balance, phrase: str) -> WordVariant:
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


class WordFamily(RestrictedFamily):
    """A family whose objects are kept as words."""

    definition, counted = Word, "streamgen.families.words.counting:CountedWord"
    kept, last_plain_layer = 3, 5


class Words(WordFamily):
    name, tag, precedence, sample_size = "words", 0, 0, 6
    share, batch = 2, 512
    synonyms: ClassVar[Mapping[str, str]] = {
        "over {0,1,2}": "ternary",
        "over {0,1,2,3}": "quaternary",
    }
    variants = staticmethod(_variants)


FAMILY = Words()
