"""Permutations that avoid patterns, which are classical or consecutive."""

from collections.abc import Iterable, Mapping
from typing import ClassVar, cast

from streamgen.restrictions.codes import HEAD
from streamgen.restrictions.family import RestrictedFamily
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Definition
from streamgen.seam.family import imported
from streamgen.triangles.mined import is_derived

_TRIANGLES = "streamgen.families.patterns.triangles"


class Patterns(RestrictedFamily):
    """Its names are read with those of `permutations`, by the wording in this folder."""

    name, tag, revision, precedence = "patterns", 12, 1, 35
    example = "permutations avoiding 123", 5, 9
    kept, last_plain_layer, batch = 8, 8, 16
    synonyms: ClassVar[Mapping[str, str]] = {"avoiding": "pattern class"}
    definition = "streamgen.families.patterns.definition:Avoiding"
    counted = "streamgen.families.patterns.counting:CountedAvoiders"
    species = "streamgen.families.patterns.mined:numbered"

    def decode(self, code: bytes) -> Definition:
        return (
            imported(f"{_TRIANGLES}:decoded")(self, code)
            if is_derived(code)
            else super().decode(code)
        )

    def countable(self, code: bytes) -> Countable:
        if is_derived(code):
            return cast(Countable, self.decode(code))
        return super().countable(code)

    def _derived(self, parent: bytes, layer: int) -> Iterable[bytes]:
        """All the triangles and totals of a species follow the children of its root."""
        if parent[HEAD:]:
            return ()
        codes: list[bytes] = imported(f"{_TRIANGLES}:codes_in")(self, parent, layer)
        return codes


FAMILY = Patterns()
