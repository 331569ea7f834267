"""The usual statistics of words. Under a symmetry, only those that it keeps are offered."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import Any

from streamgen.automata.orbits import Orbits
from streamgen.families.words.letters import WordVariant
from streamgen.families.words.measures import (
    Asymmetry,
    AtAnEnd,
    DigitSum,
    Inversions,
    LongestRun,
    Records,
    RisingRuns,
)
from streamgen.families.words.patterns import Factor, packed
from streamgen.families.words.runs import ANY_LETTER, RUN, Runs
from streamgen.families.words.steps import EITHER_WAY, EQUAL, FALL, RISE, Steps
from streamgen.families.words.totals import MOST_USED, Used
from streamgen.families.words.windows import Letters
from streamgen.names.amounts import Amount, K
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.colours import noun
from streamgen.restrictions.elements import ITSELF
from streamgen.restrictions.species import Restriction
from streamgen.seam.statistics import Statistic

_FEW = 4
"""Over more letters, only the first two are listed, and little is mined."""
_SPELLED = {"0": ("zeros", "zeroes"), "1": ("ones",), "2": ("twos",), "3": ("threes",)}


@lru_cache(512)
def usual(variant: WordVariant) -> tuple[Statistic, ...]:
    """The mined ones are closed under reversal and renaming, as the keys of definitions are."""
    if variant.letters > _FEW:
        is_plain = not variant.is_cyclic and not variant.orbits
        return tuple(
            each._replace(cost=int(is_plain and each.what == DigitSum()))
            for each in _usual(variant)
        )
    return tuple(_usual(variant))


def offered(counted: Restriction[Any], variant: Any, cost: int, *synonyms: str) -> Statistic:
    """What a restriction counts, as one of a species' usual statistics."""
    statistic = counted.as_statistic(variant)
    assert statistic
    return statistic._replace(cost=cost, synonyms=synonyms)


def asymmetry(what: object, things: str, cost: int) -> Statistic:
    gloss = f"it counts the {things} of the first half that differ from their mirror images"
    synonyms = "degrees of asymmetry", "asymmetry degree", "asymmetry degrees"
    return Statistic("degree of asymmetry", "", what, cost, gloss, synonyms)


def records(what: object, thing: str, cost: int, is_greatest: bool = True) -> Statistic:
    stem, than = ("maxim", "greater") if is_greatest else ("minim", "smaller")
    many, one = (f"left-to-right {stem}{end}" for end in ("a", "um"))
    gloss = f"each is a {thing} that is {than} than all before it"
    return Statistic(many, one, what, cost, gloss, ("records", "record") * is_greatest)


def _usual(variant: WordVariant) -> Iterator[Statistic]:
    orbits, letters = variant.orbits or Orbits(), variant.letters
    named = range(0 if orbits.renames else letters if letters <= _FEW else 2)
    has_values = not orbits.renames and all(map(str.isdigit, variant.symbols))
    yield from (_letter(variant, letter) for letter in named)
    yield offered(Runs(K, ANY_SIZE, ANY_LETTER), variant, 1, "maximal runs")
    yield from _blocks(variant, named)
    if not _is_lyndon(variant):
        yield offered(Steps(K, EITHER_WAY, EQUAL), variant, 2, "levels", "level")
    if has_values and not orbits.reverses:
        # Over two letters, these are blocks.
        yield offered(Steps(K, RISE, Amount.SOME), variant, 2 * (letters > 2), "ascents", "ascent")
        if not _is_lyndon(variant):
            falls = Steps(K, FALL, Amount.SOME)
            yield offered(falls, variant, 2 * (letters > 2), "descents", "descent")
    if has_values:
        sums = "sum", "sum of the letters", "sum of letters", "sum of the digits", "sum of digits"
        yield Statistic("digit sum", "", DigitSum(), int(letters > 2), synonyms=sums)
    if letters <= MOST_USED:
        synonyms = "distinct letters", "different colors", "distinct colors"
        used = offered(Used(K), variant, 3 * (letters > 2), *synonyms)
        yield used._replace(loose_synonyms=("colors",))
    if not variant.is_cyclic:
        yield from _of_runs(variant, named)
    if not variant.is_cyclic and not variant.orbits:
        yield from (_longest(variant, letter) for letter in (None, *named))
        yield from (_at_an_end(variant, *each) for each in product(named, (False, True)))
        yield asymmetry(Asymmetry(), "letters", 2 * (letters < _FEW))
        yield from _of_order(letters) if has_values else ()


def _of_order(letters: int) -> Iterator[Statistic]:
    gloss = "an inversion is a letter and a smaller one anywhere after it"
    yield Statistic("inversions", "inversion", Inversions(), 2 * (letters == 2), gloss)
    yield Statistic(*noun("strictly increasing run")[::-1], RisingRuns(1))
    also = ("nondecreasing runs",)
    yield Statistic(*noun("weakly increasing run")[::-1], RisingRuns(0), synonyms=also)
    yield records(Records(), "letter", 0)


def _at_an_end(variant: WordVariant, letter: int, is_last: bool) -> Statistic:
    statistic, symbol = AtAnEnd(letter, is_last).as_statistic(variant), variant.symbols[letter]
    sides = ("trailing", "final") if is_last else ("leading", "initial")
    synonyms = map(" ".join, product(sides, (f"{symbol}'s", *_SPELLED.get(symbol, ()))))
    cost = {2: 2, 3: 3}.get(variant.letters, 0)
    return statistic._replace(cost=cost, synonyms=tuple(synonyms)[1:])


def _letter(variant: WordVariant, letter: int) -> Statistic:
    symbol = variant.symbols[letter]
    synonyms = [f"{each} {symbol}" for each in ("letter", "letters", "occurrences of")]
    synonyms += _SPELLED.get(symbol, ())
    loose = []
    if variant.symbols == ("0", "1"):
        synonyms.append(f"{('white', 'black')[letter]} beads")
        loose += ["weight", "Hamming weight"] * letter
    counted = Letters(K, 0, ITSELF, Amount.SOME, 1 + letter)
    return offered(counted, variant, 1, *synonyms)._replace(loose_synonyms=tuple(loose))


def _blocks(variant: WordVariant, named: range) -> Iterator[Statistic]:
    """List those of two letters, and over a binary alphabet those of three."""
    lengths = (2, 3) if variant.letters == 2 else (2,) * (variant.letters <= 10)
    for word in (each for k in lengths for each in product(named[:3], repeat=k)):
        if variant.orbits and variant.orbits.reverses and word != word[::-1]:
            continue
        if _is_lyndon(variant) and (word[2:] or word[0] >= word[1]):
            continue
        text, cost = variant.written(word), {2: len(word), 3: 2}.get(variant.letters, 0)
        synonyms = text, f"{text}'s", f"block {text}", f"blocks {text}", f"{text} subwords"
        yield offered(Factor(K, *packed(variant, word)), variant, cost, *synonyms)


def _of_runs(variant: WordVariant, named: range) -> Iterator[Statistic]:
    cost = 3 * (variant.letters == 2)
    yield offered(Runs(K, Amount.ONE, ANY_LETTER), variant, cost, "singletons", "isolated letters")
    for letter in named:
        symbol = variant.symbols[letter]
        spelled = _SPELLED.get(symbol, ())
        yield offered(Runs(K, ANY_SIZE, letter), variant, cost, *(f"runs of {e}" for e in spelled))
        yield offered(Runs(K, Amount.ONE, letter), variant, cost, f"isolated {symbol}'s")


def _longest(variant: WordVariant, letter: int | None) -> Statistic:
    if letter is None:
        runs, synonyms = ["longest run"], ["maximum run length", "maximal run length"]
    else:
        symbol, synonyms = variant.symbols[letter], []
        runs = [f"longest run of {each}" for each in (f"{symbol}'s", *_SPELLED.get(symbol, ()))]
    synonyms += [*runs[1:], *(f"length of {the}{run}" for run in runs for the in ("the ", ""))]
    synonyms += [f"{run} {has} length" for run in runs for has in ("of", "has", "having")]
    cost = 3 - (variant.letters == 2)
    return Statistic(runs[0], "", LongestRun(letter), cost, RUN, tuple(synonyms))


def _is_lyndon(variant: WordVariant) -> bool:
    """A Lyndon word may be read with two ends, or round a circle.

    Its last letter is greater than its first, so only its runs and rises are the same either way.
    """
    return variant.orbits == Orbits(rotates=True, is_primitive=True)
