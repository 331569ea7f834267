"""Reads the name of a conjunction of clauses back into clauses.

Reading only proposes. A proposed clause is kept if the writer gives it the very words that were
read, and the clauses are kept if it gives them the very name. So a loose pattern here cannot make a
text mean what it does not say.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, product
from typing import TypeAlias

from streamgen.logic.clauses import (
    EXISTS,
    FORALL,
    MAX_K,
    MAX_PREDICATES,
    NO_QUANTIFIER,
    Clause,
    Clauses,
    exactly,
    literals_of,
    make_clause,
    prefix_of,
)
from streamgen.logic.clauses.canonical import swap_variables
from streamgen.logic.english import (
    LOOPS_ALLOWED,
    Reading,
    adds_to_kind,
    best_wording,
    predicate_indexes,
)
from streamgen.logic.english.clause import IDIOMS, NOT, UX, UY, XX, XY, YX, read_clause
from streamgen.logic.english.rewording import DIGRAPHS, NAMED, Terminology, reworded
from streamgen.logic.english.words import Words, colour_of, exactly_so_many, subject_of

_Body: TypeAlias = tuple[int, frozenset[int]]
"""The quantifier of y, and the literals."""

_FUNCTION, _INVERSE = (make_clause(FORALL, exactly(1), [arc]) for arc in (XY, YX))
_SYMMETRIC = make_clause(FORALL, FORALL, [NOT + XY, YX])
_LOOPLESS = make_clause(FORALL, NO_QUANTIFIER, [NOT + XX])
_DEFINING: dict[str | None, Clauses] = {
    "perfect matching": (_FUNCTION, _SYMMETRIC, _LOOPLESS),
    "involution": (_FUNCTION, _SYMMETRIC),
    "permutation": (_FUNCTION, _INVERSE),
    "function": (_FUNCTION,),
    "simple graph": (_SYMMETRIC, _LOOPLESS),
    "graph with loops allowed": (_SYMMETRIC,),
    "oriented graph": (make_clause(FORALL, FORALL, [NOT + XY, NOT + YX]),),
    None: (),
}
_HEADS = ("digraphs ", "colorings of ", *(head for head, _ in NAMED.values()))
_GLOSSES = {LOOPS_ALLOWED} | {gloss for _, each in NAMED.values() for _, gloss in each.glosses}
_COLOURS = {colour_of(index).lower(): index for index in range(MAX_PREDICATES)}
_ARCS = {f"b{index}": index for index in range(MAX_PREDICATES)}
_COUNTS = {exactly_so_many(k, "", "").strip(): exactly(k) for k in range(1, MAX_K + 1)}
_QUANTIFIERS = _COUNTS | {"every": FORALL, "no": FORALL, "some": EXISTS, "a": EXISTS, "an": EXISTS}
_QUANTIFIER = r"(every|no|some|an?|exactly \w+)"
_BINDING = rf"(?:for|there is|there are) {_QUANTIFIER} \w+ [xy](?: \(.*?\))?(?:,| such that) "
_STAND_IN = colour_of(0)
"""What the table of phrases has in place of any adjectives."""


def reading_named(text: str) -> Reading | None:
    """Return a reading whose clauses have as many models as a name says, or None if it is no name.

    The text is in lower case, without "number of " and without the full stop.

    >>> from streamgen.logic.clauses import format_clauses
    >>> format_clauses(reading_named("involutions of n labeled elements").clauses)
    '(V x E=1 y B0(x, y)) & (V x V y B0(y, x) | ~B0(x, y))'
    >>> reading_named("involutions of n labeled elements in which all is well") is None
    True
    """
    if not text.startswith(_HEADS):
        return None
    before, _, gloss = text.rpartition(" (")
    is_glossed = _GLOSSES.issuperset(gloss.removesuffix(")").split("; "))
    head, _, said = (before if is_glossed else text).partition(" in which ")
    kind = next((kind for kind in NAMED if head.startswith(NAMED[kind][0])), None)
    mentioned = set(re.findall(r"\w+(?:-colored)?", text))
    unary = _indexes(_COLOURS, mentioned, _announced(head, "colors", ", " in head))
    binary = _indexes(_ARCS, mentioned, _announced(head, "kinds", "colorings" not in head))
    if len(binary) != 1 and kind:
        return None
    counts = {_COUNTS[each] for each in re.findall(r"exactly \w+", said) if each in _COUNTS}
    reader = _Reader(kind, unary, binary, counts)
    clauses = _DEFINING[kind]
    for part in said.split("; ") if said else ():
        if not (clause := reader.clause(part)):
            return None
        clauses += (clause,)
    parts = tuple(best_wording(clause, len(binary) > 1) for clause in clauses)
    # A predicate that only the head mentions is brought in by a clause that always holds.
    for shape, indexes, used in zip(
        (UX, XX), (unary, binary), predicate_indexes(clauses), strict=True
    ):
        unused = (12 * index + shape for index in indexes if index not in used)
        clauses += tuple(make_clause(FORALL, NO_QUANTIFIER, [n, NOT + n]) for n in unused)
    reading = Reading(clauses, parts, (), kind)
    return reading if reading.name.lower() == f"number of {text}." else None


def _announced(head: str, noun: str, has_any: bool) -> int:
    """Find how many predicates of one arity the head speaks of. It gives no number for one."""
    number = re.search(rf" ([0-9][0-9]?) {noun}", head)
    return int(number[1]) if number else int(has_any)


def _indexes(known: dict[str, int], mentioned: set[str], count: int) -> list[int]:
    """Choose so many indexes: those that are mentioned, and then the lowest of the others."""
    return [known[word] for word in sorted(known, key=lambda word: word not in mentioned)[:count]]


class _Reader:
    """Reads the parts of one name, with tables for just its predicates and its numbers."""

    def __init__(
        self, kind: str | None, unary: list[int], binary: list[int], counts: set[int]
    ) -> None:
        self._kind, self._unary, self._binary = kind, unary, binary
        self._words = Words(names_arcs=len(binary) > 1)
        self._terminology = NAMED[kind][1] if kind else DIGRAPHS
        of_x = [12 * i + UX for i in unary] + [12 * i + XX for i in binary]
        of_x += [NOT + literal for literal in of_x]
        arcs = [12 * i + XY + sign for i in binary for sign in (0, NOT)]
        self._adjectives = {self._said(self._words.adjective(n)): n for n in of_x}
        self._facts = {
            f"{subject_of(n)} {self._said(self._words.verb_phrase(n))}": n
            for n in (*of_x, *arcs, *map(swap_variables, of_x + arcs))
        }
        bodies = [(NO_QUANTIFIER, frozenset({literal})) for literal in of_x]
        for index, inner in product(binary, (FORALL, EXISTS, *sorted(counts))):
            bodies += _about_arcs(index, inner)
        self._phrases: dict[str, list[_Body]] = {}
        for body in bodies:
            for phrase in _phrases_for(body, self._words, self._terminology):
                self._phrases.setdefault(phrase, []).append(body)

    def clause(self, part: str) -> Clause | None:
        """Find a clause that is worded so. If there are several, the kind makes them equivalent."""
        for propose in self._without_variables, self._with_variables, self._idioms:
            for clause in propose(part):
                said = self._said(best_wording(clause, self._words.names_arcs))
                if said == part and adds_to_kind(clause, self._kind):
                    return clause
        return None

    def _said(self, text: str) -> str:
        return reworded(text, self._terminology).lower()

    def _idioms(self, part: str) -> Iterator[Clause]:
        for u, b in product(self._unary or [0], self._binary or [0]):
            for idiom, template in IDIOMS.items():
                said = template.format(colour=colour_of(u), kind=self._words.kind(12 * b))
                if self._said(said) == part:
                    literals = (n + 12 * (u if n < XY else b) for n in literals_of(idiom))
                    yield make_clause(*prefix_of(idiom), literals)

    def _with_variables(self, part: str) -> Iterator[Clause]:
        if found := re.fullmatch(r"for all \w+ x and y \(.*?\), (.*)", part):
            outer = inner = FORALL
        elif found := re.fullmatch(f"{_BINDING}{_BINDING}(.*)", part):
            outer, inner = (_QUANTIFIERS.get(each, NO_QUANTIFIER) for each in found.groups()[:2])
        if not (found and outer and inner):
            return
        body = found.groups()[-1]
        conditions, _, outcomes = body.rpartition(", then ")
        if body.startswith("it is false that "):
            conditions, outcomes = body.removeprefix("it is false that "), ""
        facts = [(each, NOT) for each in conditions.removeprefix("if ").split(" and ") if each]
        facts += [(each, 0) for each in outcomes.split(" or ") if each]
        if facts and all(fact in self._facts for fact, _ in facts):
            yield make_clause(outer, inner, (self._facts[fact] ^ sign for fact, sign in facts))

    def _without_variables(self, part: str) -> Iterator[Clause]:
        about_y, _, about_x = part.rpartition(", or ")
        for outer, (inner, literals) in self._statements(about_x):
            if not about_y:
                yield make_clause(outer, inner, literals)
            for quantifier, (_, of_y) in self._statements(about_y.removeprefix("either ")):
                yield make_clause(outer, quantifier, [*literals, *map(swap_variables, of_y)])

    def _statements(self, text: str) -> Iterator[tuple[int, _Body]]:
        """Propose the quantifier and the body of, say, "every red vertex has a loop"."""
        found = re.fullmatch(rf"{_QUANTIFIER} (.*?)(?:vertex|vertices|elements?) (.*)", text)
        if not found or found[1] not in _QUANTIFIERS:
            return
        quantifier, adjectives, said = found.groups()
        is_denied = quantifier == "no" and not said.startswith("has any ")
        such = (self._adjectives[word] for word in adjectives.split() if word in self._adjectives)
        bodies = {(NO_QUANTIFIER, frozenset(literal ^ NOT for literal in such))}
        for phrase in said.replace("has any ", "has no ").split(" or "):
            bodies = {
                (max(inner, own), literals | {n ^ is_denied for n in more})
                for own, more in self._meanings(phrase)
                for inner, literals in bodies
            }
        for body in sorted(bodies, key=lambda body: (body[0], sorted(body[1]))):
            yield _QUANTIFIERS[quantifier], body

    def _meanings(self, phrase: str) -> Iterator[_Body]:
        """Propose what a verb phrase says of x. Any adjectives before its last word describe y."""
        such = [word for word in phrase.split()[:-1] if word in self._adjectives]
        of_y = [swap_variables(self._adjectives[word]) for word in such]
        plain = phrase.replace(" ".join(such), _STAND_IN, 1) if such else phrase
        for inner, literals in self._phrases.get(plain, ()):
            sign = NOT * (NOT + UY in literals)
            yield inner, literals - {UY, NOT + UY} | {n ^ sign for n in of_y}


def _about_arcs(index: int, inner: int) -> list[_Body]:
    """List the bodies about one kind of arc for which the writer may have a verb phrase."""
    arcs = range(12 * index + XY, 12 * index + XX)
    chosen = [*combinations(arcs, 1), *(() if inner == EXISTS else product(arcs[:2], arcs[2:]))]
    such = [(), (UY,), (NOT + UY,)] if inner == FORALL else [()]
    return [(inner, frozenset(some + of_y)) for some in chosen for of_y in such]


@lru_cache(1 << 12)
def _phrases_for(body: _Body, words: Words, terminology: Terminology) -> frozenset[str]:
    """Ask the writer for the singular and the plural of a verb phrase, if it has one."""
    texts = (read_clause(make_clause(exactly(k), *body), words) for k in (1, 2))
    phrases = (text.split(" ", 3)[3] for text in texts if text.startswith("exactly"))
    return frozenset(reworded(phrase, terminology).lower() for phrase in phrases)
