"""Tilings of a strip, and sets of vertices, sets of edges and colourings in a graph that repeats.

polyominoes, tiling     the tiles, and the tilings of one board
graphs, sets, marking   the graphs, the kinds of set, and such sets in one graph
board, counting         what both have in common, and how both are counted and listed
statistics              what they can be counted by
mined, menus            the species, and what is mined at what cost
naming                  the names that are read
drawing                 the pictures
"""

from streamgen.restrictions.species import Species


def species() -> dict[int, Species]:
    # The menus are made only when the family is first used.
    from streamgen.families.grids.boards.mined import SPECIES

    return SPECIES
