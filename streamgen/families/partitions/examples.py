"""Usual names of partitions, from which suggestions take their order."""

EXAMPLES = """
partitions
    of n
    into distinct parts
    into odd parts
    into at most 3 parts
    with no part 1
    in which any two parts differ by at least 2
    with k parts
    into primes
    into parts congruent to 1 or 4 mod 5
    into powers of 2
    into exactly 4 parts
    into squares
    into parts of size at most 5
    into distinct odd parts
    into distinct primes
    into an even number of parts
    into parts not divisible by 3
    into parts 1, 2 and 5
    into parts of 2 kinds
    into 3 parts
    with largest part at most 4
    with an odd number of parts
    with no even parts
    with exactly two part sizes
    with at most 3 parts
    with more odd parts than even parts
    in which no part occurs more than twice
    in which the odd parts are distinct
    in which every part is at least 2
    such that the number of parts is odd
    without parts divisible by 3
    of 2n
set partitions
    of [n]
    with no singletons
    into exactly 3 blocks
    with k blocks
    into blocks of size at most 3
    into blocks of even size
    in which every block has odd size
    with an even number of blocks
    with no block of size 2
    with exactly one singleton
    with at most 3 blocks
    without singletons
    of an n-set
ordered set partitions
strict partitions
integer partitions of n
self-conjugate partitions
plane partitions
overpartitions
sets of lists
"""
