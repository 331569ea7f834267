"""Canonical forms of sentences under the renamings that keep their counts.

The canonical form lists the clauses greedily: each is the least image of any remaining clause,
given the names that earlier clauses fixed, preferring clauses that share a predicate with those.
A prefix of a canonical form is therefore canonical, and connected if the sentence is. That lets
the search make each sentence exactly once, from its prefix. This is orderly generation.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple, TypeAlias

from streamgen.logic.clauses import (
    B_XX,
    B_XY,
    B_YX,
    B_YY,
    EXISTS,
    FORALL,
    U_X,
    U_Y,
    Clause,
    Clauses,
    arity_of,
    listed,
    literals_of,
    make_clause,
    make_literal,
    predicate_mask,
    predicates_of,
    prefix_of,
    shape_of,
)

Renaming: TypeAlias = frozenset[tuple[int, int, bool, bool]]
"""(predicate, its new index, negated, arguments swapped) for the predicates named so far."""
_Tie: TypeAlias = tuple[list[Renaming], int, Clauses]
"""Renamings that give the least clauses so far, the predicates that they name, and the rest."""
_Rank: TypeAlias = tuple[bool, Clause]


class Symmetries(NamedTuple):
    """Which changes give the same sentence. Swapping x and y under V V or E E always does."""

    rename: bool = True
    """Predicates may be renamed, which maps models to models one to one."""
    negate: bool = True
    """A predicate may be replaced by its complement."""
    flip: bool = True
    """A binary predicate may be transposed."""
    split: bool = True
    """Under E E, which distributes over "or", each literal may swap x and y by itself."""


def canonical(clauses: Clauses, symmetries: Symmetries, seed: Clauses = ()) -> Clauses:
    """Return the canonical form of the clauses, under the renamings that fix the seed.

    >>> from streamgen.logic.clauses import format_clauses
    >>> given = (make_clause(FORALL, EXISTS, [make_literal(3, B_YX, negated=True)]),)
    >>> format_clauses(given), format_clauses(canonical(given, Symmetries()))
    ('(V x E y ~B3(y, x))', '(V x E y B0(x, y))')
    """
    return tuple(_canonical_clauses(clauses, symmetries, seed))


def is_canonical(clauses: Clauses, symmetries: Symmetries, seed: Clauses = ()) -> bool:
    return all(map(bytes.__eq__, _canonical_clauses(clauses, symmetries, seed), clauses))


@lru_cache(maxsize=16)
def extension_test(
    parent: Clauses, symmetries: Symmetries, seed: Clauses = ()
) -> Callable[[Clause], bool]:
    """Give `is_canonical` of the parent plus any one clause. The parent's part is done once."""
    choices = _prefix_choices(parent, symmetries, seed)

    def in_full(clause: Clause) -> bool:
        return is_canonical((*parent, clause), symmetries, seed)

    if choices is None:
        return in_full
    steps, ends = choices

    def extends(clause: Clause) -> bool:
        mask = predicate_mask(clause)
        for renaming, named, is_apart, best in steps:
            if (not mask & named) != is_apart:
                if is_apart:
                    return False
            elif (image := _images(clause, renaming, symmetries)[0]) <= best:
                return image == best and in_full(clause)
        is_met = False
        for renaming in ends:
            if (image := _images(clause, renaming, symmetries)[0]) < clause:
                return False
            is_met |= image == clause
        return is_met

    return extends


def swap_variables(literal: int) -> int:
    """Exchange x and y. In `SHAPES`, each shape stands next to its image."""
    return literal ^ 2


@lru_cache(maxsize=1 << 14)
def normal_clause(clause: Clause, symmetries: Symmetries) -> Clause:
    """Return the least spelling of a clause under swaps of x and y. It never gains a literal."""
    prefix = prefix_of(clause)
    if prefix not in ((FORALL, FORALL), (EXISTS, EXISTS)):
        return clause
    literals = literals_of(clause)
    if symmetries.split and prefix[0] == EXISTS:
        moved = make_clause(*prefix, (min(a, swap_variables(a)) for a in literals))
        if len(moved) == len(clause) and any(shape_of(a) == B_XY for a in literals_of(moved)):
            return moved
    return min(clause, make_clause(*prefix, map(swap_variables, literals)))


def _canonical_clauses(clauses: Clauses, symmetries: Symmetries, seed: Clauses) -> Iterator[Clause]:
    ties = [(_stabiliser(seed, symmetries), predicates_of(seed), clauses)]
    for _ in clauses:
        best, ties = _choose(ties, symmetries)
        yield best[1]


def _choose(ties: list[_Tie], symmetries: Symmetries) -> tuple[_Rank, list[_Tie]]:
    """Return the next clause of the canonical form, and all the ways to get it."""
    best: _Rank = (True, b"\xff\xff")
    chosen: list[_Tie] = []
    for renamings, named, rest in ties:
        for i, clause in enumerate(rest):
            mask = predicate_mask(clause)
            for renaming in renamings:
                image, extensions = _images(clause, renaming, symmetries)
                if (rank := (not mask & named, image)) < best:
                    best, chosen = rank, []
                if rank == best:
                    chosen.append((extensions, named | mask, rest[:i] + rest[i + 1 :]))
    return best, chosen


def _prefix_choices(
    parent: Clauses, symmetries: Symmetries, seed: Clauses
) -> tuple[set[tuple[Renaming, int, bool, Clause]], set[Renaming]] | None:
    """Replay the choice of a parent's clauses, or return None if the parent is not canonical.

    It returns each step's renamings with the rank that won, which a new last clause must not
    beat, and the renamings that remain at the end.
    """
    ties, steps = [(_stabiliser(seed, symmetries), predicates_of(seed), parent)], set()
    for clause in parent:
        best, chosen = _choose(ties, symmetries)
        if best[1] != clause:
            return None
        steps |= {(each, named, *best) for renamings, named, _ in ties for each in renamings}
        ties = chosen
    return steps, {each for renamings, _, _ in ties for each in renamings}


@lru_cache(maxsize=1 << 15)
def _images(
    clause: Clause, renaming: Renaming, symmetries: Symmetries
) -> tuple[Clause, list[Renaming]]:
    """Return a clause's least image under extensions of a renaming, and those that give it."""
    images: dict[Clause, list[Renaming]] = {}
    for extended in _extensions(renaming, predicate_mask(clause), symmetries):
        images.setdefault(_rename(clause, extended, symmetries), []).append(extended)
    return min(images.items())


@lru_cache(maxsize=1 << 10)
def _extensions(renaming: Renaming, predicates: int, symmetries: Symmetries) -> list[Renaming]:
    """Give the predicates that have no new name yet the first free ones, in every way."""
    named = {entry[0] for entry in renaming}
    new = [p for p in listed(predicates) if p not in named]
    if not new:
        return [renaming]
    predicate, arity = new[0], arity_of(new[0])
    indices = [predicate // 2]
    if symmetries.rename:
        taken = {index for other, index, _, _ in renaming if arity_of(other) == arity}
        wanted = sum(arity_of(p) == arity for p in new)
        indices = [i for i in range(len(taken) + wanted) if i not in taken][:wanted]
    signs = (False, True)[: 1 + symmetries.negate]
    flips = (False, True)[: 1 + (symmetries.flip and arity == 2)]
    wider = (renaming | {(predicate, *choice)} for choice in product(indices, signs, flips))
    return [whole for each in wider for whole in _extensions(each, predicates, symmetries)]


def _rename(clause: Clause, renaming: Renaming, symmetries: Symmetries) -> Clause:
    literals = sorted(literals_of(clause).translate(translation(renaming)), reverse=True)
    return normal_clause(clause[:3] + bytes(literals), symmetries)


@lru_cache(maxsize=1 << 12)
def translation(renaming: Renaming) -> bytes:
    """Build the table for `bytes.translate` that applies a renaming to literals."""
    table = bytearray(range(256))
    for predicate, index, negated, flipped in renaming:
        shapes = (U_X, U_Y) if arity_of(predicate) == 1 else (B_XY, B_YX, B_XX, B_YY)
        for shape, sign in product(shapes, (False, True)):
            image = {B_XY: B_YX, B_YX: B_XY}.get(shape, shape) if flipped else shape
            literal = make_literal(predicate // 2, shape, sign)
            table[literal] = make_literal(index, image, sign ^ negated)
    return bytes(table)


@lru_cache(maxsize=16)
def _stabiliser(seed: Clauses, symmetries: Symmetries) -> list[Renaming]:
    """List the negations and transpositions of the seed's predicates that fix the seed."""
    clauses = {normal_clause(clause, symmetries) for clause in seed}
    return [
        renaming
        for renaming in _extensions(
            frozenset(), predicates_of(seed), symmetries._replace(rename=False)
        )
        if {_rename(clause, renaming, symmetries) for clause in seed} == clauses
    ]
