"""Usual names of digraphs, tournaments and relations, from which suggestions take their order."""

EXAMPLES = """
labeled digraphs
    on n nodes
    with no sinks
    with exactly one source
    with k arcs
    in which every vertex has outdegree 2
    with no sources
    with loops allowed
    with no isolated vertices
    with maximum outdegree at most 2
    without sinks
labeled DAGs
labeled tournaments
unlabeled digraphs
strongly connected labeled digraphs
acyclic digraphs on n labeled nodes
labeled oriented graphs
relations on an n-set
symmetric relations on [n]
partial functions on [n]
"""
