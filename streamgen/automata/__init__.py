"""Finite automata, and counting their words by the transfer-matrix method.

machines  from a function that reads letters and counts what it finds, to an automaton
minimal   intersection, reversal and minimising, compiled
transfer  the number of words of each length
"""
