"""Verdicts and disagreements in words, each with its argument and its line for the entry."""

from streamgen.explain.improve.claims import Equation, Expansion
from streamgen.explain.improve.counted import Compared, differs_only_at_first, is_mostly_different
from streamgen.explain.improve.findings import SIGNED, Report, shortened
from streamgen.explain.improve.formulas import Formula
from streamgen.explain.improve.settling import Verdict
from streamgen.logic.numerals import to_decimal
from streamgen.seam.countable import Countable


def argument_of(verdict: Verdict) -> str:
    """Say why a claim holds from where it does."""
    assert verdict.induction and verdict.holds_from is not None
    checked = len(range(verdict.holds_from, verdict.last + 1, verdict.claim.step))
    return (
        f"{verdict.induction.reason} The two sides are equal at {checked} consecutive values of n"
        f"{_residue(verdict)}, from {verdict.holds_from} to {verdict.last}, "
        "and so at all later ones."
    )


def add_proof(report: Report, verdict: Verdict, remark: str) -> None:
    claim, start = verdict.claim, verdict.holds_from
    assert verdict.induction and start is not None
    text, stated, note = claim.conjecture.text, claim.conjecture.frame.start, ""
    if isinstance(claim, Equation):
        if stated is None and start > claim.first:
            note = f" The entry gives no range, and it fails at n = {start - claim.step}."
        where = _range(verdict, start if stated is None else max(start, stated))
        line = f"{text} {where}"
    else:
        where, line = f"for the terms from n = {start} on", f"{claim.noun.capitalize()}: {text}"
        if isinstance(claim, Expansion) and any(claim.coefficients(start)):
            line += f", for the terms from a({start}) on"
    report.add(
        "proves",
        f"The conjectured {claim.noun} {shortened(text)} is true {where}.{note}{remark}",
        f"{argument_of(verdict)} {claim.terms.basis}",
        "F",
        f"{line} (proved by {verdict.induction.method}). {SIGNED}",
    )


def add_refutation(report: Report, verdict: Verdict, instead: Formula | None) -> None:
    claim, failure = verdict.claim, verdict.failure
    assert failure
    n, left, right = failure
    if isinstance(claim, Equation):
        values = f"the left side is {left} and the right side is {right}"
    else:
        values = f"a({n}) = {to_decimal(left)} and it gives {right}"
    said, text = f"fails at n = {n}, where {values}.", shortened(claim.conjecture.text)
    argument = "The values are from a count of the objects."
    if verdict.factor:
        power = f"x^{verdict.factor}" if verdict.factor > 1 else "x"
        how = "divided" if verdict.factor < 0 else "multiplied"
        said += f" It is right once it is {how} by {power}."
    elif verdict.holds_from is not None and isinstance(claim, Equation):
        said += f" It is true {_range(verdict, verdict.holds_from)}."
        argument += f" {argument_of(verdict)}"
    if instead:
        said += f" Instead, {instead.text}."
        argument += f" {instead.argument}"
    stated = claim.conjecture.frame.start
    where = _residue(verdict) if stated is None else f" {_range(verdict, stated)}"
    statement = f"The conjectured {claim.noun} {text}{where} {said}"
    line = f"{statement} {SIGNED}"
    report.add("refutes", statement, f"{argument} {claim.terms.basis}", "F", line)


def add_disagreement(report: Report, subject: Countable, compared: list[Compared]) -> None:
    different = [each for each in compared if each.ours != each.theirs]
    place, ours, theirs = different[0]
    argument = (
        f"The name was read as: {subject.name} Of {len(compared)} terms that were compared, "
        f"{len(different)} differ{'s' * (len(different) == 1)}."
    )
    if is_mostly_different(compared):
        argument += " So the name may mean something else: check that reading first."
    elif differs_only_at_first(compared):
        argument += " All the later ones agree, so this may be a convention."
    argument += "".join(f" Note that {each}." for each in subject.warnings)
    said = f"gives {place} = {to_decimal(ours)}, where the data have {to_decimal(theirs)}."
    line = f"A count from the name {said} {SIGNED}"
    report.add("disagrees", f"The name, as it was read, {said}", argument, "C", line)


def _range(verdict: Verdict, start: int) -> str:
    return f"for n >= {start}{_residue(verdict)}"


def _residue(verdict: Verdict) -> str:
    frame = verdict.claim.conjecture.frame
    return f" with n == {frame.residue} (mod {frame.modulus})" * (frame.modulus > 1)
