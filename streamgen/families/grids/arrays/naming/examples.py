"""Usual names of arrays, from which suggestions take their order."""

EXAMPLES = """
n X 3 binary arrays
    with no two adjacent 1's
    with rows and columns nondecreasing
    with every row sum even
    with no element equal to more than one of its horizontal and vertical neighbors
    with every element equal to at least one horizontal or vertical neighbor
    avoiding 0 0 1 horizontally and 1 0 1 vertically
    with every 2 X 2 subblock summing to 2
    with no 2 X 2 subblock having equal diagonal elements
    with each 1 adjacent to 1 or 2 king-move neighboring 1's
    with every element unequal to some king-move neighbor
    with rows and columns in lexicographically nondecreasing order
    with exactly two 1's in each row
    with top left element zero
    without the pattern 0 1 0 diagonally or vertically
n X 3 0..2 arrays
    with adjacent elements differing by at most 1
    with new values introduced in row major order
    with rows unimodal
n X 2 0..1 arrays
n X n binary matrices
(n+1) X 3 0..2 arrays
(n+1) X (2+1) 0..2 arrays
3 X n binary arrays
"""
