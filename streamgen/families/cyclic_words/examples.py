"""Usual names of words, necklaces and bracelets, from which suggestions take their order."""

EXAMPLES = """
binary words
    of length n
    avoiding 000
    with no two consecutive 1's
    with an even number of 1's
    in which every 0 is followed by a 1
    containing 101
    with k 1's
    starting with 0
    ending with 01
    with exactly two occurrences of 010
    avoiding 010 and 101
    with more 0's than 1's
    with no runs of length 2
    with no isolated 1's
    with at most two 1's
    with equal numbers of 0's and 1's
    in which every run has odd length
    in which 010 occurs exactly once
    with longest run of length 3
    without 111
    that avoid the subword 0110
    containing no 00
    containing the substring 11
    with no substrings equal to 000 or 101
    up to reversal
binary necklaces
    of length n
    with n beads
    avoiding 00
    with exactly three 1's
    with no three consecutive 1's
ternary words
    in which adjacent letters differ
    in which adjacent letters differ by at most 1
    with no two consecutive equal letters
    in which every letter occurs
binary strings of length n
binary bracelets
binary Lyndon words
words of length n over {0,1,2}
necklaces with n beads of 3 colors
bracelets with n beads of 3 colors
Lyndon words of length n over {0,1,2}
strings of length n over a 4-letter alphabet
n-bead necklaces with 3 colors
length n binary words
n-bit strings
5-ary words of length n
base 5 n-digit numbers with adjacent digits differing by one or less
reversible strings with n beads of 3 colors
binary palindromes
"""
