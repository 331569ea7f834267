"""A definition's sentence in ASCII, put together from the text of each restriction.

A catalogue has a million definitions but only thousands of restrictions, so each is printed once.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import And, Formula, Iff, Implies, Or, Sentence, arities, children
from streamgen.restrictions.codes import Part, decode
from streamgen.restrictions.formulas import free
from streamgen.restrictions.variant import Variant


class _Written(NamedTuple):
    conjuncts: tuple[str, ...]
    predicates: frozenset[str]
    is_alike_anywhere: bool
    """A predicate without arguments is not, as its brackets depend on the sentence's variables."""


class _Said(NamedTuple):
    formula: _Written
    axioms: dict[tuple[str, str, _Written], _Written]
    """Those of its helpers, by what tells one helper from another."""


def has_sentence(variant: Variant, parts: Sequence[Part]) -> bool:
    return variant.has_sentence and all(_has_formula(variant, part) for part in parts)


def joined(variant: Variant, parts: Sequence[Part]) -> str | None:
    """Give what `format_sentence` gives for their sentence, or None if it must print it whole."""
    said = [_said(variant, part) for part in parts]
    axioms = {key: axiom for each in said for key, axiom in each.axioms.items()}
    pieces = [*_base(variant), *axioms.values(), *[each.formula for each in said]]
    conjuncts, named = list[str](), set[str]()
    for texts, predicates, is_alike_anywhere in pieces:
        if not is_alike_anywhere:
            return None
        conjuncts += texts
        named |= predicates
    if not parts or len(conjuncts) < 2:
        return None
    conjuncts += [_free(name) for name in variant.colours if name not in named]
    return " & ".join(conjuncts) + "; unlabelled" * variant.is_unlabelled


@lru_cache(1 << 15)
def _has_formula(variant: Variant, part: Part) -> bool:
    return bool(decode(variant, part).has_formula(variant))


@lru_cache(1 << 15)
def _said(variant: Variant, part: Part) -> _Said:
    restriction = decode(variant, part)
    axioms = [(each, _axiom(each.axiom)) for each in restriction.helpers(variant)]
    keyed = {(helper.name, helper.meaning, axiom): axiom for helper, axiom in axioms}
    return _Said(_written(restriction.formula(variant)), keyed)


@lru_cache(1 << 8)
def _base(variant: Variant) -> list[_Written]:
    return list(map(_written, variant.base))


@lru_cache(1 << 10)
def _axiom(formula: Formula) -> _Written:
    return _written(formula)


@lru_cache(1 << 6)
def _free(predicate: str) -> str:
    return _conjunct(free(predicate))


def _written(formula: Formula) -> _Written:
    conjuncts, named = formula.parts if isinstance(formula, And) else (formula,), arities(formula)
    return _Written(tuple(map(_conjunct, conjuncts)), frozenset(named), all(named.values()))


def _conjunct(formula: Formula) -> str:
    text = format_sentence(Sentence(formula))
    is_loose = isinstance(formula, And | Or | Implies | Iff) and children(formula)
    return f"({text})" if is_loose else text
