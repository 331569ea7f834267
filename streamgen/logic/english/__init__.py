"""Puts a conjunction of clauses into plain English, with B as arcs and U as a colour.

Negating a predicate everywhere, or transposing a binary one, maps the models one to one. So of
all the sentences that differ in this way, the one that reads best is read: one that is about a
familiar kind of relation, and else one whose arcs are sparse and whose words are few.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress, product

from streamgen.logic.clauses import (
    EXISTS,
    FORALL,
    Clause,
    Clauses,
    listed,
    literals_of,
    make_clause,
    predicates_of,
    prefix_of,
    to_formula,
)
from streamgen.logic.clauses.canonical import swap_variables, translation
from streamgen.logic.english.clause import read_clause
from streamgen.logic.english.kinds import KINDS, Facts, facts_of, kind_of
from streamgen.logic.english.rewording import DIGRAPHS, FUNCTIONS, NAMED, Terminology, reworded
from streamgen.logic.english.words import Words, colour_of

LOOPS_ALLOWED = "loops are allowed, and make a vertex its own neighbor"
_GLOSSARY = {
    r"\blooped": "A looped vertex is one with a loop.",
    r"(?<!in-)(?<!out-)neighbor": "A neighbor is an in- or out-neighbor.",
    "two-way": "A two-way neighbor is both.",
    "2-cycle": "A 2-cycle is two distinct vertices with an arc each way.",
}
_AWKWARD = re.compile(
    r"\bnon-|\bnot\b|\blacks?\b|\bloopless|\bfalse\b|\bno \S*arc to|\bincluded"
    r"|arc (to|from) every|as a \S*neighbor|arc to y or y has an? \S*arc"
)
_AWKWARDNESS = 20
"""What a match of `_AWKWARD` costs, in letters."""
_CHOICES = list(product((False, True), repeat=3))
"""Whether to negate Ui, to negate Bi, and to transpose Bi."""
_TIES = [(sum(choice), choice) for choice in _CHOICES]
_UNNAMED: list[tuple[int, str | None]] = [(0, None)] * len(_CHOICES)


@dataclass(frozen=True, slots=True)
class Reading:
    clauses: Clauses
    """The sentence that is read. It has as many models as the one given, for every n."""
    parts: tuple[str, ...]
    """The English for each of `clauses`, except any at the end that only bring in a predicate."""
    changes: tuple[str, ...]
    """How `clauses` differs from the sentence given, such as "B0 negated"."""

    kind: str | None = None
    """One of `NAMED`, if the clauses imply that their one binary predicate is such."""

    @property
    def terminology(self) -> Terminology:
        return NAMED[self.kind][1] if self.kind else DIGRAPHS

    @property
    def restrictions(self) -> list[str]:
        """What the clauses say beyond the kind of relation, in the terms of that kind."""
        if not self.kind:
            return list(self.parts)
        parts = compress(self.parts, (adds_to_kind(each, self.kind) for each in self.clauses))
        return [reworded(part, self.terminology) for part in parts]

    @property
    def structures(self) -> str:
        """What the models are, to be followed by "in which" and the text."""
        return structures_of(self.clauses)

    @property
    def text(self) -> str:
        """All that the clauses say."""
        kind = [f"the arcs form a{'n' * (self.kind[0] in 'io')} {self.kind}"] if self.kind else []
        return "; ".join(kind + self.restrictions)

    @property
    def objects(self) -> str:
        """The structures and the text as one phrase, which starts with the kind."""
        structures, text = structures_of(self.clauses, self.kind), "; ".join(self.restrictions)
        return f"{structures} in which {text}" if text else structures.removesuffix(",")

    @property
    def gloss(self) -> str:
        """What the `objects` need besides, if there is no legend."""
        if predicate_indexes(self.clauses)[1] and not self.kind:
            return LOOPS_ALLOWED
        text = "; ".join(self.restrictions) if self.kind else ""
        return "; ".join(each for words, each in self.terminology.glosses if re.search(words, text))

    @property
    def name(self) -> str:
        """The objects as a sentence, with their gloss in brackets."""
        where = f" ({gloss})" if (gloss := self.gloss) else ""
        return f"Number of {self.objects}{where}."

    def __str__(self) -> str:
        return self.text


def read_aloud(clauses: Clauses) -> Reading:
    """Read a sentence, negating or transposing its predicates where that reads better."""
    unary, binary = predicate_indexes(clauses)
    names_arcs, kind = len(binary) > 1, None
    changes: list[str] = []
    # Ui and Bi are chosen together and the indexes in turn, so the work is linear in their number.
    for index in sorted({*unary, *binary}):
        costs, changed = zip(*(_options(c, index, names_arcs) for c in clauses), strict=True)
        kinds = _kinds(_kind_clauses(clauses)) if binary == [index] else _UNNAMED
        *_, best = min(zip(kinds, map(sum, zip(*costs, strict=True)), _TIES, strict=True))
        place = _TIES.index(best)
        clauses, kind = tuple([each[place] for each in changed]), kinds[place][1] or kind
        if best[0]:
            names = (f"U{index} negated", f"B{index} negated", f"B{index} transposed")
            changes += compress(names, best[1])
    parts = tuple([best_wording(clause, names_arcs) for clause in clauses])
    return Reading(clauses, parts, tuple(changes), kind)


def kind_in(clauses: Clauses) -> str | None:
    """Return the `kind` that `read_aloud` would find, without the work of wording the clauses."""
    deciding = _kind_clauses(clauses)
    return (
        min(_kinds(deciding))[1] if deciding and len(predicate_indexes(clauses)[1]) == 1 else None
    )


def read_as_written(clauses: Clauses) -> Reading:
    binary = predicate_indexes(clauses)[1]
    parts = tuple(best_wording(clause, len(binary) > 1) for clause in clauses)
    return Reading(clauses, parts, (), _kind(clauses) if len(binary) == 1 else None)


def name(clauses: Clauses) -> str:
    """Say what the terms count, in one sentence that needs no legend.

    >>> from streamgen.logic.clauses import B_YX, exactly, make_literal
    >>> name((make_clause(FORALL, exactly(1), [make_literal(0, B_YX, negated=True)]),))
    'Number of functions from a set of n labeled elements to itself.'
    """
    return read_aloud(clauses).name


def adds_to_kind(clause: Clause, kind: str | None) -> bool:
    """Tell whether a clause must still be said of a relation that is known to be of this kind."""
    return not (kind and (facts := _facts(clause)) and KINDS[kind].imply(facts))


def predicate_indexes(clauses: Clauses) -> tuple[list[int], list[int]]:
    """List the i of every Ui that occurs, and of every Bi."""
    return _indexes(predicates_of(clauses))


def structures_of(clauses: Clauses, kind: str | None = None) -> str:
    unary, binary = predicate_indexes(clauses)
    kinds = f"with {len(binary)} kinds of arc " if len(binary) > 1 else ""
    text = f"{f'digraphs {kinds}on' if binary else 'colorings of'} n labeled vertices"
    text = NAMED[kind][0] if kind else text
    each = "with each element" if kind and NAMED[kind][1] is FUNCTIONS else "each"
    if len(unary) > 1:
        return f"{text}, {each.removeprefix('with ')} with any subset of {len(unary)} colors,"
    return f"{text}, {each} {colour_of(unary[0])} or not," if unary else text


def legend(reading: Reading) -> list[str]:
    """List the conventions on which a reading rests."""
    unary, binary = predicate_indexes(reading.clauses)
    notes = [f"U{index}(x) means that x is {colour_of(index)}." for index in unary]
    for index in binary:
        arc = f"a B{index}-arc" if len(binary) > 1 else "an arc"
        notes.append(f"B{index}(x, y) means that {reading.terminology.arc.format(arc=arc)}.")
    if binary and not reading.kind:
        notes.append("A loop is an arc, and makes a vertex its own in- and out-neighbor.")
    text = "; ".join(reading.restrictions)
    glosses = (gloss for words, gloss in reading.terminology.glosses if re.search(words, text))
    notes += [f"{gloss.capitalize()}." for gloss in glosses]
    if "adjacent" in reading.terminology.arc:
        return notes
    return notes + [note for word, note in _GLOSSARY.items() if re.search(word, text)]


@lru_cache(1 << 10)
def _indexes(predicates: int) -> tuple[list[int], list[int]]:
    unary, binary = ([p // 2 for p in listed(predicates, arity)] for arity in (1, 2))
    return unary, binary


@lru_cache(1 << 15)
def _facts(clause: Clause) -> Facts | None:
    unary, binary = predicate_indexes((clause,))
    return facts_of(to_formula((clause,)), f"B{binary[0]}") if binary and not unary else None


def _kind(clauses: Clauses) -> str | None:
    kind = kind_of(map(_facts, clauses))
    return kind if kind in NAMED else None


def _kind_clauses(clauses: Clauses) -> Clauses:
    return tuple([clause for clause in clauses if _may_decide_kind(clause)])


@lru_cache(1 << 15)
def _may_decide_kind(clause: Clause) -> bool:
    return prefix_of(clause)[0] == FORALL and not predicate_indexes((clause,))[0]


@lru_cache(1 << 14)
def _kinds(clauses: Clauses) -> list[tuple[int, str | None]]:
    """List, for each of `_CHOICES`, the rank in `NAMED` of the resulting kind, and that kind."""
    index = sum(predicate_indexes(clauses)[1])
    kinds = [_kind(tuple(_change(c, index, *choice) for c in clauses)) for choice in _CHOICES[:4]]
    return [([*NAMED, None].index(kind), kind) for kind in kinds] * 2


@lru_cache(1 << 15)
def _options(clause: Clause, index: int, names_arcs: bool) -> tuple[list[int], list[Clause]]:
    """List, for each of `_CHOICES`, the cost of the clause's wording and the changed clause."""
    changed = [_change(clause, index, *choice) for choice in _CHOICES]
    return [_cost(best_wording(each, names_arcs)) for each in changed], changed


def _change(clause: Clause, index: int, negate_u: bool, negate_b: bool, transpose: bool) -> Clause:
    unary, binary = (2 * index, index, negate_u, False), (2 * index + 1, index, negate_b, transpose)
    table = translation(frozenset({unary, binary}))
    return make_clause(*prefix_of(clause), literals_of(clause).translate(table))


@lru_cache(1 << 15)
def best_wording(clause: Clause, names_arcs: bool) -> str:
    """Word a clause as it is or, under ∀∀ and ∃∃, with x and y swapped if that reads better."""
    outer, inner = prefix_of(clause)
    forms = [clause]
    if outer == inner <= EXISTS:
        forms.append(make_clause(outer, inner, map(swap_variables, literals_of(clause))))
    return min((read_clause(form, Words(names_arcs)) for form in forms), key=_cost)


@lru_cache(1 << 15)
def _cost(text: str) -> int:
    against_the_arrows = text.count("in-neighbor") + text.count("ends at")
    # The other weights are set against nine letters for a neighbour, however it is spelt.
    letters = len(text) + text.count("neighbor")
    return letters + _AWKWARDNESS * len(_AWKWARD.findall(text)) + 3 * against_the_arrows
