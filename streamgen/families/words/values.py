"""The value of a statistic in one word, read off it without any machine."""

from itertools import accumulate, combinations, groupby, takewhile
from operator import ne

from streamgen.families.words.letters import Finder, WordVariant
from streamgen.families.words.measures import (
    Asymmetry,
    AtAnEnd,
    DigitSum,
    ElementSum,
    ExtremeElement,
    Inversions,
    LongestRun,
    Records,
    RisingRuns,
    RunsAround,
)
from streamgen.families.words.patterns import Factor
from streamgen.families.words.runs import ANY_LETTER, Runs
from streamgen.families.words.steps import Steps
from streamgen.families.words.subsets import Gaps, Members
from streamgen.families.words.totals import Used
from streamgen.families.words.windows import Letters
from streamgen.restrictions.elements import ITSELF


def in_word(what: Finder | Asymmetry, variant: WordVariant, word: tuple[int, ...]) -> int:
    """A letter is given by its place in the alphabet."""
    is_numeric = all(map(str.isdigit, variant.symbols))
    values = tuple(int(variant.symbols[letter]) for letter in word) if is_numeric else word
    match what:
        case Letters():
            return sum(_is_counted(what, variant, word, at) for at in range(len(word)))
        case Factor():
            return _blocks(word, what.length, variant.is_cyclic).count(what.word(variant))
        case Steps():
            return sum(what.counts(*pair) for pair in _blocks(values, 2, variant.is_cyclic))
        case Runs():
            return sum(k in what.size and what.letter in (ANY_LETTER, a) for a, k in _runs(word))
        case RunsAround():
            return sum(a != b for a, b in _blocks(word, 2, True)) or len(set(word))
        case LongestRun():
            return max((k for a, k in _runs(word) if what.letter in (None, a)), default=0)
        case Inversions():
            return sum(a > b for a, b in combinations(values, 2))
        case RisingRuns():
            return sum(b - a < what.least for a, b in _blocks(values, 2, False)) + bool(word)
        case Records():
            return len(set(accumulate(values, max)))
        case AtAnEnd():
            return len(list(takewhile(what.letter.__eq__, word[:: -1 if what.is_last else 1])))
        case Asymmetry():
            return asymmetry_of(word)
        case DigitSum():
            return sum(values)
    assert isinstance(what, Used)
    return len(set(word))


def in_subset(what: Finder, elements: tuple[int, ...]) -> int:
    """The elements are in increasing order."""
    match what:
        case Members():
            return sum(each in what.numbers for each in elements)
        case Gaps():
            return sum(b - a in what.difference for a, b in _blocks(elements, 2, False))
        case Runs():
            return sum(each - 1 not in elements for each in elements)
        case ExtremeElement():
            return max(elements, default=0) if what.is_largest else min(elements, default=0)
    assert isinstance(what, ElementSum)
    return sum(elements)


def asymmetry_of(row: tuple[int, ...]) -> int:
    return sum(map(ne, row, reversed(row))) // 2


def _blocks(word: tuple[int, ...], length: int, is_cyclic: bool) -> list[tuple[int, ...]]:
    starts = range(len(word) if is_cyclic else len(word) - length + 1)
    return [tuple(word[(at + k) % len(word)] for k in range(length)) for at in starts]


def _runs(word: tuple[int, ...]) -> list[tuple[int, int]]:
    return [(letter, len(list(run))) for letter, run in groupby(word)]


def _is_counted(what: Letters, variant: WordVariant, word: tuple[int, ...], at: int) -> bool:
    n = len(word)
    if what.link == ITSELF:
        places = [at]
    elif (link := variant.links[what.link]).side:
        places = list(range(at + 1, n) if link.side > 0 else range(at))
    else:
        places = [(at + k) % n for k in link.offsets if variant.is_cyclic or 0 <= at + k < n]
    subjects, targets = (variant.conditions[c].sorts for c in (what.subject, what.target))
    linked = sum(targets >> word[place] & 1 for place in places)
    return bool(subjects >> word[at] & 1) and linked in what.inner
