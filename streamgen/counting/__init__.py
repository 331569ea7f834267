"""Lifted model counting.

A sentence is compiled (`compiler`, over the bit masks of `vocabulary`) into a signed sum of terms
(`forms`). Each term is a cell graph (`graphs`), which has a canonical key (`keys`) and a series:
by removing cells (`elimination`, compiled for the miner in `fixed_width`) or, where elements need
exact numbers of witnesses, by removing elements (`degrees`). `spectrum` puts these together,
and `formula` turns the same graphs into a sum that people can read.
"""
