"""Growing sentences clause by clause, a layer being the total number of literals.

Generation is orderly: a child is kept only if it is its own canonical form, so each sentence is
made exactly once, from the parent that is its prefix. Sentences here leave out the seed.
"""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from streamgen.families.relations.language import Language, clauses_of_size, estimate_clauses
from streamgen.families.relations.pruning import Menu, Pruner, pruner_for
from streamgen.families.relations.rules.rule import Rule
from streamgen.logic.clauses import (
    Clause,
    Clauses,
    decode,
    encode,
    is_counting,
    predicate_mask,
    predicates_of,
)
from streamgen.logic.clauses.canonical import normal_clause
from streamgen.seam.family import Children, Part

_CLAUSES_IN_A_PART = 2000


def plan(language: Language, parent_layer: int, layer: int) -> tuple[int, int]:
    """Into how many parts a parent's children in a layer split, and roughly how many there are."""
    size = layer - parent_layer
    if layer == 0:
        return (1, 1) if language.seed and not size else (0, 0)
    if not 1 <= size <= language.max_clause_literals:
        return 0, 0
    estimate = estimate_clauses(language, size)
    return -(-estimate // _CLAUSES_IN_A_PART), estimate


def refine(language: Language, layer: int, parts: Iterable[Part]) -> Children:
    """Make the children that no rule deletes. One that a rule hides is only a parent."""
    pruner = pruner_for(language)
    if layer == 0:
        seeds = [(pruner.key(()), encode(())) for _ in parts]
        return Children(seeds, Counter(generated=len(seeds)), [])
    kept, parents = [], []
    verdicts: Counter[Rule | None] = Counter()
    rules = []
    for code, part, of in parts:
        parent, menu = decode(code), _menu(language, layer - code[0], part, of)
        places, deleted = _next_places(language, parent, menu)
        if deleted:
            verdicts.update(deleted)
        if not places:
            continue
        head = bytes((layer, len(parent) + 1)) + code[2:]
        is_parent = len(parent) + 1 < language.max_clauses
        for place, rule in zip(places, pruner.judge_each(parent, menu, places), strict=True):
            rules.append(rule)
            if not rule or rule.effect == "hidden":
                clause = menu.clauses[place]
                if not rule:
                    kept.append((pruner.key((*parent, clause)), head + clause))
                if is_parent:
                    parents.append(head + clause)
    verdicts.update(rules)
    tally = Counter({rule.tally: count for rule, count in verdicts.items() if rule})
    return Children(kept, tally + Counter(generated=verdicts.total()), parents)


def _next_places(
    language: Language, parent: Clauses, menu: Menu
) -> tuple[list[int], dict[Rule | None, int]]:
    """The clauses that may follow a parent, and a tally of those that are deleted by themselves."""
    may_count = sum(map(is_counting, parent)) < language.max_counting_clauses
    last = parent[-1] if parent else b""
    if menu.clauses and not menu.clauses[0] <= last <= menu.clauses[-1]:
        # All that matters then is on which side it is, so that many parents share one answer.
        last = b"" if last < menu.clauses[0] else b"\xff\xff"
    earlier = predicates_of(language.seed + parent[:-1]) or -1
    places, deleted = _places_after(pruner_for(language), menu, last, earlier, may_count)
    return [place for place in places if menu.clauses[place] not in parent], deleted


@lru_cache(maxsize=1 << 10)
def _places_after(
    pruner: Pruner, menu: Menu, last: Clause, earlier: int, may_count: bool
) -> tuple[list[int], dict[Rule | None, int]]:
    # A smaller clause that could have stood in the last one's place is never canonical after it.
    verdicts = {
        place: pruner.against_clause(clause)
        for place, clause in enumerate(menu.clauses)
        if clause > last or not predicate_mask(clause) & earlier
        if may_count or not is_counting(clause)
    }
    places = [place for place, rule in verdicts.items() if not rule]
    return places, Counter(filter(None, verdicts.values()))


@lru_cache(maxsize=1 << 10)
def _menu(language: Language, size: int, part: int, parts: int) -> Menu:
    every = _normal_clauses(language, size)
    return Menu(every[len(every) * part // parts : len(every) * (part + 1) // parts])


@lru_cache(maxsize=16)
def _normal_clauses(language: Language, size: int) -> list[Clause]:
    symmetries = pruner_for(language).symmetries
    return [c for c in clauses_of_size(language, size) if normal_clause(c, symmetries) == c]
