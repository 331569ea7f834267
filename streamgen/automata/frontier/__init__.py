"""Objects on a long strip, counted by a transfer matrix that takes one cell at a time.

A state is what the cells so far leave open along their *frontier*.

sweep    from the steps of one column to a table of moves, and the runs through it
lumping  the same table with equivalent states merged, and its counts
tiles    the steps that lay tiles in a box
strips   graphs that repeat one column
rules    what a set or a colouring asks of each vertex
marking  the steps that mark such a graph under such a rule
"""
