"""One drawn object of each family, for the front page. They depend on no store."""

from collections.abc import Iterator
from typing import Any

from streamgen.families import FAMILIES
from streamgen.reading import read


def family_examples() -> Iterator[dict[str, Any]]:
    """Yield each family's example: its `definition`, and a gallery of the one object `drawn`."""
    for family in FAMILIES:
        if family.example:
            definition, n, place = family.example
            gallery = read(definition).gallery(n, place + 1)
            drawn = gallery | {"models": [gallery["models"][place]], "complete": False}
            yield {"family": family.name, "definition": definition, "drawn": drawn}
