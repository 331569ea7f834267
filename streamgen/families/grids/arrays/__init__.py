"""Arrays of n rows under local rules."""

from streamgen.restrictions.variant import Species

WORDING = ""


def species() -> dict[int, Species]:
    return {}
