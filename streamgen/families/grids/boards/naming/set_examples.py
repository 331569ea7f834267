"""Usual names of sets in grid graphs, from which suggestions take their order."""

EXAMPLES = """
independent sets in the 2 X n grid graph
matchings in the n-ladder graph
spanning trees in the 3 X n grid graph
dominating sets in the n-cycle graph
perfect matchings in the 4 X n grid graph
maximal independent sets in the n-path graph
minimal dominating sets in the n-prism graph
vertex covers in the n X n king graph
edge covers in the n-wheel graph
Hamiltonian cycles in P_4 X P_n
proper 3-colorings of the 3 X n grid graph
ways to place nonattacking kings on a 3 X n board
"""
