"""Lists after "containing" or "avoiding", of parts, elements or letters. Many have two meanings."""

import re
from collections.abc import Callable
from typing import NoReturn

from streamgen.names.amounts import Amount
from streamgen.names.meanings.numbers import listed_or
from streamgen.names.meanings.statements import Said
from streamgen.names.said import MeaninglessError, Measured, Tally, Things, UncountableError
from streamgen.names.tokens import Symbol
from streamgen.names.wording import Forms

ONE_OF = "%extend back: WITH items _COMMA? _OR symbol -> one_of // containing 1 or 2\n"
_VERB = r"(?i)(?:(?:that|which) )?(?:(?:do )?not )?(?:avoid|contain|include)(?:s|ing)?"


def one_of(joint: str, items: list[Symbol], last: Symbol) -> Said:
    if any(each.is_plural for each in (*items, last)):
        raise MeaninglessError('an amount is missing, such as "only" or "at least one"')
    return [Tally(Amount.SOME, Things("", (Measured("", listed_or(items, last)),)), joint=joint)]


def refused(cause: str) -> Callable[[re.Match[str]], NoReturn]:
    """Make the meaning of a form that has several in use."""

    def refuse(_: re.Match[str]) -> NoReturn:
        raise UncountableError(cause)

    return refuse


def in_order(opening: str = "") -> Forms:
    """Refuse "avoiding 1,2,1", which may be about a pattern. It may have an opening bracket."""
    digits = r"\d(?:, ?\d)+(?=\)?(?:$|[.;]|,? (?!\d|and|n?or)))"
    cause = 'these may be meant in this order; if they are not, put "and" before the last'
    return {"WITH": {f"{_VERB} {opening}{digits}": refused(cause)}}


OF_NUMBERS: Forms = {
    "WITH": {
        rf"{_VERB} (?:all|every|each)\b": refused(
            'these may all be there, or be all that is there; list them, or say "only"'
        ),
        rf"{_VERB} (?:the )?(?:parts|elements|numbers|integers) \{{[^{{}}]*\}}": refused(
            'a set may be meant in whole or in part; list its numbers with "and" or "or"'
        ),
    }
}
"""For objects that are made of numbers, where "containing all primes" may mean two things."""
