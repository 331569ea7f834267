"""Usual names of paths and walks, from which suggestions take their order."""

EXAMPLES = """
Dyck paths
    of semilength n
    with no hills
    of height at most 3
    avoiding UUU
    with k peaks
    with exactly two peaks
    in which every ascent has even length
    with no peaks at height 2
    with no ascents of length 3
    with no valleys at height 0
    with no UDU
    of length 2n
    with no peaks at even height
    with an odd number of returns
    with at most two returns
    avoiding UDU
    starting with UU
    ending with DD
    containing UUDD
    without hills
    with exactly one occurrence of UUD
Motzkin paths
    of length n
    with no peaks
    with no level steps at height 0
    avoiding UHD
    with k level steps
    with no UHD
    avoiding HH
Schroeder paths
    of semilength n
lattice paths from (0,0) to (n,n) with steps (1,0), (0,1), (1,1)
lattice paths from (0,0) to (n,n) using steps (1,0), (0,1), (2,2)
paths from (0,0) to (n,0) with steps (1,1), (1,-1), (2,0)
walks of n steps in the quarter plane with steps (-1,0), (1,0), (0,1), (0,-1)
walks within N^2 starting at (0,0) and consisting of n steps taken from {(-1,0), (0,-1), (1,1)}
excursions of length 3n with steps (1,1), (1,-2)
meanders of length n with steps (1,1), (1,-2)
bridges of length n with steps (1,1), (1,0), (1,-1)
grand Dyck paths
peakless Motzkin paths
Delannoy paths
skew Dyck paths
little Schroeder paths
Dyck n-paths
"""
