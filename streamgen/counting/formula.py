"""The documented way to `closed_form`, for programs that were written against it."""

from streamgen.counting.closed_form import ClosedForm as Formula
from streamgen.counting.closed_form import find_formula

__all__ = ["Formula", "find_formula"]
