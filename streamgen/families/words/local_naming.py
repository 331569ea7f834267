"""From what a name says of letters, blocks, runs and ends to restrictions on words."""

from collections.abc import Iterator
from typing import Any

from streamgen.families.words.letters import WordVariant
from streamgen.families.words.patterns import End, Factor, Scattered, packed
from streamgen.families.words.runs import ANY_LETTER, Runs
from streamgen.families.words.windows import Letters
from streamgen.names.amounts import YES_OR_NO, Amount, K
from streamgen.names.said import (
    Group,
    Has,
    Is,
    Listed,
    MadeOf,
    MeaninglessError,
    Measured,
    Negated,
    Tally,
    Test,
    Things,
    UncountableError,
)
from streamgen.restrictions.conditions import Interpreter, amount_of
from streamgen.restrictions.elements import ITSELF
from streamgen.restrictions.sizes import sizes_in
from streamgen.restrictions.species import Restriction

_LONGEST_PATTERN = 64
_CONSECUTIVE, _PAIR, _ISOLATED = Is("consecutive"), Is("pair"), Is("isolated")
BOTH_ENDS = "both ends"
NO_BLOCKS = "over more than ten letters, a block cannot be written"


def restrictions_in(tally: Tally, variant: WordVariant) -> Iterator[Restriction[Any]]:
    noun, tests = tally.things.noun, tally.things.tests
    if tally.joint == BOTH_ENDS:
        yield from (_end(tally._replace(joint=side), variant) for side in ("start", "end"))
    elif tally.joint in ("start", "end") or noun.startswith(("first", "last")):
        yield _end(tally, variant)
    elif tally.said == (_ISOLATED,) and amount_of(tally) is Amount.EVERY and noun != "run":
        runs = Things("run", (MadeOf(tally.things),) if tests else ())
        yield from _runs(Tally(Amount.EVERY, runs, (Measured("length", Amount.ONE),)), variant)
    elif noun == "run" or _ISOLATED in tests or any(_is_length(each) for each in tests):
        yield from _runs(tally, variant)
    elif _CONSECUTIVE in tests or _PAIR in tests:
        yield _consecutive(tally, variant)
    elif noun in ("block", "scattered") or any(len(w) > 1 for w in words_in(tests, variant)):
        yield from _patterns(tally, variant)
    else:
        interpreter = Interpreter(variant, Letters)
        plain = tally._replace(
            things=tally.things._replace(noun="letter" * (noun in ("bit", "bead")) or noun)
        )
        yield from interpreter.restrictions(plain)
        if interpreter.variant is not variant:
            raise UncountableError(
                "a condition on a letter can only be that it is, or is not, one letter"
            )


def _patterns(tally: Tally, variant: WordVariant) -> Iterator[Restriction[Any]]:
    noun, tests = tally.things.noun, tally.things.tests
    match tally.said:
        case [Is(Things("block" | "scattered" as noun, ()))] if not tally.amount:
            outer = Amount.SOME
        case [Negated(Is(Things("block" | "scattered" as noun, ())))] if not tally.amount:
            outer = Amount.NONE
        case []:
            outer = amount_of(tally._replace(joint="containing"))
        case _:
            raise UncountableError("of a block, only how often it occurs can be counted")
    patterns = words_in(tests, variant)
    if len(tests) != 1 or not patterns:
        raise MeaninglessError('a block is given by its letters, as in "the block 010"')
    is_each = outer is Amount.NONE or not (tally.amount or _listed_in(tests[0]).is_choice)
    if patterns[1:] and not is_each:
        raise UncountableError("several blocks can only be all avoided, or all contained")
    if noun == "scattered" and outer not in YES_OR_NO:
        raise UncountableError("a scattered subsequence can only be avoided or contained")
    for word in patterns:
        if len(word) == 1:
            yield Letters(outer, 0, ITSELF, Amount.SOME, 1 + word[0])
        else:
            yield (Scattered if noun == "scattered" else Factor)(outer, *packed(variant, word))


def _end(tally: Tally, variant: WordVariant) -> End:
    noun, tests = tally.things.noun, tally.things.tests + tally.said
    side, _, length = noun.partition(" ")
    is_joint = tally.joint in ("start", "end")
    listed = _listed_in(tests[0]) if len(tests) == 1 else Listed(())
    if len(listed.texts) != 1 or (noun not in ("", "letter", "block") if is_joint else not length):
        raise UncountableError("a word can be said to start or end with one block")
    word = _word(listed.texts[0], variant)
    if tally.amount is K and is_joint and not (tally.said or listed.is_denied):
        return End(K, *packed(variant, word), tally.joint == "end")
    if (
        tally.amount not in (None, *YES_OR_NO)
        or (tally.said and is_joint)
        or tally.things.is_plural > (not is_joint)
    ):
        raise UncountableError("a word can be said to start or end with one block")
    if not is_joint and len(word) != int(length):
        raise MeaninglessError(f"{listed.texts[0]} does not have {length} letters")
    is_denied = listed.is_denied != (tally.amount is Amount.NONE)
    is_last = (tally.joint if is_joint else side) in ("end", "last")
    return End(YES_OR_NO[not is_denied], *packed(variant, word), is_last)


def _runs(tally: Tally, variant: WordVariant) -> Iterator[Runs]:
    letters, tests = [], list[Test]()
    for test in tally.things.tests:
        match test:
            case MadeOf(things):
                letters.append(_letter(things, variant))
            case Has():
                raise UncountableError("a run has only a letter and a length")
            case Is("isolated"):
                tests.append(Measured("length", Amount.ONE))
            case Measured("", Listed()) if tally.things.noun != "run":
                letters.append(_letter(Things("", (test,)), variant))
            case Measured("letters") if test.amount.is_finite:
                raise UncountableError(
                    'a run of so many letters may lie in a longer one, or not: say "3 consecutive '
                    '1\'s", or "run of 1\'s of length 3"'
                )
            case Measured("letters", values):
                tests.append(Measured("length", values))
            case Measured("", Listed()):
                raise MeaninglessError('say "run of 1\'s", or "run of length 1"')
            case _:
                tests.append(test)
    if letters[1:] or (tally.things.noun == "block" and tally.amount not in YES_OR_NO):
        raise MeaninglessError("a run is of one letter")
    sized = tally._replace(things=tally.things._replace(tests=tuple(tests)))
    for outer, size in sizes_in(sized, is_sum=False):
        yield Runs(outer, size, letters[0] if letters else ANY_LETTER)


def _consecutive(tally: Tally, variant: WordVariant) -> Factor:
    """Read "no two consecutive 1's", and "at most two consecutive 1's", which bars three."""
    tests = [each for each in tally.things.tests if each not in (_CONSECUTIVE, _PAIR)]
    groups = [each.size for each in tests if isinstance(each, Group)]
    rest = tuple(each for each in tests if not isinstance(each, Group))
    outer, length = tally.amount or Amount.SOME, groups[0] if groups else 2
    if tally.said or outer is Amount.EVERY or length < 2:
        raise MeaninglessError('"consecutive" goes with "no", "at most" or "at least"')
    if _PAIR not in tally.things.tests and outer not in YES_OR_NO:
        match outer.bounds:
            case 0, int(most):
                outer, length = Amount.NONE, most + 1
            case least, None:
                outer, length = Amount.SOME, least
            case _:
                raise MeaninglessError(
                    'before "consecutive", say "at least" or "at most", or speak of a run'
                )
    return Factor(outer, *packed(variant, _checked((_letter(Things("", rest), variant),) * length)))


def _is_length(test: Test) -> bool:
    return isinstance(test, Measured) and test.measure == "letters"


def _listed_in(test: Test) -> Listed:
    match test:
        case Measured("", Listed() as listed) | MadeOf(
            Things("", [Measured("", Listed() as listed)], False)
        ):
            return listed
        case Is(Things("", [inner])):
            return _listed_in(inner)
    return Listed(())


def words_in(tests: tuple[Test, ...], variant: WordVariant) -> list[tuple[int, ...]]:
    lists = [each for each in map(_listed_in, tests) if not each.is_denied]
    return [_word(text, variant) for each in lists for text in each.texts]


def _word(text: str, variant: WordVariant) -> tuple[int, ...]:
    if variant.letters > 10 and text[1:]:
        if text in variant.symbols:
            return (variant.symbols.index(text),)
        raise UncountableError(NO_BLOCKS)
    for letter in set(text).difference(variant.symbols):
        raise MeaninglessError(
            f"{letter} is no letter of the alphabet {{{','.join(variant.symbols)}}}"
        )
    return _checked(tuple(map(variant.symbols.index, text)))


def _checked(word: tuple[int, ...]) -> tuple[int, ...]:
    if len(word) > _LONGEST_PATTERN:
        raise UncountableError(f"a block has at most {_LONGEST_PATTERN} letters")
    return word


def _letter(things: Things, variant: WordVariant) -> int:
    tests = [each for each in things.tests if each != _CONSECUTIVE]
    match things.noun, tests, words_in(things.tests, variant):
        case "" | "letter" | "bit" | "bead", [_], [[letter]]:
            return letter
    raise UncountableError("this can be counted only of one letter, such as 1's")
