"""The families. Each folder here is one, and has it as `FAMILY`; nothing else lists them.

No code outside this package imports a family's folder. It gets a `Family` from the functions
below, and asks only what `streamgen.seam` offers.
"""

from collections.abc import Mapping
from importlib import import_module
from operator import attrgetter
from pkgutil import iter_modules
from typing import Any

from streamgen.errors import InputError
from streamgen.seam.definition import Definition
from streamgen.seam.family import Family

_FOUND = (import_module(f"{__name__}.{each.name}").FAMILY for each in iter_modules(__path__))
FAMILIES: tuple[Family, ...] = tuple(sorted(_FOUND, key=attrgetter("tag")))
BY_NAME = {family.name: family for family in FAMILIES}
BY_TAG = {family.tag: family for family in FAMILIES}
NAMES = tuple(BY_NAME)
REVISIONS = {family.name: family.revision for family in FAMILIES}
[DEFAULT] = (family for family in FAMILIES if family.is_default)
[_UNMARKED] = (family for family in FAMILIES if not family.prefix)
assert len(BY_NAME) == len(BY_TAG) == len(FAMILIES), "two families share a name or a tag"


def family_of(code: bytes) -> Family:
    """The family of a code, without its options.

    One family's codes have no mark and no tag. Their second byte is never above their layer.
    """
    return BY_TAG[code[2]] if code[1] > code[0] else _UNMARKED


def definition_of(code: bytes, options: Mapping[str, Any]) -> Definition:
    """Decode a code under the options of its store."""
    return family_of(code).configured(options).decode(code)


def simplicity(code: bytes) -> tuple[int, int, int, bytes]:
    return family_of(code).simplicity(code)


def parse_families(text: str) -> tuple[str, ...]:
    """Read names joined by commas, or `all`.

    >>> parse_families("Trees, cyclic_words")
    ('cyclic-words', 'trees')
    """
    given = {name.strip().lower().replace("_", "-") for name in text.split(",")}
    if unknown := given - {*NAMES, "all"}:
        raise InputError(f"expected all, or some of {', '.join(NAMES)}, got {min(unknown)[:40]!r}")
    return tuple(name for name in NAMES if given & {name, "all"})
