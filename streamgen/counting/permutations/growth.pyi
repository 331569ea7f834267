from collections.abc import Collection, Sequence

class Census:
    kinds: dict[bytes, tuple[int, bytes]]
    def __init__(
        self,
        basis: Collection[tuple[int, ...]],
        n: int,
        are_involutions: bool,
        aspects: Collection[str],
        blocks: Sequence[tuple[int, ...]],
        classes: Sequence[int],
    ) -> None: ...
