"""Usual names of permutations, from which suggestions take their order."""

EXAMPLES = """
permutations
    of [n]
    avoiding 231
    with no fixed points
    with exactly two cycles
    with k descents
    in which every cycle has odd length
    of order dividing 4
    avoiding 1342
    avoiding 123 and 132
    avoiding the consecutive pattern 123
    avoiding the patterns 2413 and 3142
    of length n
    with an even number of inversions
    with at most two descents
    with no cycles of length 2
    with no double descents
    with exactly one peak
    with longest increasing subsequence of length 3
    whose longest increasing run has length 3
    whose cycle lengths are odd
    with |p(i)-i| <= 2
    such that p(i) is not i or i+1
    satisfying -1 <= p(i)-i <= 2
    containing the pattern 123
    that avoid the pattern 321
    without fixed points
    of {1,...,n}
    which avoid the patterns 1234, 2341
    of n elements
derangements
    with an odd number of cycles
    avoiding 321
involutions
    of [n]
    with exactly one fixed point
    avoiding 321
alternating permutations
321-avoiding permutations
even permutations
indecomposable permutations
fixed-point-free involutions of [2n]
Av(1324)
Av(123, 132)
"""
