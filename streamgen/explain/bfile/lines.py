"""The lines of a b-file, and the offset from which they are numbered."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from streamgen.errors import InputError
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.matching import Match
from streamgen.oeis.presenting import named_match
from streamgen.seam.definition import Described

MAX_DIGITS = 1000
"""The longest term that the OEIS wants in a b-file."""
MAX_OFFSET = 10**9


class Source(NamedTuple):
    """What a b-file is made of, whether it is stored or typed."""

    called: str
    """How a message refers to it."""
    definition: Described
    terms: Sequence[Any]
    """The terms or rows from n = 1 that were compared with the OEIS."""
    oeis: Mapping[str, Any]

    def match(self, a_number: str | None) -> Match | None:
        return named_match(self._asdict(), a_number)


class Written(NamedTuple):
    text: str
    stop: str | None
    """Why it stops early, if it does."""


def numbered(
    title: Sequence[str],
    terms: Sequence[str],
    offset: int,
    max_digits: int,
    entry: str | None = None,
    lead: Sequence[str] = (),
) -> Written:
    """Write the `lead` that is copied from an entry, and then our terms."""
    comments, lines, stop = list(title), [*lead, *terms], None
    if entry:
        comments.append(f"Indexed as {entry}. That the two agree is not proved.")
    if lead:
        comments += [
            f"The terms up to a({offset + len(lead) - 1}) are the entry's own.",
            ATTRIBUTION,
        ]
    for place, term in enumerate(lines):
        if max_digits and len(term) > max_digits:
            stop = (
                f"a({offset + place}) has more than {max_digits:,} digits, "
                "so the b-file stops before it"
            )
            comments.append(f"{stop}.")
            del lines[place:]
            break
    body = (f"{n} {term}" for n, term in enumerate(lines, offset))
    return Written("".join(f"{line}\n" for line in (*(f"# {c}" for c in comments), *body)), stop)


def match_to_follow(source: Source, a_number: str | None) -> Match:
    if (match := source.match(a_number)) is None:
        raise InputError(f"{source.called} matches no entry of the OEIS, so it has none to follow")
    return match


def with_offset(match: Match, offset: int | None) -> Match:
    """Return the match with the offset that a user gives for its entry.

    Raises:
        InputError: The entry is known to have another.
    """
    if offset is not None and match["offset"] not in (None, offset):
        raise InputError(f"the offset of {match['id']} is {match['offset']}, and not {offset}")
    return match if offset is None else match | {"offset": offset}


def offset_to_follow(match: Match, given: int | None) -> int:
    """Return the entry's offset, or raise `InputError` if it is neither known nor given."""
    offset: int | None = with_offset(match, given)["offset"]
    if offset is None:
        raise InputError(
            f"the OEIS dump lacks the offset of {match['id']}, the index of its first term; "
            f"give it as the offset, from https://oeis.org/{match['id']}"
        )
    return offset


def not_at_hand(match: Match) -> InputError:
    return InputError(
        f"the first terms of {match['id']} are needed, and the OEIS index does not have the "
        "entry that was matched; run `streamgen serve` to index the dump and compare again"
    )
