"""Finite automata, and counting what they accept by transfer matrices. None knows a family.

machines           from a function that reads letters and counts what it finds, to an automaton
minimal            intersection, reversal and minimising, compiled
transfer, listing  the number of words of each length, and the words
orbits             words up to rotation, reversal and renaming
monoids            the maps from states to states that words make, by which `orbits` counts
statistics         a statistic of words as its least machine
sums, parts        compositions, read a part at a time
lattice, walks     lattice paths: an automaton times a position
weighted_walks     the same, by a statistic
passages           the grammar of the paths with one axis, for their generating function
grid               arrays, a cell at a time, with `grid_watchers` and the compiled `grid_states`
frontier           tilings of a strip, and sets in a graph that repeats
growth             whether a strip is far too wide, judged from narrower ones
"""
