"""Tilings of a strip, and sets of its cells or edges."""

from streamgen.restrictions.variant import Species

WORDING = ""


def species() -> dict[int, Species]:
    return {}
