"""Arrays of n rows over 0..m under local rules. docs/families/arrays.md describes them.

rules, neighbours, blocks, lines   the rules, each with its canonical words
directions, numbers, measures      what those are made of
checks                             what a rule comes down to, for the automaton
definition, counting, drawing      one definition, its terms and its objects
stock/                             the rules that are mined, and their layers
naming/                            from a name to its rules
"""

from streamgen.restrictions.variant import Species

WORDING = "streamgen.families.grids.arrays.naming:WORDING"


def species() -> dict[int, Species]:
    """Only n X k arrays are mined, since each k X n array is the transpose of one."""
    # The rules are many classes, which a command about other objects need not load.
    from streamgen.families.grids.arrays.checks import Frame
    from streamgen.families.grids.arrays.definition import arrays
    from streamgen.families.grids.arrays.stock import KINDS

    tables = (each for kind in KINDS for each in kind.layers.items())
    shapes = sorted({(values, 2 + at) for values, layers in tables for at in range(len(layers))})
    return {16 * (values - 2) + width: arrays(Frame(values, width)) for values, width in shapes}
