"""Usual names of compositions, from which suggestions take their order."""

EXAMPLES = """
compositions
    of n
    into odd parts
    into parts 1 and 2
    into distinct parts
    with no part 2
    in which adjacent parts differ
    with k parts
    into at most 3 parts
    into primes
    into parts of size at least 2
    into exactly 4 parts
    into powers of 2
    into squares
    with an even number of parts
    with no two consecutive equal parts
    with largest part at most 4
    with exactly one even part
    with at most two rises
    with as many odd parts as even parts
    in which every part is odd
    in which the first part is odd
    starting with 1
    without even parts
    of 2n
palindromic compositions
Carlitz compositions
unimodal compositions
cyclic compositions
"""
