"""A kit for families whose definitions are familiar objects under short local restrictions.

In "unlabelled trees in which every leaf has a neighbour of degree 2", the *variant* is unlabelled
trees. The *restriction* has the *amount* "every", the *conditions* "leaf" and "degree 2", and the
*link* "neighbour". A family states its variants, and the kit does the rest.

    variant, colours     what a family states, and helpers for that
    amounts, formulas    how many; short ways to write logic
    elements             the restriction that most families share
    definition, score    one definition: its code, sentence, name and points
    counting, listing    its terms and its objects
    family, normal_form  the search, and when two definitions have the same objects
    phrasing             the canonical name
    request, named       the statements of a name that was typed, and the definition that they give
    conditions, sizes    from such statements to restrictions on elements, and on parts and runs
"""
