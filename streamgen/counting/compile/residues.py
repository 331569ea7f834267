"""Writes a residue as the counts that have it, which are few if its modulus is large.

An inner residue costs a role for each value below its modulus, and a count costs one need.
"""

from dataclasses import replace

from streamgen.logic.syntax import (
    Count,
    Formula,
    Or,
    Quantified,
    Residue,
    Sentence,
    free_variables,
    map_children,
)


def residues_as_counts(sentence: Sentence, reach: int, least: int) -> Sentence:
    """For up to `reach` elements, and moduli from `least` on.

    Those deeper in are left, since each count there would take a helper predicate.
    """

    def rewrite(part: Formula) -> Formula:
        if not (isinstance(part, Quantified) and free_variables(part)):
            return map_children(part, rewrite)
        residue = part.quantifier
        if not isinstance(residue, Residue) or residue.modulus < least:
            return part
        counts = range(
            residue.k % residue.modulus, max(residue.modulus, reach + 1), residue.modulus
        )
        return Or(tuple(replace(part, quantifier=Count("=", k)) for k in counts))

    return replace(sentence, formula=rewrite(sentence.formula))
