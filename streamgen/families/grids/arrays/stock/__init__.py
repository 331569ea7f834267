"""The rules that are mined.

kind                                       what a kind of them states
pairs, cells, patterns, lines, subblocks   the kinds
menu                                       their numbers in codes, and the shapes that take them
"""
