"""Usual names of tilings, from which suggestions take their order."""

EXAMPLES = """
domino tilings of a 2 X n rectangle
domino tilings of a 4 X n rectangle
tilings of a 2 X n rectangle with dominoes and right trominoes
tilings of a 3 X n rectangle with 1 X 1 and 2 X 2 tiles
tilings of a 3 X n board using straight trominoes
tilings of a 2 X n board using monominoes and dominoes
tilings of an n X 3 rectangle using integer-sided squares
ways to tile a 3 X n rectangle with dominoes
monomer-dimer tilings of a 2 X n rectangle
"""
