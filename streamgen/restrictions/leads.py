"""By how much one count exceeds another, as in "exactly two more 1's than 2's".

A *lead* is an amount: none for "as many", some for "more", one number, or `AT_LEAST_AS_MANY`.
"""

from streamgen.names.amounts import Amount, spelled
from streamgen.names.said import Compared, UncountableError
from streamgen.names.wording import Table
from streamgen.restrictions.species import Noun

AT_LEAST_AS_MANY = Amount.EVERY
"""Stands for any lead, even none. `Amount.ANY` would be taken to ask for nothing."""
LEADS: Table = {"MORE": {"(|exactly )# more": lambda k: (k, k)}}


def lead_of(compared: Compared) -> Amount:
    _, _, least, most, times = compared
    if times != 1:
        raise UncountableError(
            '"twice as many" can be counted only of letters, in words and necklaces'
        )
    if most is None:
        return Amount.SOME if least else AT_LEAST_AS_MANY
    return Amount.among([least])


def is_lead(lead: Amount, difference: int) -> bool:
    return difference >= 0 and (lead is AT_LEAST_AS_MANY or difference in lead)


def lead_in_words(lead: Amount, these: Noun, those: str) -> str:
    """Say by how much one number exceeds another.

    >>> [lead_in_words(e, Noun("rise", "rises"), "falls") for e in (Amount.NONE, Amount.ONE)]
    ['as many rises as falls', 'exactly one more rise than falls']
    """
    if lead in (Amount.NONE, AT_LEAST_AS_MANY):
        return f"{'at least ' * (lead is AT_LEAST_AS_MANY)}as many {these.many} as {those}"
    by = "" if lead is Amount.SOME else f"exactly {spelled(min(lead.members))} "
    return f"{by}more {these.one if lead is Amount.ONE else these.many} than {those}"
