"""The job that names records for the index of words."""

from collections.abc import Iterator
from pathlib import Path

from stages.worker.factoring import store_at
from store.queries.words.indexing import keep_up

_SECONDS = 20.0
"""Between two jobs, a worker that has grown is replaced."""


def index_words(db: Path) -> Iterator[bool]:
    """Yield whether the index has caught up."""
    yield keep_up(store_at(db), _SECONDS)
