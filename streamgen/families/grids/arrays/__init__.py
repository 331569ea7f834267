"""Arrays of n rows over 0..m under local rules. docs/families/arrays.md describes them.

rules, neighbours, blocks, lines   the rules, each with its canonical words
directions, numbers, measures      what those are made of
checks                             what a rule comes down to, for the automaton
definition, counting, drawing      one definition, its terms and its objects
statistics                         what arrays can be counted by
stock/                             the rules that are mined, and their layers
naming/                            from a name to its rules
"""

from streamgen.restrictions.species import Species


def species() -> dict[int, Species]:
    # The rules are many classes, which a command about other objects need not load.
    from streamgen.families.grids.arrays.menu import numbered

    return dict(numbered())
