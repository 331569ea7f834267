"""What the workers run to guide a user. Each imports what it needs, which is slow at first."""

import json
from collections.abc import Iterator
from pathlib import Path


def readings(text: str, db: Path) -> Iterator[str]:
    from streamgen.explain.readings import readings_of

    yield json.dumps(readings_of(text, db))


def suggestions(text: str) -> Iterator[str]:
    from streamgen.suggesting import suggest

    yield json.dumps({"suggestions": [each._asdict() for each in suggest(text)]})


def miss(text: str, db: Path) -> Iterator[str]:
    from streamgen.explain.misses import about

    yield json.dumps(about(text, db))


def examples() -> Iterator[str]:
    from streamgen.explain.family_examples import family_examples

    yield json.dumps({"examples": list(family_examples())})


def warm_readings(db: Path) -> Iterator[str]:
    """Load what it takes to read a word, and a name."""
    for text in "Catalan", "Dyck paths":
        yield from readings(text, db)
