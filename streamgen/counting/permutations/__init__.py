"""Counting and listing permutations. They are tuples of 0, …, n - 1 in one-line notation.

quotas      how many of some things there may be, and the counts so far
cycles      by the lengths of the cycles, and by excedances: the exponential formula
necklaces   by cycles and descents, and unlabelled ones by cycles: multisets of necklaces
arches      by inversions, excedances and components together: Motzkin paths
ranks       by ascents, descents and consecutive patterns: a transfer on the last entries' ranks
diagonals   by the displacements p(i) - i: transfer matrices for rooks on diagonals
statistics  by inversions, successions or components
tableaux    by the longest increasing subsequence: Young's lattice
avoiders    by classical patterns, with `prefixes`, or with `growth` if more is asked
listing     from left to right, under whatever prunes a prefix
"""
