"""Puts one clause into English: by an idiom, else without variables, else with them.

Throughout, y may equal x. A loop is an arc, and makes a vertex its own neighbour.
"""

import re

from streamgen.logic.clauses import (
    B_XX,
    B_XY,
    B_YX,
    B_YY,
    EXISTS,
    FORALL,
    NO_QUANTIFIER,
    U_X,
    U_Y,
    Clause,
    listed,
    literals_of,
    make_clause,
    predicate_mask,
    prefix_of,
    shape_of,
)
from streamgen.logic.english.words import Words, colour_of, exactly_so_many, is_arc, subject_of

UX, UY, XY, YX, XX, YY = (2 * shape for shape in (U_X, U_Y, B_XY, B_YX, B_XX, B_YY))
NOT = 1


def _for_all_pairs(*literals: int) -> Clause:
    return make_clause(FORALL, FORALL, literals)


IDIOMS = {
    make_clause(FORALL, NO_QUANTIFIER, [NOT + XX]): "there are no {kind}loops",
    make_clause(EXISTS, EXISTS, [XY]): "there is at least one {kind}arc",
    make_clause(FORALL, EXISTS, [XY, YX]): "every vertex is an end of some {kind}arc",
    _for_all_pairs(NOT + XY): "there are no {kind}arcs",
    _for_all_pairs(NOT + XY, YX): "the reverse of every {kind}arc is present",
    _for_all_pairs(NOT + XY, NOT + YX): "there are no {kind}loops and no {kind}2-cycles",
    _for_all_pairs(NOT + XY, UX): "every {kind}arc starts at a {colour} vertex",
    _for_all_pairs(NOT + XY, UY): "every {kind}arc ends at a {colour} vertex",
    _for_all_pairs(NOT + XY, UX, UY): "every {kind}arc has a {colour} end",
    _for_all_pairs(NOT + XY, NOT + UX, NOT + UY): "no {kind}arc has both ends {colour}",
    _for_all_pairs(NOT + XY, XX): "every {kind}arc starts at a vertex with a {kind}loop",
    _for_all_pairs(NOT + XY, YY): "every {kind}arc ends at a vertex with a {kind}loop",
    _for_all_pairs(NOT + XY, XX, YY): "every {kind}arc has an end with a {kind}loop",
    _for_all_pairs(NOT + XY, NOT + YX, XX): "every {kind}2-cycle has {kind}loops at both ends",
    _for_all_pairs(NOT + XY, NOT + YX, XX, YY): "every {kind}2-cycle has an end with a {kind}loop",
    _for_all_pairs(UX, NOT + UY): "either all vertices are {colour} or none is",
    _for_all_pairs(XX, NOT + YY): "either all vertices have {kind}loops or none has",
}
"""Keyed by clauses over U0 and B0."""

_TO_EVERY = {
    (XY,): "has {an} {kind}arc to every {such}vertex{itself}",
    (YX,): "has {an} {kind}arc from every {such}vertex{itself}",
    (NOT + XY,): "has no {such}{kind}out-neighbor",
    (NOT + YX,): "has no {such}{kind}in-neighbor",
    (XY, YX): "has every {such}vertex{itself} as a {kind}neighbor",
    (NOT + XY, NOT + YX): "has no {such}two-way {kind}neighbor",
    (NOT + XY, YX): "has {an} {kind}arc back from each {such}{kind}out-neighbor",
    (XY, NOT + YX): "has {an} {kind}arc back to each {such}{kind}in-neighbor",
}
_TO_SOME = {
    XY: "has {an} {kind}out-neighbor",
    YX: "has {an} {kind}in-neighbor",
    NOT + XY: "lacks {an} {kind}arc to some vertex (possibly itself)",
    NOT + YX: "lacks {an} {kind}arc from some vertex (possibly itself)",
}
_COUNTED = {(XY,): "out-neighbor", (YX,): "in-neighbor", (XY, YX): "neighbor"}
_PLURALS = {"is": "are", "has": "have", "lacks": "lack", "itself": "themselves"}


def read_clause(clause: Clause, words: Words) -> str:
    """Say what a clause says, in lower case and without a full stop."""
    return (
        _by_idiom(clause, words)
        or _without_variables(clause, words)
        or _with_variables(clause, words)
    )


def _by_idiom(clause: Clause, words: Words) -> str | None:
    literals = literals_of(clause)
    unary, binary = ([p // 2 for p in listed(predicate_mask(clause), arity)] for arity in (1, 2))
    idiom = IDIOMS.get(make_clause(*prefix_of(clause), (literal % 12 for literal in literals)))
    if idiom is None or len(unary) > 1 or len(binary) > 1:
        return None
    return idiom.format(colour=colour_of(sum(unary)), kind=words.kind(12 * sum(binary)))


def _without_variables(clause: Clause, words: Words) -> str | None:
    """Move the quantifiers inwards until each governs a phrase.

    On a non-empty domain ∀ and ∃ pass over a disjunct without their variable, and ∃ distributes
    over a disjunction. A counting quantifier does neither.
    """
    outer, inner = prefix_of(clause)
    # Colours come first, so that the order does not depend on an index that the words leave out.
    literals = sorted(literals_of(clause), key=lambda n: (shape_of(n) >= B_XY, n))
    arcs = list(filter(is_arc, literals))
    of_x, of_y = ([n for n in literals if n not in arcs and subject_of(n) == v] for v in "xy")
    if inner == NO_QUANTIFIER:
        return _statement(outer, of_x, [], words)
    if inner > EXISTS:
        phrase = None if of_x or of_y else _degree(inner - EXISTS, arcs, words)
        return phrase and _statement(outer, [], [phrase], words)
    if inner == FORALL and arcs:
        phrase = _to_every(arcs, of_y, words)
        return phrase and _statement(outer, of_x, [phrase], words)
    if not (of_x or arcs) or (of_y and outer > EXISTS):
        return None
    phrases = [_fill(_TO_SOME[arc % 12], arc, words) for arc in arcs]
    about_x = _statement(outer, of_x, phrases, words)
    return f"either {_statement(inner, of_y, [], words)}, or {about_x}" if of_y else about_x


def _shapes(arcs: list[int]) -> tuple[int, ...]:
    """Renumber the arcs as literals of B0. The result is empty unless they share one predicate."""
    return tuple(arc % 12 for arc in arcs) if len({arc // 12 for arc in arcs}) == 1 else ()


def _fill(template: str, arc: int, words: Words, such: str = "") -> str:
    kind = words.kind(arc)
    itself = "" if such else " (itself included)"
    return template.format(an="a" if kind else "an", kind=kind, such=such, itself=itself)


def _to_every(arcs: list[int], of_y: list[int], words: Words) -> str | None:
    template = _TO_EVERY.get(_shapes(arcs))
    if template is None:
        return None
    if template.startswith("has no ") and len(of_y) == 1 and not of_y[0] & NOT:
        template = template.replace("has no ", "has only ") + "s"
        of_y = [of_y[0] ^ NOT]
    return _fill(template, arcs[0], words, words.counterexamples(of_y))


def _degree(k: int, arcs: list[int], words: Words) -> str | None:
    shapes = _shapes(arcs)
    if shapes in _COUNTED:
        noun = words.kind(arcs[0]) + _COUNTED[shapes]
        return f"has {exactly_so_many(k, noun, noun + 's')}"
    if len(shapes) == 1:
        missing = _fill(_TO_SOME[shapes[0]], arcs[0], words)
        return missing.replace("some vertex", exactly_so_many(k, "vertex", "vertices"))
    return None


def _statement(quantifier: int, literals: list[int], phrases: list[str], words: Words) -> str:
    """Say how many vertices satisfy one of the literals or phrases."""
    conditions = [literal for literal in literals if literal & NOT and quantifier == FORALL]
    phrases = [words.verb_phrase(n) for n in literals if n not in conditions] + phrases
    said = " or ".join(phrases)
    if quantifier == EXISTS:
        return f"some vertex {said}"
    if quantifier > EXISTS:
        k = quantifier - EXISTS
        if k > 1:
            said = re.sub(r"[a-z]+", lambda word: _PLURALS.get(word[0], word[0]), said)
        return f"{exactly_so_many(k, 'vertex', 'vertices')} {said}"
    if not phrases:
        *rest, last = conditions
        return f"no {words.counterexamples(rest)}vertex {words.verb_phrase(last ^ NOT)}"
    such = words.counterexamples(conditions)
    if len(phrases) == 1 and said.startswith("has no "):
        return f"no {such}vertex has any {said.removeprefix('has no ')}"
    return f"every {such}vertex {said}"


def _with_variables(clause: Clause, words: Words) -> str:
    outer, inner = prefix_of(clause)
    literals = sorted(literals_of(clause), key=lambda n: (subject_of(n), is_arc(n), shape_of(n)))
    conditions = [literal ^ NOT for literal in literals if literal & NOT]
    outcomes = [literal for literal in literals if not literal & NOT]
    if inner != FORALL or not conditions:
        body = _list(literals, "or", words)
    elif outcomes:
        body = f"if {_list(conditions, 'and', words)}, then {_list(outcomes, 'or', words)}"
    else:
        body = f"it is false that {_list(conditions, 'and', words)}"
    if outer == inner == FORALL:
        return f"for all vertices x and y (possibly equal), {body}"
    return f"{_quantify(outer, 'x')} {_quantify(inner, 'y (possibly x itself)')} {body}"


def _quantify(quantifier: int, variable: str) -> str:
    if quantifier == FORALL:
        return f"for every vertex {variable},"
    if quantifier == EXISTS:
        return f"there is a vertex {variable} such that"
    k = quantifier - EXISTS
    many = exactly_so_many(k, "vertex", "vertices")
    return f"there {'is' if k == 1 else 'are'} {many} {variable} such that"


def _list(literals: list[int], conjunction: str, words: Words) -> str:
    return f" {conjunction} ".join(f"{subject_of(n)} {words.verb_phrase(n)}" for n in literals)
