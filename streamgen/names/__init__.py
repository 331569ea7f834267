"""Reading a name in controlled English, such as "binary words avoiding 0000 and 0101".

reader     the whole way: find the family, parse, and insist on one reading
wording    what a family provides: its table of phrases, and what it makes of statements
joints     the phrases that all families share
tokens     from a text to phrases
parsing    from phrases to every parse under grammar.lark
earley     the algorithm that finds them
meanings   from a parse to statements
hints      the nearest known phrases, for a refusal
said       those statements, which know no family
amounts    how many, and sizes such as 2n+1

Suggestions come from three more:

chart          what the grammar lets follow the start of a name
phrasebook     a wording's phrases and examples
continuations  the ways to go on that those give
"""
