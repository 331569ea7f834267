from streamgen.counting.methods.elimination import Step

def eliminate(
    steps: list[Step],
    starts: list[tuple[int, bytes]],
    terms: int,
    degree: int,
    words: int,
    room: int,
) -> list[int]: ...
