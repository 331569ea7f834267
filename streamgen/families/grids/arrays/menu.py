"""The kinds of rule and the species of array that are mined, as codes number them."""

from streamgen.families.grids.arrays.checks import Frame
from streamgen.families.grids.arrays.definition import Arrays, arrays
from streamgen.families.grids.arrays.stock import cells, lines, pairs, patterns, subblocks

KINDS = (
    pairs.Apart,
    pairs.Proper,
    pairs.AtOffsets,
    pairs.Distant,
    pairs.Totalling,
    pairs.Steps,
    pairs.PairTrends,
    cells.Alike,
    cells.Ones,
    cells.Few,
    cells.Earlier,
    cells.Successors,
    cells.SelfCounting,
    patterns.Patterns,
    patterns.Crossed,
    patterns.Triples,
    patterns.TripleSums,
    patterns.Sliding,
    lines.Shaped,
    lines.Lexical,
    lines.Multiples,
    lines.Repeating,
    lines.Sums,
    subblocks.Measured,
    subblocks.Special,
    subblocks.Stress,
    subblocks.Balanced,
    subblocks.Sloping,
    subblocks.Rings,
)
"""Codes have a kind's place in this list, so it only grows at its end."""


def numbered() -> dict[int, Arrays]:
    """Only n X k arrays are mined, since each k X n array is the transpose of one."""
    tables = (each for kind in KINDS for each in kind.layers.items())
    shapes = sorted({(values, 2 + at) for values, layers in tables for at in range(len(layers))})
    return {16 * (m - 2) + width: arrays(Frame(m, width), KINDS) for m, width in shapes}
