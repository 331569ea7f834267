"""A number that each object has, such as its peaks or its height."""

from typing import Any, NamedTuple


class Statistic(NamedTuple):
    """Some things that are counted, as in "with k peaks", or a measure, as in "with height k".

    Its values are 0, 1, 2, …. For one kind of object, the noun tells it from all others.
    """

    noun: str
    """The things in the plural, or the measure without an article."""
    singular: str = ""
    """One such thing. A measure has none."""
    what: Any = None
    """Whatever its family needs in order to count it."""
    cost: int = 0
    """How many layers after a definition its triangle is mined, or 0 for never."""
    gloss: str = ""
    """Its meaning, if the noun has more than one in use."""
    synonyms: tuple[str, ...] = ()
    loose_synonyms: tuple[str, ...] = ()
    """These may mean something else after a number, as "distinct parts" does."""
    span: int = 0
    """The size by which the numbers in its noun have had room to matter."""

    @property
    def is_measure(self) -> bool:
        return not self.singular
