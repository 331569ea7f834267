"""Running PARI programs that define `seq(n)` in a real gp."""

import json
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from typing import NamedTuple

HAS_GP = shutil.which("gp") is not None
_END = "@@"


class Run(NamedTuple):
    vectors: list[list[str]]
    """What `seq` gave for each n, as numerals. It stops short after an error."""
    seconds: float
    messages: str
    """Any errors and warnings."""


def run_programs(
    jobs: Iterable[tuple[Sequence[str], Iterable[int]]], seconds: int = 60
) -> list[Run]:
    """Paste each program into one gp with its default stack, and call `seq` at each of its n."""
    script = []
    for lines, indexes in jobs:
        calls = f"foreach({list(indexes)}, n, print([Str(t) | t <- seq(n)]))"
        script += ["seq = a = b = 0; gettime();", *lines]
        script += [f"alarm({seconds}); {calls}", "alarm(0);"]
        script += [f'print("\\n{_END}", gettime(), "{_END}")']
    done = subprocess.run(
        ["gp", "-q", "-f", "-D", "colors=no"],
        input="\n".join(script) + "\n",
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=True,
    )
    *parts, _ = done.stdout.split(_END)
    return [_run(text, int(time)) for text, time in zip(parts[::2], parts[1::2], strict=True)]


def _run(text: str, milliseconds: int) -> Run:
    lines = text.splitlines()
    vectors = [json.loads(each) for each in lines if each.startswith("[")]
    others = (each for each in lines if each and not each.startswith("["))
    return Run(vectors, milliseconds / 1000, "\n".join(others))
