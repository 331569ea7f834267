"""From what a name says of parts, blocks and elements to restrictions."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from streamgen.families.partitions.conditions import DISTINCT, Kinds, OfMeasure, Repeats, Summed
from streamgen.families.partitions.division import LIST, Division
from streamgen.families.partitions.meanings import (
    IS_NONNEGATIVE,
    IS_REPEATED,
    KINDS,
    MULTIPLICITY,
    SIZE,
    SUM,
)
from streamgen.families.partitions.restrictions import (
    FOR_ALL_ALIKE,
    Bound,
    Within,
    by_size,
)
from streamgen.families.partitions.statistics import Measure
from streamgen.families.partitions.words import IN_A_BLOCK
from streamgen.names.amounts import Amount, K, Varying
from streamgen.names.said import (
    Has,
    Listed,
    MeaninglessError,
    Measured,
    Negated,
    Tally,
    Test,
    Things,
    UncountableError,
)
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.conditions import Interpreter, amount_of, steady
from streamgen.restrictions.part_grammar import Divisors
from streamgen.restrictions.part_phrases import IS_COPRIME, IS_DISTINCT
from streamgen.restrictions.sizes import size_in, sizes_in
from streamgen.restrictions.species import Restriction

Rules: TypeAlias = Iterator[Restriction[Any]]
_ELEMENT = Things("element")
_NO_NEWS = (Amount.EMPTY, Amount.SOME)
_UNNUMBERED = "the blocks of a colored partition cannot be numbered"


def restrictions_in(tally: Tally, interpreter: Interpreter[Division]) -> Rules:
    variant, things = interpreter.variant, tally.things
    if things.noun == "element":
        yield from _on_elements(tally, interpreter)
        return
    if things.noun == SUM:
        yield _summed(tally, variant)
        return
    bare = (e for e in things.tests + tally.said if isinstance(e, Measured) and not e.measure)
    is_size = variant.is_of_a_number or things.noun == SIZE
    if not is_size and any(isinstance(each.values, Listed) for each in bare):
        raise MeaninglessError('a number may be an element or a size; say "blocks of size 2"')
    tally = tally._replace(
        things=things._replace(tests=_sizes(things.tests)), said=_sizes(tally.said)
    )
    if things.noun == "sized block" and tally.joint != "into":
        # "With singletons" does not say that there are no others.
        tally = tally._replace(amount=amount_of(tally))
    is_how_often = tally.said and all(_is_on_repeats(e) and e != IS_DISTINCT for e in tally.said)
    if is_how_often and not tally.amount and (sizes := _listed(things)):
        # Unlike "odd parts occur twice", "parts 1 and 2 occur twice" is not met by their absence.
        yield from (by_size(variant, _times(tally.said), each) for each in sizes)
    elif any(isinstance(each, Has) for each in tally.things.tests + tally.said):
        yield from _on_elements(_moved_to_elements(tally), interpreter)
    elif len(tally.said) == 1 and _is_of(KINDS, tally.said[0]) and amount_of(tally) is Amount.EVERY:
        yield _kinds(tally.said[0], tally.things.tests)
    elif _is_for_all(tally):
        yield from _for_all(tally, variant, is_size)
    else:
        yield from _counted(tally, variant, is_size)


def _summed(tally: Tally, variant: Division) -> Summed:
    if not variant.is_of_a_number:
        raise MeaninglessError("only the parts of a number have a sum")
    if (size := size_in(tally.things.tests).of_positive) is Amount.ANY:
        raise MeaninglessError("the sum of all the parts is the number that is partitioned")
    return Summed(amount_of(tally), steady(size))


def _listed(things: Things) -> list[Amount]:
    """Give each size alone, if the things are named by a list of them."""
    match things.tests:
        case [Measured("" | "size", Listed(texts, False, False))]:
            return [size_in((Measured("", Listed((text,))),)) for text in texts]
    return []


def _is_for_all(tally: Tally) -> bool:
    """Whether the tests hold of all parts, as after "into", and in "with distinct parts"."""
    things = tally.things
    is_bare = tally.amount is None and not tally.said and things.is_plural and things.noun
    return tally.joint == "into" or bool(is_bare and tally.joint == "with" and things.tests)


def _for_all(tally: Tally, variant: Division, is_size: bool) -> Rules:
    things = tally.things
    repeats, tests = _parted(things.tests, _is_on_repeats)
    if any(each is IS_REPEATED for each in repeats):
        raise UncountableError('say whether "every" or "some" part is repeated')
    is_narrowed = tally.joint != "into" and things.tests[1:]
    if is_narrowed and (
        any(map(_is_on_repeats, things.adjectives))
        or any(each == IS_COPRIME or _is_of(KINDS, each) for each in tests)
    ):
        raise UncountableError(
            'this may be said of all parts or only of these; say "into", or "in which … are"'
        )
    if is_narrowed and repeats and tests:
        said = tally._replace(things=things._replace(tests=tests), said=repeats)
        yield from _counted(said, variant, is_size)
        return
    if tally.amount and things.noun == SIZE:
        raise MeaninglessError('the number of different sizes goes after "with"')
    yield from _repeats(Amount.EVERY, ANY_SIZE, _times(repeats), is_size) if repeats else ()
    kinds, tests = _parted(tests, lambda each: _is_of(KINDS, each))
    yield from (_kinds(each, ()) for each in kinds)
    bounds, tests = _parted(tests, _is_varying)
    yield from map(_within, bounds)
    coprime, tests = _parted(tests, IS_COPRIME.__eq__)
    yield from (OfMeasure(Amount.ONE, Measure.GCD) for _ in coprime)
    zeros, tests = _parted(tests, IS_NONNEGATIVE.__eq__)
    if zeros:
        tally = tally._replace(amount=_without_zeros(tally, tests, repeats, variant))
        tests = (*tests, Measured("", Amount.SOME))
    yield from _by_size(tally._replace(things=things._replace(tests=tests), joint="into"), variant)


def _without_zeros(
    tally: Tally, tests: tuple[Test, ...], repeats: tuple[Test, ...], variant: Division
) -> Amount:
    """The number of positive parts, where a given number of parts may be 0."""
    count = tally.amount
    if (
        variant.is_of_a_number
        and count
        and 0 in size_in(tests)
        and count.words.startswith("exactly")
    ):
        if isinstance(count, Varying) and not repeats:
            return Varying("<=", count.size)
        if count.bounds and len(count.members) == 1 and repeats in ((), (IS_DISTINCT,)):
            k = min(count.members)
            return Amount.among([max(k - 1, 0), k]) if repeats else Amount.compared("<=", k)
    raise UncountableError(
        "parts can be nonnegative only if they are exactly so many, and may be 0"
    )


def _counted(tally: Tally, variant: Division, is_size: bool) -> Rules:
    things, outer = tally.things, amount_of(tally)
    if tally.said == (IS_COPRIME,) and not things.tests and outer is Amount.EVERY and is_size:
        yield OfMeasure(Amount.ONE, Measure.GCD)
        return
    if IS_DISTINCT in things.tests + tally.said and (
        outer is not Amount.EVERY or IS_DISTINCT in things.tests
    ):
        raise UncountableError(
            "so many distinct parts may be all the parts, or their sizes; "
            'say "into", or "part sizes"'
        )
    if outer is K and things.noun != SIZE and any(e is IS_REPEATED for e in things.tests):
        raise UncountableError(
            'usage differs on whether each copy of a part counts; say "repeated part sizes"'
        )
    among, said = _parted(things.tests, _is_on_repeats), _parted(tally.said, _is_on_repeats)
    match outer, things.tests + tally.said:
        case ((Amount.EVERY | Amount.NONE), [bound]) if _is_varying(bound):
            yield _within(bound, is_denied=outer is Amount.NONE)
            return
    is_one = tally.amount is None and not things.is_plural
    if outer is Amount.EVERY and said[0] and not among[0]:
        yield from _repeats(outer, size_in(among[1]), _times(said[0]), is_size)
        yield from _by_size(tally._replace(said=said[1]), variant) if said[1] else ()
    elif outer is Amount.EVERY and among[0]:
        size = size_in(among[1]) & ~size_in(said[1])
        if said[0]:
            raise UncountableError("a multiplicity cannot be a condition on a multiplicity")
        yield from _repeats(Amount.NONE, size, _times(among[0]), is_size)
    elif among[0] or said[0] or (things.noun == SIZE and outer not in FOR_ALL_ALIKE):
        if is_one:
            raise MeaninglessError('an amount is missing, such as "every" or "at least one"')
        yield from _repeats(outer, size_in(among[1] + said[1]), _times(among[0] + said[0]), is_size)
    else:
        yield from _by_size(tally, variant)


def _by_size(tally: Tally, variant: Division) -> Rules:
    for outer, size in sizes_in(tally):
        found = by_size(variant, outer, size)
        if variant.colours and outer is not K and not found.has_formula(variant):
            raise UncountableError(_UNNUMBERED)
        yield found


def _repeats(outer: Amount, size: Amount, times: Amount, is_size: bool) -> Rules:
    if not is_size:
        raise UncountableError('no block is repeated, but a size may be; say "block sizes"')
    size = ANY_SIZE if size.of_positive is Amount.ANY else steady(size.of_positive)
    if outer is Amount.NONE and (~times).of_positive.as_size:
        outer, times = Amount.EVERY, ~times
    if (times := times.of_positive) is not Amount.ANY:
        rule = Repeats(outer, size, steady(times))
        yield DISTINCT if rule == DISTINCT else rule
    elif outer is Amount.EVERY:
        raise MeaninglessError(
            'every part that there is occurs at least once; to ask for some, say "containing"'
        )
    else:
        yield Repeats(outer, size, Amount.SOME)


def _kinds(said: Test, tests: tuple[Test, ...]) -> Kinds:
    assert isinstance(said, Measured)
    if not (number := said.amount).words.startswith("exactly") or "or" in number.words.split():
        raise UncountableError("the number of kinds must be one positive number")
    size = size_in(tests).of_positive
    return Kinds(number, ANY_SIZE if size is Amount.ANY else steady(size))


def _within(test: Test, is_denied: bool = False) -> Within:
    assert isinstance(test, Measured) and isinstance(test.values, Varying)
    bound = test.values
    if not is_denied:
        return Within(bound if isinstance(bound, Divisors) else Bound(bound.comparison, bound.size))
    if bound.comparison == "=" or isinstance(bound, Divisors):
        raise UncountableError('a size that depends on n goes with "no" only as a bound')
    return Within(Bound("<" if bound.comparison == ">=" else ">", bound.size))


def _times(tests: tuple[Test, ...]) -> Amount:
    times = Amount.ANY
    for test in tests:
        if isinstance(test, Negated):
            times &= ~_times((test.test,))
        else:
            times &= steady(test.amount) if isinstance(test, Measured) else Amount.ONE
    return times


def _is_of(measure: str, test: Test) -> bool:
    return isinstance(test, Measured) and test.measure == measure


def _is_on_repeats(test: Test) -> bool:
    if isinstance(test, Negated):
        return _is_of(MULTIPLICITY, test.test)
    return test == IS_DISTINCT or _is_of(MULTIPLICITY, test)


def _is_varying(test: Test) -> bool:
    match test:
        case Measured("" | "size", Varying()):
            return True
    return False


def _parted(
    tests: tuple[Test, ...], is_first: Callable[[Test], object]
) -> tuple[tuple[Test, ...], tuple[Test, ...]]:
    first = tuple(each for each in tests if is_first(each) is True)
    return first, tuple(each for each in tests if each not in first)


def _sizes(tests: tuple[Test, ...]) -> tuple[Test, ...]:
    """A block that has three elements is of size 3."""
    return tuple(
        Measured("size", each.amount)
        if isinstance(each, Has) and each.things[:2] == _ELEMENT[:2] and not each.link
        else each
        for each in tests
    )


def _on_elements(tally: Tally, interpreter: Interpreter[Division]) -> Rules:
    variant = interpreter.variant
    if variant.is_of_a_number:
        raise UncountableError("unlabeled set partitions are partitions of n; speak of their parts")
    if variant.noun is LIST:
        raise UncountableError("in a set of lists, speak of the lists and not of their elements")
    for each in interpreter.restrictions(tally):
        if not each.target and each.is_linking and each.inner & Amount.SOME in _NO_NEWS:
            raise MeaninglessError("every block has an element")
        yield each
    if not variant.colours and len(interpreter.variant.conditions) > 1:
        raise UncountableError("of an element, only the size of its block can be said")


def _moved_to_elements(tally: Tally) -> Tally:
    """What every, no or some block has is what the block of every, no or some element has."""

    def moved(test: Test) -> Test:
        if isinstance(test, Measured) and test.measure in ("", "size"):
            return Has(test.amount, _ELEMENT, IN_A_BLOCK)
        if not isinstance(test, Has) or test.link or test.things.noun != "element":
            raise MeaninglessError("a block has only elements")
        return test._replace(link=IN_A_BLOCK)

    tests, said = tuple(map(moved, tally.things.tests)), tuple(map(moved, tally.said))
    if tally.joint == "into" and not tally.amount:
        return Tally(Amount.EVERY, _ELEMENT, tests + said)
    if tally.joint == "into" or amount_of(tally) not in FOR_ALL_ALIKE:
        raise UncountableError(_UNNUMBERED)
    return Tally(amount_of(tally), Things("element", tests), said)
