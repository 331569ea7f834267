"""Usual names of plane trees, from which suggestions take their order."""

EXAMPLES = """
plane trees with n edges
    having exactly three leaves
    in which every node has at most two children
    of height at most 3
    having k leaves
    having an odd number of leaves
    having root of degree 2
    with no nodes of outdegree 1
    with exactly three leaves
ordered trees with n edges
ordered trees with n nodes
plane trees with n nodes
full binary trees with n leaves
full ternary trees with n internal nodes
series-reduced ordered trees with n leaves
"""
