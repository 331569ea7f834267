"""The words over an alphabet as a variant, also with a balance. A letter's sort is the letter."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations
from math import log

from streamgen.automata.transfer import Balance
from streamgen.families.words.definition import Word
from streamgen.families.words.drawing import row
from streamgen.families.words.letters import MODULO, WordVariant, apart, letter_among
from streamgen.families.words.patterns import End, Factor, Scattered
from streamgen.families.words.runs import Runs
from streamgen.families.words.windows import Letters
from streamgen.logic.syntax import Atom, Cardinality, Comparison, Formula, Order
from streamgen.names.amounts import Amount
from streamgen.restrictions.colours import anything, noun
from streamgen.restrictions.formulas import all_of, any_of, counted, negated
from streamgen.restrictions.species import Noun
from streamgen.restrictions.variant import Condition, Link

_LETTERS = ("One", "Two", "Three")
_LARGEST = {1: 8, 2: 8, 3: 6, 4: 5}
_MOST_DRAWN = 1300


def digits(letters: int) -> tuple[str, ...]:
    return tuple(map(str, range(letters)))


def heading(noun: str, symbols: tuple[str, ...]) -> str:
    if symbols == digits(2):
        return f"binary {noun} of length n"
    is_long = len(symbols) > 5 and symbols == digits(len(symbols))
    shown = ("0", "1", "...", symbols[-1]) if is_long else symbols
    return f"{noun} of length n over {{{','.join(shown)}}}"


@lru_cache(64)
def words_over(symbols: tuple[str, ...], is_cyclic: bool = False) -> WordVariant:
    """Past four letters, a sentence would have too many predicates to be of use."""
    letters, has_sentence = len(symbols), 1 < len(symbols) <= len(_LETTERS) + 1
    colours = _LETTERS[: letters - 1] if has_sentence else tuple(f"L{k}" for k in range(1, letters))
    both = (all_of(Atom(a, ("x",)), Atom(b, ("x",))) for a, b in combinations(colours, 2))
    base = [counted(Amount.NONE, "x", None, each) for each in both] if has_sentence else []
    conditions = [anything(noun("letter"), letters)]
    for letter, symbol in enumerate(symbols):
        formula = partial(letter_among, colours, letter)
        nouns, verb = Noun(symbol, f"{symbol}'s"), Noun(f"is {symbol}", f"are {symbol}")
        conditions.append(Condition(nouns, verb, formula, 1 << letter))
    if letters > 2:
        conditions += map(partial(_other_than, letters), conditions[1:])
    return WordVariant(
        heading("words", symbols) + ", read around a circle," * is_cyclic,
        letters - 2,
        (Letters, Factor) if is_cyclic else (Letters, Factor, Runs, End, Scattered),
        tuple(base),
        tuple(conditions),
        _near_links(is_cyclic) + (() if is_cyclic else _FAR_LINKS),
        row(symbols),
        lambda _: iter([frozenset()]),
        _LARGEST.get(letters) or int(log(_MOST_DRAWN, letters)),
        colours=colours,
        colours_mean=tuple(f"the letter at x is {symbol}" for symbol in symbols[1:]),
        has_sentence=has_sentence,
        symbols=symbols,
        is_numbered=True,
        letters=letters,
        is_cyclic=is_cyclic,
        kind="words",
        definition=Word,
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


def halved(binary: WordVariant) -> WordVariant:
    return _with_balance(binary, Balance((1, -1), 1), "floor(n/2) 1's")


def balanced(
    variant: WordVariant, these: int, those: int, least: int, most: int | None, times: int = 1
) -> WordVariant:
    """The number of one letter, less `times` that of another, is 0, or at least 0 or 1."""
    if most == 0 and times == 1:
        these, those = max(these, those), min(these, those)
    weights = [{these: 1, those: -times}.get(letter, 0) for letter in range(variant.letters)]
    one, other = (f"{variant.symbols[letter]}'s" for letter in (these, those))
    if most is None:
        phrase = f"more {one} than {other}" if least else f"at least as many {one} as {other}"
    else:
        one, other = (other, one) if times == 1 else (one, other)
        phrase = f"{'twice ' * (times == 2)}as many {one} as {other}"
    return _with_balance(variant, Balance(tuple(weights), most, least), phrase)


def _with_balance(variant: WordVariant, balance: Balance, phrase: str) -> WordVariant:
    """The letter 0 has no predicate: it is what the others leave of n."""
    zero, *weights = balance.weights
    pairs = zip(weights, variant.colours, strict=True)
    summands = tuple((zero - weight, name) for weight, name in pairs if weight != zero)

    def limit(comparison: Comparison, bound: int) -> Formula:
        return Cardinality(
            summands, comparison, tuple(map(Fraction, (-bound, zero)[: 1 + bool(zero)]))
        )

    limits = [limit("=" if balance.least == balance.most else "<=", balance.least)]
    if balance.most is not None and balance.most != balance.least:
        limits.append(limit(">=", balance.most))
    return replace(
        variant,
        objects=f"{variant.objects} with {phrase},",
        cost=variant.cost + 2,
        base=(*variant.base, *limits),
        balance=balance,
    )
