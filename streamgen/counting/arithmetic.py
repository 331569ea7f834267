"""How much of each number a count has to get right."""

from typing import NamedTuple


class Arithmetic(NamedTuple):
    """Exact, or modulo a power of two, in which case a method may not divide."""

    mask: int
    """The bits that matter, so that `value & mask` is as good as `value`."""

    @property
    def modulus(self) -> int | None:
        """None if it is exact."""
        return self.mask + 1 or None


EXACT = Arithmetic(-1)
