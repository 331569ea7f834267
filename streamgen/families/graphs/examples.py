"""Usual names of graphs, from which suggestions take their order."""

EXAMPLES = """
labeled graphs
    on n nodes
    with no isolated vertices
    with k edges
    with maximum degree at most 2
    in which every vertex has even degree
    with exactly 2 connected components
    with n vertices
    with an even number of edges
    with no vertices of degree 1
    with at most 3 edges
    with minimum degree at least 2
    without isolated vertices
    with loops allowed
connected labeled graphs
unlabeled graphs
connected graphs on n unlabeled nodes
graphs on n labeled nodes
simple graphs on n unlabeled nodes
labeled bipartite graphs
labeled cubic graphs on 2n vertices
labeled 2-regular graphs
perfect matchings of [2n]
"""
