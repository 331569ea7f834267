"""Canonical forms of sentences under the renamings that keep a spectrum.

The canonical form lists the clauses greedily: each is the least image of any remaining clause,
given the names that earlier clauses fixed, preferring clauses that share a predicate with those.
A prefix of a canonical form is therefore canonical, and connected if the sentence is. That lets
the search make each sentence exactly once, from its prefix.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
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

_SWAPPED_VARIABLES = {U_X: U_Y, U_Y: U_X, B_XY: B_YX, B_YX: B_XY, B_XX: B_YY, B_YY: B_XX}
_SWAPPED_ARGUMENTS = {B_XY: B_YX, B_YX: B_XY}


class Symmetries(NamedTuple):
    """Which changes make the same sentence. Swapping x and y under V V or E E always does."""

    rename: bool = True
    """Isomorphic sentences: renaming predicates maps models to models."""
    negate: bool = True
    """Negations: so does complementing a predicate."""
    flip: bool = True
    """Permuting arguments: so does transposing a binary predicate."""
    split: bool = True
    """Under E E, which distributes over the literals, each may swap x and y by itself."""


def canonical(clauses: Clauses, symmetries: Symmetries, seed: Clauses = ()) -> Clauses:
    """The canonical form of the clauses, under the renamings that leave the seed as it is."""
    return tuple(_canonical_clauses(clauses, symmetries, seed))


def is_canonical(clauses: Clauses, symmetries: Symmetries, seed: Clauses = ()) -> bool:
    return all(map(bytes.__eq__, _canonical_clauses(clauses, symmetries, seed), clauses))


def extends_canonically(
    parent: Clauses, clause: Clause, symmetries: Symmetries, seed: Clauses = ()
) -> bool:
    """`is_canonical` of the parent and the clause, with the parent's part of the work shared."""
    contests = _contests(parent, symmetries, seed)
    if contests is None:
        return is_canonical((*parent, clause), symmetries, seed)
    rivals, ends = contests
    mask = predicate_mask(clause)
    for renaming, named, best in rivals:
        rank = not mask & named, _images(clause, renaming, symmetries)[0]
        if rank <= best:
            return rank == best and is_canonical((*parent, clause), symmetries, seed)
    return min([_images(clause, renaming, symmetries)[0] for renaming in ends]) == clause


@cache
def swap_variables(literal: int) -> int:
    return make_literal(literal // 12, _SWAPPED_VARIABLES[shape_of(literal)], bool(literal & 1))


@lru_cache(maxsize=1 << 14)
def normal_clause(clause: Clause, symmetries: Symmetries) -> Clause:
    """The least way to write a clause by swapping its variables. It never gains a literal."""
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
    """The next clause of the canonical form, and all the ways to get it."""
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


@lru_cache(maxsize=16)
def _contests(
    parent: Clauses, symmetries: Symmetries, seed: Clauses
) -> tuple[set[tuple[Renaming, int, _Rank]], set[Renaming]] | None:
    """What a further clause has to lose at each place, and the renamings that are left for it.

    None unless the parent is canonical.
    """
    ties, rivals = [(_stabiliser(seed, symmetries), predicates_of(seed), parent)], set()
    for clause in parent:
        best, chosen = _choose(ties, symmetries)
        if best[1] != clause:
            return None
        rivals |= {(each, named, best) for renamings, named, _ in ties for each in renamings}
        ties = chosen
    return rivals, {each for renamings, _, _ in ties for each in renamings}


@lru_cache(maxsize=1 << 15)
def _images(
    clause: Clause, renaming: Renaming, symmetries: Symmetries
) -> tuple[Clause, list[Renaming]]:
    """The clause's least image under extensions of a renaming, and the extensions that give it."""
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
    literals = sorted(literals_of(clause).translate(_translation(renaming)), reverse=True)
    return normal_clause(clause[:3] + bytes(literals), symmetries)


@lru_cache(maxsize=1 << 12)
def _translation(renaming: Renaming) -> bytes:
    """What becomes of each literal."""
    table = bytearray(range(256))
    for predicate, index, negated, flipped in renaming:
        shapes = (U_X, U_Y) if arity_of(predicate) == 1 else (B_XY, B_YX, B_XX, B_YY)
        for shape, sign in product(shapes, (False, True)):
            image = _SWAPPED_ARGUMENTS.get(shape, shape) if flipped else shape
            literal = make_literal(predicate // 2, shape, sign)
            table[literal] = make_literal(index, image, sign ^ negated)
    return bytes(table)


@lru_cache(maxsize=16)
def _stabiliser(seed: Clauses, symmetries: Symmetries) -> list[Renaming]:
    """The negations and flips of the seed's predicates that give the seed again."""
    clauses = {normal_clause(clause, symmetries) for clause in seed}
    return [
        renaming
        for renaming in _extensions(
            frozenset(), predicates_of(seed), symmetries._replace(rename=False)
        )
        if {_rename(clause, renaming, symmetries) for clause in seed} == clauses
    ]
