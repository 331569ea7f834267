"""The rules that are mined. Codes have a kind's place in this list, so it only grows at its end."""

from streamgen.families.grids.arrays.stock import cells, lines, subblocks

KINDS = (
    cells.Apart,
    cells.Proper,
    cells.Alike,
    cells.Ones,
    cells.Few,
    cells.Earlier,
    cells.AtOffsets,
    cells.Totalling,
    cells.Successors,
    cells.SelfCounting,
    lines.Patterns,
    lines.Crossed,
    lines.Shaped,
    lines.Lexical,
    lines.Multiples,
    lines.Repeating,
    lines.Sums,
    lines.Triples,
    lines.TripleSums,
    subblocks.Measured,
    subblocks.Stress,
    subblocks.Balanced,
    subblocks.Sloping,
    subblocks.PairTrends,
    subblocks.Sliding,
    subblocks.Rings,
)
