"""The minimal automaton of the words that obey some restrictions, each given by its code."""

from array import array
from dataclasses import replace
from functools import cache, lru_cache
from itertools import accumulate, permutations

from streamgen.automata import minimal
from streamgen.automata.machines import Automaton, Machine, explored
from streamgen.automata.transfer import Balance, states_of
from streamgen.families.words.letters import Regular, WordVariant
from streamgen.restrictions.amounts import COUNTS, Amount, one_more
from streamgen.restrictions.codes import decode

_least: dict[tuple[WordVariant, Automaton], Automaton] = {}
"""The latest results of `least_language`. Half of a search's children repeat an earlier one."""
_MOST_REMEMBERED = 1 << 13


@lru_cache(1 << 10)
def language(
    variant: WordVariant, parts: tuple[bytes, ...], is_reversed: bool = False
) -> Automaton:
    """Build the automaton of the nonempty words that obey the parts. It checks no balance."""
    if parts:
        before, last = language(variant, parts[:-1], is_reversed), _of_one(variant, parts[-1])
        return minimal.intersection(before, last[is_reversed], variant.letters)
    base = _with_length(Amount.SOME, variant.letters)
    for each in variant.given:
        base = minimal.intersection(base, _both_ways(variant, each)[is_reversed], variant.letters)
    return base


def least_language(variant: WordVariant, parts: tuple[bytes, ...]) -> Automaton | None:
    """The least under the renamings and the reversal that keep the variant. None if it is empty."""
    forward, letters = language(variant, parts, False), variant.letters
    if states_of(forward, letters) == 1:
        return None
    if (least := _least.get((variant, forward))) is None:
        if len(_least) == _MOST_REMEMBERED:
            _least.clear()
        ways = [forward] if variant.given else [forward, language(variant, parts, True)]
        least = min([minimal.least_renaming(each, letters, _renamings(variant)) for each in ways])
        _least[variant, forward] = least
    return least


@lru_cache(1 << 16)
def _of_one(variant: WordVariant, part: bytes) -> tuple[Automaton, Automaton]:
    return _both_ways(variant, decode(variant, part))


def _both_ways(variant: WordVariant, restriction: Regular) -> tuple[Automaton, Automaton]:
    amount = restriction.outer
    alike = restriction if amount == Amount.EVERY else replace(restriction, outer=Amount.NONE)
    table, is_backward = _explored(variant, alike)
    read = automaton_of(table, amount, variant.letters)
    other = minimal.mirrored(read, variant.letters)
    return (other, read) if is_backward else (read, other)


@lru_cache(1 << 12)
def _explored(variant: WordVariant, restriction: Regular) -> tuple["array[int]", bool]:
    machine = restriction.machine(variant)
    return explored(machine, variant.letters), machine.is_backward


@cache
def _renamings(variant: WordVariant) -> list[bytes]:
    base, balance = language(variant, ()), variant.balance or Balance((0,) * variant.letters)
    alike = [balance.weights]
    if balance.least == balance.most == 0:
        alike.append(tuple(-weight for weight in balance.weights))
    return [
        order
        for order in map(bytes, permutations(range(variant.letters)))
        if tuple(balance.weights[letter] for letter in order) in alike
        and minimal.least_renaming(base, variant.letters, [order]) == base
    ]


@cache
def _with_length(amount: Amount, letters: int) -> Automaton:
    return automaton_of(explored(Machine(0, lambda *_: (0, 1)), letters), amount, letters)


def automaton_of(table: "array[int]", amount: Amount, letters: int) -> Automaton:
    """Accept the words in which an explored machine finds so many things."""
    return minimal.tallied(table, letters, *_counter(amount))


@cache
def _counter(amount: Amount) -> tuple[bytes, bytes]:
    """Which counts pass, and the one after each. Those that no later ones tell apart are one."""

    def future(count: int) -> list[int]:
        later = accumulate(COUNTS, lambda before, _: one_more(before), initial=count)
        return [amount.counts >> each & 1 for each in later]

    futures = list(map(future, COUNTS))
    following = [futures.index(futures[one_more(count)]) for count in COUNTS]
    return bytes(each[0] for each in futures), bytes(following)
