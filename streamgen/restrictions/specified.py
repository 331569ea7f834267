"""One definition: a species with some restrictions.

After the family's tag, its code has the species' number, and then six bytes for each restriction:
its kind, and its fields.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from hashlib import blake2b
from struct import Struct
from typing import Any, Self

from streamgen.restrictions import score
from streamgen.restrictions.codes import HEAD, WIDTH, Part, decode, encode
from streamgen.restrictions.phrasing import name_of, reading_of
from streamgen.restrictions.species import Restriction, Species
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Definition, Points, Reading
from streamgen.seam.family import Family


class Specified(Definition):
    """A subclass states its `a0`, and its `threshold` and `points` if these will not do."""

    def __init__(
        self, family: Family, code: bytes, variant: Species, parts: tuple[Part, ...] | None = None
    ) -> None:
        """A definition that was read from a name has its `parts`, and an empty code."""
        self.family, self.code, self.variant = family, code, variant
        self.parts: tuple[Any, ...] = _splitter(len(code))(code) if parts is None else parts

    @property
    def restrictions(self) -> list[Restriction[Any]]:
        return [decode(self.variant, part) for part in self.parts]

    @property
    def reading(self) -> Reading:
        return reading_of(self.variant, self.parts, self.variant.objects)

    @property
    def name(self) -> str:
        return name_of(self.variant, self.parts, self.variant.objects)

    @property
    def threshold(self) -> int:
        return sum(each.span for each in self.restrictions)

    @property
    def points(self) -> Points:
        return score.points(self.variant, self.layer, self.parts, 0)

    @property
    def kind(self) -> str:
        return self.variant.kind or self.family.name

    @property
    def outline(self) -> bytes:
        outlines = sorted([score.outline(self.variant, part) for part in self.parts])
        return self.code[2:HEAD] + b"".join(outlines) if outlines else b""

    @property
    def parent(self) -> bytes | None:
        return self.code[:-WIDTH] if self.parts else None

    @property
    def is_valid(self) -> bool:
        with suppress(IndexError, TypeError, ValueError):
            return (
                b"".join(encode(self.variant, each) for each in self.restrictions)
                == self.code[HEAD:]
            )
        return False

    def with_parts(self, parts: tuple[Part, ...]) -> Self:
        return type(self)(self.family, b"", self.variant, parts)


class CountedSpecified(Specified, Countable):
    def key(self) -> bytes | None:
        """Two definitions with one key have the same objects, up to a symmetry of the species."""
        form = self._normal_form()
        return form and self.code[3:HEAD] + blake2b(form, digest_size=16).digest()

    def wider(self) -> Iterator[Self]:
        """Yield the species without any restriction, and with each restriction alone."""
        alone = [(part,) for part in self.parts] if self.parts[1:] else []
        return map(self.with_parts, [(), *alone] if self.parts else [])

    @abstractmethod
    def _normal_form(self) -> bytes | None:
        """Bytes, never empty, that only the same objects share. None means that there are none."""


@cache
def _splitter(size: int) -> Callable[[bytes], tuple[bytes, ...]]:
    return Struct(
        f"{HEAD}x" + f"{WIDTH}s" * ((size - HEAD) // WIDTH) + f"{(size - HEAD) % WIDTH}x"
    ).unpack
