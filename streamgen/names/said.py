"""What a name says of its objects, in terms that know no family.

"Trees on n nodes in which every leaf has a neighbor of degree 2" has two statements. Both are a
`Tally`: exactly n of the `Things` "node", and every "leaf", of which it is said that it `Has` some
"neighbor" whose "degree" is `Measured` as 2. A family's table gives the words in quotes.
"""

from typing import Any, NamedTuple, TypeAlias

from streamgen.errors import InputError
from streamgen.logic.syntax import MAX_K
from streamgen.names.amounts import Amount, Size


class MeaninglessError(InputError):
    """One parse of a name cannot be what was meant. Another parse may be."""


class MisparsedError(MeaninglessError):
    """The words belong together in another way. A user is never shown its reason."""


class AttachmentError(MeaninglessError):
    """A parse says of the whole object what follows one block, say, and may be about that."""


class SizeError(MeaninglessError):
    """A parse gives a size that is not in n. Any other parse's refusal is likelier to be of use."""


class UncountableError(InputError):
    """One parse of a name makes sense, but cannot be counted. So no other parse is safe."""


class Listed(NamedTuple):
    """Numbers or words over an alphabet, as they were written: "1 and 5", or "00 or 11"."""

    texts: tuple[str, ...]
    is_choice: bool = False
    """They were joined by "or"."""
    is_denied: bool = False
    """All others are meant."""
    is_exact: bool = False
    """It follows "exactly"."""

    @property
    def numbers(self) -> list[int]:
        return list(map(number_in, self.texts))


class Is(NamedTuple):
    """That a thing has a property such as "red", or is also one of these things."""

    what: "str | Things"


class Extreme(NamedTuple):
    """A measure of the whole object, such as "maximum degree": that of one of its things."""

    things: "Things"
    measure: str
    is_greatest: bool


class Measured(NamedTuple):
    """That a measure, such as "degree", has these values. The measure "" is the thing itself."""

    measure: str | Extreme
    values: Amount | Listed
    is_loose: bool = False
    """It is said of the whole object, but stands right after a noun that might have it."""

    @property
    def amount(self) -> Amount:
        return as_amount(self.values)


class Has(NamedTuple):
    """That a thing is linked to so many others. Without a `link`, their noun is the link."""

    amount: Amount
    things: "Things"
    link: str = ""
    is_bare_number: bool = False


class MadeOf(NamedTuple):
    """As a run is "of 1's"."""

    things: "Things"


class Group(NamedTuple):
    """The number in "no two consecutive 1's", which does not say how many there are."""

    size: int


class Negated(NamedTuple):
    test: "Test"


Test: TypeAlias = Is | Measured | Has | MadeOf | Group | Negated


class Things(NamedTuple):
    """Things within an object. Those that are written as symbols, such as 010, have no noun."""

    noun: str
    tests: tuple[Test, ...] = ()
    is_plural: bool = False
    has_members: bool = False
    """As a block has, so that "in which" may be about one of them."""
    adjectives: tuple[Test, ...] = ()
    """Those of its tests that stand before the noun."""
    is_qualified: bool = False
    """Something follows the noun."""
    is_size: bool = False
    """As "block size" is, whose singular may speak of all the blocks."""


class Tally(NamedTuple):
    """That so many of some things are as `said`, or just that so many exist."""

    amount: Amount | None
    """None where the name gives none, as in "with odd parts"."""
    things: Things
    said: tuple[Test, ...] = ()
    joint: str = ""
    """The word that led to it, such as "with", "containing" or "into"."""
    is_bare_number: bool = False
    """The amount is a number without "exactly", "at least" or the like."""


class Compared(NamedTuple):
    """That the number of these things, less `times` that of those, lies between two bounds."""

    these: Things
    those: Things
    least: int
    most: int | None
    times: int = 1


class Quality(NamedTuple):
    """Something said of the whole object, such as "connected", or "alphabet" with its letters."""

    name: str
    value: Any = True


class Extent(NamedTuple):
    """The size of the objects, where the name does not say in what."""

    size: Size
    is_numbered: bool = False
    """It was given as a set such as [n]."""


class Gloss(NamedTuple):
    """A remark that states a convention of ours."""

    text: str


TAKES_SIZE = Quality("takes a size")
"""Marks a noun that a size can stand right before, as in "n-permutations", unlike "n-trees"."""

Statement: TypeAlias = Tally | Measured | Compared | Quality | Extent | Gloss


def as_amount(values: Amount | Listed) -> Amount:
    if not isinstance(values, Listed):
        return values
    return ~Amount.among(values.numbers) if values.is_denied else Amount.among(values.numbers)


def number_in(text: str) -> int:
    if not text.isdecimal() or text != str(int(text)):
        raise MeaninglessError(f"{text} is not a number")
    if int(text) > MAX_K:
        raise MeaninglessError(f"{text[:20]} is past the limit of {MAX_K} for a number in a name")
    return int(text)


def no(noun: str, *tests: Test) -> Tally:
    return Tally(Amount.NONE, Things(noun, tests))


def every(noun: str, *said: Test) -> Tally:
    return Tally(Amount.EVERY, Things(noun), said)
