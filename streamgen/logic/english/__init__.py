"""A sentence of the paper's form in plain English, with B as arcs and U as a colour.

Negating a predicate everywhere, or transposing a binary one, maps the models one to one. So of
all the sentences that differ in this way, the one that reads best is read.
"""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import compress, product

from streamgen.logic.clauses import (
    B_XY,
    B_YX,
    EXISTS,
    U_X,
    U_Y,
    Clause,
    Clauses,
    listed,
    literals_of,
    make_clause,
    make_literal,
    predicates_of,
    prefix_of,
    shape_of,
)
from streamgen.logic.clauses.canonical import swap_variables
from streamgen.logic.english.clause import read_clause
from streamgen.logic.english.words import Words, colour_of

_GLOSSARY = {
    r"\blooped": "A looped vertex is one with a loop.",
    r"(?<!in-)(?<!out-)neighbour": "A neighbour is an in- or out-neighbour.",
    "two-way": "A two-way neighbour is both.",
    "2-cycle": "A 2-cycle is two distinct vertices with an arc each way.",
}
_AWKWARD = re.compile(r"\bnon-|\bnot\b|\blacks?\b|\bloopless|\bfalse\b|\bno \S*arc to|\bincluded")
_AWKWARDNESS = 20
"""What a match of `_AWKWARD` costs, in letters."""
_CHOICES = list(product((False, True), repeat=3))
"""Whether to negate Ui, to negate Bi, and to transpose Bi."""


@dataclass(frozen=True, slots=True)
class Reading:
    clauses: Clauses
    """The sentence that is read. It has as many models as the one given, for every n."""
    parts: tuple[str, ...]
    """The English for each of `clauses`."""
    changes: tuple[str, ...]
    """How `clauses` differs from the sentence given, such as "B0 negated"."""

    @property
    def text(self) -> str:
        return "; ".join(self.parts)

    def __str__(self) -> str:
        return self.text


def read_aloud(clauses: Clauses) -> Reading:
    """Read a sentence, negating or transposing its predicates where that reads better."""
    unary, binary = predicate_indexes(clauses)
    words = Words(names_arcs=len(binary) > 1)
    changes: list[str] = []
    # Ui and Bi are chosen together and the indexes in turn, so the work is linear in their number.
    for index in sorted({*unary, *binary}):
        options = zip(*(_options(clause, index, words) for clause in clauses), strict=True)
        costs = {
            (sum([cost for cost, _ in option]), sum(choice), choice): option
            for choice, option in zip(_CHOICES, options, strict=True)
        }
        *_, best = least = min(costs)
        clauses = tuple([clause for _, clause in costs[least]])
        names = (f"U{index} negated", f"B{index} negated", f"B{index} transposed")
        changes += compress(names, best)
    return replace(read_as_written(clauses), changes=tuple(changes))


def read_as_written(clauses: Clauses) -> Reading:
    words = Words(names_arcs=len(predicate_indexes(clauses)[1]) > 1)
    return Reading(clauses, tuple(_best_wording(clause, words) for clause in clauses), ())


def name(clauses: Clauses) -> str:
    """What the terms count, as one sentence that needs no legend."""
    has_arcs = bool(predicate_indexes(clauses)[1])
    loops = " (loops are allowed, and make a vertex its own neighbour)" * has_arcs
    return f"Number of {structures_of(clauses)} in which {read_aloud(clauses).text}{loops}."


def predicate_indexes(clauses: Clauses) -> tuple[list[int], list[int]]:
    """The i of every Ui that occurs, and of every Bi."""
    unary, binary = ([p // 2 for p in listed(predicates_of(clauses), arity)] for arity in (1, 2))
    return unary, binary


def structures_of(clauses: Clauses) -> str:
    """What the models are, to be followed by "in which" and the reading."""
    unary, binary = predicate_indexes(clauses)
    kinds = f"with {len(binary)} kinds of arc " if len(binary) > 1 else ""
    text = f"{f'digraphs {kinds}on' if binary else 'colourings of'} n labelled vertices"
    if len(unary) > 1:
        return f"{text}, each with any subset of {len(unary)} colours,"
    return f"{text}, each {colour_of(unary[0])} or not," if unary else text


def legend(reading: Reading) -> list[str]:
    """The conventions on which a reading rests."""
    unary, binary = predicate_indexes(reading.clauses)
    notes = [f"U{index}(x) means that x is {colour_of(index)}." for index in unary]
    for index in binary:
        arc = f"a B{index}-arc" if len(binary) > 1 else "an arc"
        notes.append(f"B{index}(x, y) means that there is {arc} from x to y.")
    if binary:
        notes.append("A loop is an arc, and makes a vertex its own in- and out-neighbour.")
    return notes + [note for word, note in _GLOSSARY.items() if re.search(word, reading.text)]


@lru_cache(1 << 14)
def _options(clause: Clause, index: int, words: Words) -> list[tuple[int, Clause]]:
    changed = (_change(clause, index, *choice) for choice in _CHOICES)
    return [(_cost(_best_wording(each, words)), each) for each in changed]


def _change(clause: Clause, index: int, negate_u: bool, negate_b: bool, transpose: bool) -> Clause:
    def change(literal: int) -> int:
        if literal // 12 != index:
            return literal
        shape = shape_of(literal)
        negate = negate_u if shape in (U_X, U_Y) else negate_b
        if transpose and shape in (B_XY, B_YX):
            shape = shape_of(swap_variables(literal))
        return make_literal(index, shape, bool(literal & 1) != negate)

    return make_clause(*prefix_of(clause), map(change, literals_of(clause)))


@lru_cache(1 << 14)
def _best_wording(clause: Clause, words: Words) -> str:
    """Under ∀∀ and ∃∃, though not under two counting quantifiers, x and y may change places."""
    outer, inner = prefix_of(clause)
    forms = [clause]
    if outer == inner <= EXISTS:
        forms.append(make_clause(outer, inner, map(swap_variables, literals_of(clause))))
    return min((read_clause(form, words) for form in forms), key=_cost)


def _cost(text: str) -> int:
    against_the_arrows = text.count("in-neighbour") + text.count("ends at")
    return len(text) + _AWKWARDNESS * len(_AWKWARD.findall(text)) + 3 * against_the_arrows
