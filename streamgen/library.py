"""The work behind the functions that `streamgen` exports, and the checks of their arguments."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from numbers import Real
from operator import index
from pathlib import Path
from typing import TYPE_CHECKING, Any

from streamgen.alarm import LONGEST, TimeLimitReached, take_within, time_limit
from streamgen.errors import InputError, TimeLimitError
from streamgen.logic.given import as_term
from streamgen.logic.syntax import Sentence
from streamgen.seam.countable import Countable

if TYPE_CHECKING:
    from streamgen.counting.formula import ClosedForm
    from streamgen.counting.recurrence import Laws
    from streamgen.explain.draft import Draft


def spectrum(
    subject: Countable, terms: int, seconds: float | None, at: int | None
) -> list[int | Fraction]:
    name, terms = ("terms", terms) if at is None else ("at", at)
    if not hasattr(terms, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {type(terms).__name__}")
    if at is not None and at < 1:
        raise InputError(f"at must be 1 or more, and is {at}")
    if terms < 0:
        raise InputError(f"terms must not be negative, and is {terms}")
    reached = take_within(_checked(seconds), subject.terms(index(terms)) if terms else ())
    if len(reached) < terms:
        raise TimeLimitError(
            f"the time limit of {seconds} s was reached after {len(reached)} of {terms} terms, "
            "which are this error's .terms",
            reached,
        )
    return reached if at is None else reached[-1:]


def formula(sentence: Sentence, seconds: float | None) -> "ClosedForm | None":
    from streamgen.counting.formula import find_formula

    with suppress(TimeLimitReached), time_limit(_checked(seconds)):
        return find_formula(sentence)
    raise TimeLimitError(f"the time limit of {seconds} s was reached in the search for a formula")


def laws(subject: Countable, seconds: float | None) -> "Laws":
    from streamgen.explain.laws import laws_of

    return laws_of(subject, _checked(seconds))


def draft(subject: Countable, db: Any, seconds: float | None, offset: int | None) -> "Draft":
    from streamgen.explain.draft import draft_of

    first = None if offset is None else index(offset)
    return draft_of(subject, _folder(db), _checked(seconds), offset=first)


def terms_in(given: object) -> list[int | Fraction] | None:
    """The terms, if that is what was given, as numbers or as the numerals of a JSON record."""
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        return None
    return [term if isinstance(term, Fraction) else as_term(term) for term in given]


def matches(
    subject: Countable | list[int | Fraction],
    db: Any,
    dump: str | os.PathLike[str] | None,
    clone: str | os.PathLike[str] | None,
    seconds: float | None,
) -> list[dict[str, Any]]:
    from store.dump_index import find_sources, index_source, open_reference
    from streamgen.explain.matches import lookup_for, match_sentence, match_terms

    folder = _folder(db)
    folders = (None if each is None else Path(each).expanduser() for each in (dump, clone))
    for source in find_sources(dict(zip(("oeis_dump", "oeis_data"), folders, strict=True))):
        index_source(folder, source)
    with open_reference(folder) as reference:
        if not reference.has_index:
            raise InputError(
                f"{folder} has no OEIS index: run `streamgen oeis sync`, or give oeis_dump, "
                "a folder with the OEIS's files stripped and names"
            )
        if isinstance(subject, list):
            return match_terms(reference, subject)
        lookup = lookup_for(reference, subject)._replace(seeks_transforms=False)
        try:
            return list(match_sentence(lookup, subject, (), _checked(seconds))["matches"])
        except TimeoutError as error:
            raise TimeLimitError(f"{error}; raise time_limit") from None


def _folder(db: Any) -> Path:
    return Path(getattr(db, "path", db)).expanduser()


def _checked(seconds: float | None) -> float | None:
    if seconds is None:
        return None
    if not isinstance(seconds, Real):
        raise TypeError(f"time_limit must be seconds or None, not {type(seconds).__name__}")
    if not seconds > 0:
        raise InputError(f"time_limit must be above 0, and is {seconds}")
    return float(min(seconds, LONGEST))
