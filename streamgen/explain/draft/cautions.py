"""What the author of any draft must know: the OEIS's rules, and what an editor finds arbitrary."""

import re
from collections.abc import Iterator

from streamgen.explain.draft.naming import base_of
from streamgen.logic.syntax import Axiom, arities, conjuncts
from streamgen.models import Models
from streamgen.names.amounts import listed
from streamgen.seam.countable import Countable

RULES = (
    "a program wrote this draft; the OEIS's rules demand that a person understand and check all "
    "of it, the terms, formulas and program too, and put any comment in their own words",
    "this tool never submits anything; sign it and submit it yourself, and never in bulk",
)

_MOST_CONDITIONS, _MOST_PREDICATES = 2, 2
_LARGEST, _MOST_NUMBERS = 6, 3
_LONGEST_BLOCK, _MOST_BLOCKS, _MOST_LETTERS = 4, 2, 7
_BLOCK = r"(?:\d{2,}|[A-Z]{2,})\b"
_BLOCKS = re.compile(
    r"(?:avoiding|containing|occurrences? of|(?:ing|starts?|ends?) with|subsequences?|patterns?)"
    rf" ({_BLOCK}(?:(?:,? and |,? or |, ){_BLOCK})*)(?! [a-z]+s\b)"
)
_NO_PARAMETER = re.compile(r"\{(?:0,1|1,\.\.\.)[^}]*\}|\([a-z]+ [^()]*\)")
"""An alphabet, the set of the first n numbers, or a gloss."""


def cautions_on(subject: Countable) -> list[str]:
    """Warn where the parameters look arbitrary."""
    if not (reasons := list(_reasons(subject))):
        return []
    return [
        f"warning: the parameters look arbitrary, as it has {listed(reasons)}; editors turn "
        "down such variations, so submit it only if you can say why this one matters"
    ]


def _reasons(subject: Countable) -> Iterator[str]:
    base = base_of(subject)
    name, conditions = _NO_PARAMETER.sub("", subject.name), len(base.reading.parts)
    if isinstance(base, Models):
        formula = base.sentence.formula
        conditions = sum(not isinstance(each, Axiom) for each in conjuncts(formula))
        if (predicates := len(arities(formula))) > _MOST_PREDICATES:
            yield f"{predicates} sets or relations"
    if conditions > _MOST_CONDITIONS:
        yield f"{conditions} conditions"
    blocks = re.findall(_BLOCK, " ".join(_BLOCKS.findall(name)))
    if (
        len(blocks) > _MOST_BLOCKS
        or len("".join(blocks)) > _MOST_LETTERS
        or any(len(each) > _LONGEST_BLOCK for each in blocks)
    ):
        yield f"the {'patterns' if blocks[1:] else 'long pattern'} {listed(blocks)}"
    numbers = sorted({int(each) for each in re.findall(r"\d+", _BLOCKS.sub("", name))} - {0, 1})
    if len(numbers) > _MOST_NUMBERS:
        yield f"the numbers {listed(list(map(str, numbers)))}"
    elif numbers and numbers[-1] > _LARGEST:
        yield f"a number as large as {numbers[-1]}"
    if conditions and re.search(r"\b(?:arrays|matrices)\b", base.reading.structures):
        yield "a condition on arrays, of which the OEIS has thousands"
