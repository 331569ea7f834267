"""Proving or refuting a conjecture. Agreement of terms counts only as the start of an induction."""

from contextlib import suppress
from typing import Any, NamedTuple

from streamgen.explain.improve.claims import Claim, Equation, Induction, Rational
from streamgen.explain.improve.counted import Counted
from streamgen.oeis.conjectures import Conjecture
from streamgen.oeis.expressions import FormulaError, Node

_SPARE = 40
"""The indexes that are checked beyond those that a proof needs if nothing fails."""


class Failure(NamedTuple):
    n: int
    left: Any
    right: Any


class Verdict(NamedTuple):
    claim: Claim
    failure: Failure | None
    """The n that refutes it."""
    holds_from: int | None
    """The least n from which it is proved."""
    induction: Induction | None
    last: int
    """The last n that was checked."""
    factor: int = 0
    """A wrong generating function is right once it is multiplied by x to this power."""


def settle(conjecture: Conjecture, terms: Counted) -> Verdict | None:
    """Give None if it is of no known form, or neither proved nor refuted."""
    with suppress(FormulaError):
        verdict = _decided(_claim_of(conjecture, terms))
        if verdict and verdict.failure and isinstance(verdict.claim, Rational):
            verdict = verdict._replace(factor=_lacking_power(verdict.claim))
        if verdict and (conjecture.frame.is_plain or not verdict.failure):
            return verdict
    return None


def _claim_of(conjecture: Conjecture, terms: Counted) -> Claim:
    if conjecture.frame.kind == "equation":
        return Equation(conjecture, terms)
    if conjecture.frame.kind == "ordinary":
        with suppress(FormulaError):
            return Rational(conjecture, terms)
    from streamgen.explain.improve.functions import Function

    return Function(conjecture, terms)


def _decided(claim: Claim) -> Verdict | None:
    induction, step = claim.induction(), claim.step
    sure = max(claim.first, induction.first if induction else claim.terms.end)
    sure += (claim.first - sure) % step
    run = step * (induction.run if induction else 0)
    failures, last = _checked(claim, sure + run + _SPARE)
    start = failures[-1].n + step if failures else claim.first
    # What is 0 in the end under a recurrence of order r is so after r terms.
    if induction and last < max(start, sure) + run - step and start <= sure + run:
        failures, last = _checked(claim, max(start, sure) + run)
        start = failures[-1].n + step if failures else claim.first
    holds_from = start if induction and last >= max(start, sure) + run - step else None
    failure = _refuting(claim, failures, start, last)
    if not failure and holds_from is None:
        return None
    return Verdict(claim, failure, holds_from, induction, last)


def _checked(claim: Claim, wanted: int) -> tuple[list[Failure], int]:
    claim.terms.count_to(wanted + claim.ahead)
    indexes = range(claim.first, min(wanted, claim.terms.last - claim.ahead) + 1, claim.step)
    sides = zip(indexes, claim.sides(indexes), strict=True)
    failures = [Failure(n, left, right) for n, (left, right) in sides if left != right]
    return failures, indexes[-1] if indexes else claim.first - claim.step


def _refuting(claim: Claim, failures: list[Failure], start: int, last: int) -> Failure | None:
    """An equation without a range may fail at first, if it holds from within the data on."""
    stated = claim.conjecture.frame.start
    if isinstance(claim, Equation) and stated is None:
        if start + claim.ahead <= claim.terms.end and start <= last:
            return None
        # Its author may have known of the first failures, so one after a success tells more.
        late = (each for i, each in enumerate(failures) if each.n > claim.first + i * claim.step)
        return next(late, failures[0] if failures else None)
    return next((each for each in failures if stated is None or each.n >= stated), None)


def _lacking_power(claim: Rational) -> int:
    """Many a generating function was written for another offset."""
    conjecture, terms, variable = claim.conjecture, claim.terms, Node(claim.variable)
    [function] = conjecture.sides
    for power in sorted({terms.offset, 1, -1} - {0}):
        moved = Node("product", (function, Node("power", (variable, Node("number", value=power)))))
        with suppress(FormulaError):
            verdict = _decided(Rational(conjecture._replace(sides=(moved,)), terms))
            if verdict and not verdict.failure:
                return power
    return 0
