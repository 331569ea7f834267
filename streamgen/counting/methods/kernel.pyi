from collections.abc import Sequence

def eliminate(
    steps: list[tuple[int, list[int], list[int], int]],
    edges: Sequence[Sequence[int]],
    weights: Sequence[Sequence[int]],
    choices: dict[tuple[int, ...], int],
    terms: int,
    degree: int,
    widths: tuple[int, int],
    room: int,
) -> list[int]: ...
