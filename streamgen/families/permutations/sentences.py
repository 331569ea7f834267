"""The sentence that says what some demands do, where our logic has one and its counter takes it.

That is so for short displacements, for fixed points and 2-cycles, and for a single cycle.
"""

from collections.abc import Sequence

from streamgen.families.permutations.demands import Demand, Offsets
from streamgen.logic.syntax import (
    Axiom,
    Equal,
    Formula,
    Implies,
    Not,
    Order,
    Quantified,
    Sentence,
    Step,
)
from streamgen.names.amounts import YES_OR_NO, Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.formulas import CONNECTED, all_of, any_of, arc, counted, some
from streamgen.restrictions.variant import RELATION

LEGEND = f"{RELATION}(x, y) means that x is mapped to y."
_FARTHEST, _LARGEST_SPAN = 3, 6
"""The counter's work grows exponentially with the longest step."""
_LONG = Amount.compared(">=", 3)


def sentence_of(demands: Sequence[Demand]) -> Sentence | None:
    """No counter takes a single cycle together with the order of 1..n."""
    said = list(map(_formula, demands))
    if _SELF_INVERSE in said:
        # In an involution, the cycles of even length are those of length 2.
        said = [_formula(e._replace(of=Amount.TWO) if e.of is Amount.EVEN else e) for e in demands]
    if CONNECTED in said and any(each.aspect == "displacements" for each in demands):
        return None
    return None if None in said else Sentence(all_of(Axiom("permutation", RELATION), *said))


def _formula(demand: Demand) -> Formula | None:
    amount, aspect, of = demand
    if isinstance(amount, Aperiodic) or isinstance(of, Aperiodic) or amount.span > _LARGEST_SPAN:
        return None
    if aspect == "cycles":
        return _of_cycles(amount, of & Amount.SOME)
    return _of_displacements(amount, of) if aspect == "displacements" else None


def _of_cycles(amount: Amount, lengths: Amount) -> Formula | None:
    if lengths is Amount.ONE:
        return counted(amount, "x", None, arc("x", "x"))
    if lengths is _LONG and amount is Amount.NONE:
        return _SELF_INVERSE
    if lengths is Amount.SOME and amount is Amount.ONE:
        return CONNECTED
    if lengths is Amount.TWO and (amount.is_finite or amount is Amount.SOME):
        elements = amount if amount in YES_OR_NO else Amount.among([2 * k for k in amount.members])
        swapped = some("y", arc("x", "y"), arc("y", "x"), Not(Equal("x", "y")))
        return counted(elements, "x", None, swapped)
    return None


def _of_displacements(amount: Amount, offsets: Offsets) -> Formula | None:
    if any(abs(each) > _FARTHEST for each in offsets.exceptions):
        return None
    if amount is Amount.NONE and (~offsets).is_finite:
        return _of_every_arc(_moved_by((~offsets).exceptions))
    if offsets.is_finite:
        moved = _moved_by(offsets.exceptions)
    elif offsets == Offsets(frozenset({0}), has_positive=True):
        moved = Order("y", ">=", "x")
    elif not offsets.exceptions:
        moved = Order("y", ">" if offsets.has_positive else "<", "x")
    else:
        return None
    return counted(amount, "x", None, some("y", arc("x", "y"), moved))


def _moved_by(steps: frozenset[int]) -> Formula:
    """Say that y - x is one of the steps."""
    return any_of(
        *(
            Step("y", "x", k) if k > 0 else Step("x", "y", -k) if k else Equal("x", "y")
            for k in sorted(steps)
        )
    )


def _of_every_arc(said: Formula) -> Formula:
    return Quantified("V", "x", Quantified("V", "y", Implies(arc("x", "y"), said)))


_SELF_INVERSE = _of_every_arc(arc("y", "x"))
