"""Familiar objects under short local restrictions: what is mined besides the paper's clauses.

    family, amounts  what a family states
    objects/, kinds/ the families, and the kinds of restriction
    definition       one definition: its code, sentence and name
    growth, keys     the search, and when two definitions are known to be the same
    terms, listing   a definition's sequence, and its objects

A family is stored by its place in this list, so a new one goes at the end.
"""

from functools import cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING, NamedTuple

from streamgen.errors import InputError

if TYPE_CHECKING:
    from streamgen.search.families.family import Variant


class Family(NamedTuple):
    name: str
    source: str
    """The function in `objects/` that gives its variants. It is imported on its first use."""
    precedence: int
    """Within a layer, the lower is the simpler: a permutation before a function that is one."""
    share: int = 1
    """Of the time, beside the other families."""
    batch: int = 32
    """How many of its definitions are counted in one job."""


FAMILIES = (
    Family("words", "words:words", 0, share=2, batch=512),
    Family("cyclic-words", "words:cyclic_words", 4, batch=128),
    Family("graphs", "graphs:graphs", 5),
    Family("trees", "trees:trees", 3),
    Family("digraphs", "graphs:digraphs", 7),
    Family("functions", "functions:functions", 6),
    Family("permutations", "functions:bijections", 2),
    Family("partitions", "partitions:partitions", 1),
)
RELATIONS = "relations"
"""The paper's clauses, which have a search of their own."""
NAMES = (*(family.name for family in FAMILIES), RELATIONS)


def share_of(name: str) -> int:
    return 1 if name == RELATIONS else FAMILIES[NAMES.index(name)].share


@cache
def variants_of(family: int) -> tuple["Variant", ...]:
    found: tuple[Variant, ...] = resolve_name(f"{__name__}.objects.{FAMILIES[family].source}")()
    return found


def parse_families(text: str) -> tuple[str, ...]:
    """Read names joined by commas, or `all`, and give them in the order of the list."""
    given = {name.strip().lower().replace("_", "-") for name in text.split(",")}
    if unknown := given - {*NAMES, "all"}:
        raise InputError(f"expected all, or some of {', '.join(NAMES)}, got {min(unknown)[:40]!r}")
    return tuple(name for name in NAMES if given & {name, "all"})
