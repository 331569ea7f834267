"""The bounds on counting in a command's own process, and what it says at `--time-limit`."""

import sys

MAX_TERMS = 100_000


def report_time_limit(seconds: float, reached: int, wanted: int, place: str = "") -> None:
    print(
        f"streamgen: {place}the time limit of {seconds:g} s was reached "
        f"after {reached} of {wanted} terms",
        file=sys.stderr,
    )
