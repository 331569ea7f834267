"""Usual names of subsets, from which suggestions take their order."""

EXAMPLES = """
subsets of {1,...,n}
    with no two consecutive elements
    in which no two elements differ by 2
    with exactly 3 elements
    with an even number of elements
    containing no three consecutive integers
    whose sum is divisible by 3
    in which consecutive elements differ by at least 3
    with k elements
    containing only primes
    that sum to 0 mod n
    with largest element at most 5
    without consecutive elements
    such that no two elements differ by 1 or 3
subsets of [n]
nonempty subsets of {1,...,n}
3-subsets of an n-set
"""
