"""Seeing which counting methods run, and choosing which may."""

from collections import Counter
from contextlib import contextmanager

import pytest

from streamgen.counting import solve, spectrum


@pytest.fixture
def ran(monkeypatch):
    """How many values other than 0 each method has given."""
    given = Counter()

    def watched(method):
        def tally(values):
            for value in values:
                given.update([method.name] if value else [])
                yield value

        def series(*arguments):
            values = method.series(*arguments)
            return None if values is None else tally(values)

        return method._replace(series=series)

    monkeypatch.setattr(solve, "METHODS", tuple(map(watched, solve.METHODS)))
    spectrum._summand_series.cache_clear()
    spectrum._series.cache_clear()
    return given


@pytest.fixture
def without(monkeypatch):
    """Within `with without(name, ...)`, those methods are not in the list."""

    @contextmanager
    def leave_out(*names):
        kept = tuple(method for method in solve.METHODS if method.name not in names)
        assert len(kept) + len(names) == len(solve.METHODS)
        with monkeypatch.context() as patch:
            patch.setattr(solve, "METHODS", kept)
            yield

    return leave_out
