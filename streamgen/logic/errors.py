"""What is raised when a user's input is refused, in doubt, or too slow to count."""

from fractions import Fraction


class InputError(ValueError):
    """Input that is malformed or past a stated limit; the message names the cause."""


class ReadingWarning(UserWarning):
    """A text was read, but may have been meant otherwise. The message gives both readings."""


class TimeLimitError(TimeoutError):
    """A time limit was reached.

    Attributes:
        terms: The terms that were counted by then, from n = 1.
    """

    def __init__(self, message: str, terms: list[int | Fraction] | None = None) -> None:
        super().__init__(message)
        self.terms = terms or []
