"""Holding a definition's own generating function to its terms."""

from streamgen.reading import read
from streamgen.series.expansion import counts
from streamgen.series.printing import text_of


def checked_series(definition, last=16):
    """Give its series, or None. The constant term is free."""
    series = definition.series()
    if series is not None:
        assert counts(series, last)[1:] == list(definition.terms(last)), definition.text
        assert series.method and text_of(series).isascii()
    return series


def series_text(name):
    return text_of(checked_series(read(name)))
