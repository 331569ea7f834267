"""The language of a definition about words, and the number of its words of each length."""

from array import array
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache
from itertools import chain, islice, permutations, tee

from streamgen.search.families.amounts import Amount
from streamgen.search.families.definition import Restricted, decode
from streamgen.search.families.family import Balance, Machine, Restriction, Variant
from streamgen.search.families.words import automata
from streamgen.search.families.words.machines import Automaton, automaton_of, explored, rows_of


def language(definition: Restricted) -> Automaton:
    """Without the balance, if its variant has one. It has no empty word."""
    return _languages(definition.variant, tuple(definition.parts))[0]


def least_language(definition: Restricted) -> Automaton | None:
    """Under renamings of the letters and reversal, as far as they keep the variant."""
    variant = definition.variant
    both = _languages(variant, tuple(definition.parts))
    if _states(both[0], variant.letters) == 1:
        return None
    return min(
        [automata.least_renaming(each, variant.letters, _renamings(variant)) for each in both]
    )


def recurrence_bound(definition: Restricted) -> int:
    """The order of a linear recurrence for its terms from n = 1 on, or 0 if none is known."""
    variant = definition.variant
    if not variant.letters or variant.balance or variant.is_unlabelled:
        return 0
    return _states(language(definition), variant.letters)


def iter_counts(definition: Restricted, terms: int) -> Iterator[int]:
    variant, automaton = definition.variant, language(definition)
    balance = variant.balance or Balance((0,) * variant.letters)
    small, again = tee(
        automata.small_counts(automaton, balance.weights, balance.least, balance.most, terms)
    )

    def large() -> Iterator[int]:
        if (done := len(list(again))) < terms:
            counts = _balanced_counts(rows_of(automaton, variant.letters), balance, terms)
            yield from islice(counts, done, None)

    return chain(small, large())


def _balanced_counts(rows: list[list[int]], balance: Balance, terms: int) -> Iterator[int]:
    """A state's value has a field for each sum of weights, with the least possible one at 0."""
    lightest = min(balance.weights)
    width = terms * (len(balance.weights) - 1).bit_length() + 2
    field = (1 << width) - 1
    shifts = [(weight - lightest) * width for weight in balance.weights]
    moves = [list(zip(row[1:], shifts, strict=True)) for row in rows]
    values = [row[0] for row in rows]
    for n in range(1, terms + 1):
        values = [sum([values[to] << shift for to, shift in row]) for row in moves]
        wanted = values[0] >> (balance.least - n * lightest) * width
        if balance.most is not None:
            wanted &= (1 << (balance.most - balance.least + 1) * width) - 1
        # Casting out: this is the sum of the fields.
        yield wanted % field


@lru_cache(1 << 10)
def _languages(variant: Variant, parts: tuple[bytes, ...]) -> tuple[Automaton, ...]:
    """The language, and then its reversal if that keeps the variant."""
    if not parts:
        base = _with_length(Amount.SOME, variant.letters)
        for each in variant.given:
            base = automata.intersection(base, _both_ways(variant, each)[0], variant.letters)
        return (base,) * (1 + (automata.mirrored(base, variant.letters) == base))
    pairs = zip(_languages(variant, parts[:-1]), _of_one(variant, parts[-1]), strict=False)
    return tuple([automata.intersection(one, other, variant.letters) for one, other in pairs])


@lru_cache(1 << 16)
def _of_one(variant: Variant, part: bytes) -> tuple[Automaton, Automaton]:
    return _both_ways(variant, decode(variant, part))


def _both_ways(variant: Variant, restriction: Restriction) -> tuple[Automaton, Automaton]:
    amount = restriction.outer
    alike = restriction if amount == Amount.EVERY else replace(restriction, outer=Amount.NONE)
    table, is_backward = _explored(variant, alike)
    read = automaton_of(table, amount, variant.letters)
    other = automata.mirrored(read, variant.letters)
    return (other, read) if is_backward else (read, other)


@lru_cache(1 << 12)
def _explored(variant: Variant, restriction: Restriction) -> tuple["array[int]", bool]:
    machine = restriction.machine(variant)
    return explored(machine, variant.letters), machine.is_backward


@cache
def _renamings(variant: Variant) -> list[bytes]:
    base, balance = _languages(variant, ())[0], variant.balance or Balance((0,) * variant.letters)
    alike = [balance.weights]
    if balance.least == balance.most == 0:
        alike.append(tuple(-weight for weight in balance.weights))
    return [
        order
        for order in map(bytes, permutations(range(variant.letters)))
        if tuple(balance.weights[letter] for letter in order) in alike
        and automata.least_renaming(base, variant.letters, [order]) == base
    ]


@cache
def _with_length(amount: Amount, letters: int) -> Automaton:
    return automaton_of(explored(Machine(0, lambda *_: (0, 1)), letters), amount, letters)


def _states(automaton: Automaton, letters: int) -> int:
    return len(memoryview(automaton).cast("i")) // (letters + 1)
