"""What the web's workers run. Each job imports its mathematics, which the daemon never loads."""

import resource
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from streamgen.errors import InputError
from streamgen.logic.clauses import Clauses
from streamgen.logic.numerals import to_decimal
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence

MAX_MEMORY = 2 << 30
MAX_DIGITS = 1_000_000


def confined(job: Callable[[], Iterator[object]]) -> Iterator[object]:
    """Run a job in bounded memory. Bad input comes back as a last item, since it is no bug."""
    # This fails where the limit is lower already.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))
    try:
        yield from job()
    except InputError as error:
        yield InputError(str(error))


def count(text: str, terms: int) -> Iterator[Any]:
    """Yield the sentence as it was read with its warnings, then each term."""
    from streamgen.counting.spectrum import iter_terms
    from streamgen.logic.read.parsing import parse

    sentence = parse(text)
    yield _as_read(sentence)
    digits = 0
    for numeral in map(to_decimal, iter_terms(sentence, terms)):
        digits += len(numeral)
        if digits > MAX_DIGITS:
            raise InputError(f"the terms have over {MAX_DIGITS:,} digits; ask for fewer")
        yield numeral


def describe(text: str, db: Path, seconds: float) -> Iterator[dict[str, Any]]:
    """Yield the fields of a description as each is ready. The lookup has `seconds`."""
    from streamgen.explain.description import formula_of, looked_up
    from streamgen.explain.reading import reading_of
    from streamgen.logic.read.parsing import parse

    sentence = parse(text)
    yield _as_read(sentence)
    yield {"reading": reading_of(sentence)}
    yield {"oeis": looked_up(sentence, db, seconds)}
    yield {"formula": formula_of(sentence)}


def explanation(clauses: Clauses) -> Iterator[dict[str, Any]]:
    from streamgen.explain.description import explain

    yield explain(clauses)


def drawings(clauses: Clauses, n: int, limit: int) -> Iterator[dict[str, Any]]:
    from streamgen.explain.description import models

    yield models(clauses, n, limit)


def _as_read(sentence: Sentence) -> dict[str, Any]:
    return {"sentence": format_sentence(sentence), "warnings": list(sentence.warnings)}
