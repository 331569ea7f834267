"""Usual names of trees and forests, from which suggestions take their order."""

EXAMPLES = """
rooted trees
    with n nodes
    of height at most 3
    with exactly three leaves
    in which every node has at most two children
    with k leaves
    on n labeled nodes
    with an even number of leaves
    with no node of outdegree 1
labeled trees
    on n nodes
    with maximum degree at most 3
    with no vertices of degree 2
    in which every vertex has odd degree
    in which every node has degree at most 4
    in which every leaf has a neighbor of degree 2
unlabeled trees
labeled rooted trees
unlabeled rooted trees
trees on n labeled nodes
series-reduced trees with n nodes
labeled forests
    with 3 trees
    with no isolated vertices
forests of rooted trees
"""
