"""The simple graphs and loopless digraphs that nauty lists, one of each class."""

import shutil
import subprocess

import pytest

GENG, DIRECTG = (
    shutil.which(f"nauty-{name}") or shutil.which(name) for name in ("geng", "directg")
)
needs_nauty = pytest.mark.skipif(not (GENG and DIRECTG), reason="needs nauty's geng and directg")


def arc_sets(n, is_directed):
    """The vertices are 0..n-1, and an edge is two arcs."""
    lines = subprocess.check_output([GENG, "-q", str(n)])
    if is_directed:
        text = subprocess.check_output([DIRECTG, "-q", "-T"], input=lines)
        ends = [list(map(int, line.split()[2:])) for line in text.splitlines()]
        return [set(zip(each[::2], each[1::2], strict=True)) for each in ends]
    pairs, found = [(u, v) for v in range(n) for u in range(v)], []
    for line in lines.splitlines():
        bits = "".join(f"{byte - 63:06b}" for byte in line[1:])
        edges = [pair for pair, bit in zip(pairs, bits, strict=False) if bit == "1"]
        found.append({*edges, *((v, u) for u, v in edges)})
    return found
