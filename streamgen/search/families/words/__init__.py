"""Words as finite automata.

letters   their formulas
machines  the automaton of one restriction
automata  intersection, minimising and counting, compiled
"""
