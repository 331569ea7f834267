"""The minimal automaton of the words that obey some restrictions."""

from array import array
from functools import cache, lru_cache
from itertools import permutations

from streamgen.automata import minimal, statistics
from streamgen.automata.machines import Automaton, Machine, explored
from streamgen.automata.statistics import Least
from streamgen.automata.transfer import Balance, states_of
from streamgen.errors import InputError
from streamgen.families.words.letters import Finder, Regular, WordVariant
from streamgen.names.amounts import Amount
from streamgen.restrictions.codes import Part, decode

_least: dict[tuple[WordVariant, Automaton], Automaton] = {}
"""The latest results of `least_language`. Half of a search's children repeat an earlier one."""
_MOST_REMEMBERED = 1 << 13
_MOST_BYTES = 1 << 29
"""The limit on the table of all pairs of states of two automata."""


@lru_cache(1 << 10)
def language(variant: WordVariant, parts: tuple[Part, ...], is_reversed: bool = False) -> Automaton:
    """Build the automaton of the nonempty words that obey the parts. It checks no balance."""
    if parts:
        before = language(variant, parts[:-1], is_reversed)
        last = _of_one(variant, parts[-1], is_reversed)
        if len(before) * states_of(last, variant.letters) > _MOST_BYTES:
            raise InputError("the conditions together need too many states; leave one out")
        return minimal.intersection(before, last, variant.letters)
    base = _with_length(Amount.SOME, variant.letters)
    for each in variant.given:
        base = minimal.intersection(base, _of_one(variant, each, is_reversed), variant.letters)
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


@lru_cache(1 << 8)
def least_machine(variant: WordVariant, what: Finder) -> Least:
    return statistics.least(what.machine(variant), variant.letters)


@lru_cache(1 << 17)
def _of_one(variant: WordVariant, part: Part, is_reversed: bool) -> Automaton:
    restriction: Regular = decode(variant, part)
    table, is_backward = _explored(variant, restriction.with_its_machine())
    if is_backward != is_reversed:
        return minimal.mirrored(_of_one(variant, part, is_backward), variant.letters)
    return automaton_of(table, restriction.outer, variant.letters)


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


@lru_cache(1 << 8)
def _counter(amount: Amount) -> tuple[bytes, "array[int]"]:
    """Which counts pass, and the one after each."""
    counts = range(amount.start + amount.period)
    return bytes(k in amount for k in counts), array("i", [amount.reduced(k + 1) for k in counts])
