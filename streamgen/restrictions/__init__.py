"""A kit for families whose definitions are familiar objects under short restrictions.

In "Dyck paths with no ascent of length 3", the *species* is Dyck paths, and the *restriction* has
the *amount* "no". A family states its species with their kinds of restriction, and how they are
counted. The kit makes the codes, the names, the scores and the search.

    species              what a family states: `Species` and `Restriction`
    amounts, sets        the amounts and the sets of sizes that are mined, with their costs
    heights              the same for the height of a path or a tree
    specified, codes     one definition, and its bytes
    phrasing, score      its canonical name, and its points
    family               the search
    request, named       the statements of a name that was typed, and the definition that they give
    sizes                from such statements to restrictions on parts and runs
    part_phrases         with `part_grammar`, what the names of partitions and compositions share
    size_sums            sums and products over a set of sizes, for generating functions
    marks                conditions on how many things an object has, as weights in such a function
    part_series          what those functions share between partitions and compositions
    leads, lists         one count against another; lists after "containing" or "avoiding"

A *variant* is a species that a sentence defines, and there the kit counts too. In "unlabelled trees
in which every leaf has a neighbour of degree 2", the restriction has the *conditions* "leaf" and
"degree 2", and the *link* "neighbour".

    variant              what a family then states besides
    colours, formulas    helpers for stating a variant, and short ways to write logic
    elements             the restriction that most variants share
    witnesses            the statistic that counts the elements of which a formula holds
    definition           its sentence
    counting, listing    its terms and its objects
    assemblies           structures with so many components, from the connected ones
    normal_form          when two definitions have the same objects
    conditions           from a name's statements to restrictions on elements
"""
