"""What a Python caller may give for a sentence or for a term."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from operator import index
from typing import Any, Protocol, TypeAlias

from streamgen.errors import ReadingWarning
from streamgen.logic.syntax import Sentence


class HasSentence(Protocol):
    @property
    def sentence(self) -> object: ...


SentenceLike: TypeAlias = Sentence | str | HasSentence | Mapping[str, Any]
"""A sentence, its text, or a record of the catalogue, as an object or as JSON."""


def source_of(given: SentenceLike) -> Sentence | str:
    """The sentence or the text that an argument holds. Raises `TypeError` if it holds neither."""
    if not isinstance(source := field_of(given, "sentence"), Sentence | str):
        kind = type(given).__name__
        raise TypeError(f"expected a sentence's text, a Sentence or a record, not {kind}")
    return source


def as_sentence(given: SentenceLike) -> Sentence:
    """Read an argument that has to be logic. A warning names the line that gave the argument."""
    from streamgen.logic.read.parsing import parse

    if isinstance(source := source_of(given), Sentence):
        return source
    sentence = parse(source)
    for warning in sentence.warnings:
        warnings.warn(warning, ReadingWarning, stacklevel=3)
    return sentence


def field_of(given: object, name: str) -> object:
    """That field of a record, as an object or as JSON. Anything else stands for itself."""
    return given.get(name) if isinstance(given, Mapping) else getattr(given, name, given)


def as_term(term: Any) -> int:
    """Raises `TypeError` for a float too, which may have been rounded."""
    from streamgen.logic.numerals import from_decimal

    with suppress(TypeError, ValueError):
        return from_decimal(term) if isinstance(term, str) else index(term)
    raise TypeError(f"a term must be a whole number, not the {type(term).__name__} {term!r:.40}")
