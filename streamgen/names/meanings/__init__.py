"""What each rule of grammar.lark means, given the meanings of its parts.

The name after a rule's arrow is a function of these modules. One that raises `MeaninglessError`
drops that one parse.
"""

from collections.abc import Callable
from operator import add
from typing import Any

from streamgen.names.meanings import numbers, statements, things

MEANINGS: dict[str, Callable[..., Any]] = {
    **vars(numbers),
    **vars(things),
    **vars(statements),
    "nothing": list,
    "one": lambda value: [value],
    "first": lambda value: value,
    "second": lambda _, value: value,
    "joined": add,
}
