"""From text to a formula, in the notations of docs/syntax.md. `parsing` is the way in.

    statements   sets weights, options, `evidence` and the domain line apart from the formulas
    chains       reads a formula as a flat chain of `items`, through `binders`, `leaves`,
                 `expressions`, `sets`, `sizes` and `aggregates`, which share one `scanner`
    formulas     gives the chain its scopes, `precedence` its grouping, `atoms` its leaves' meaning
    orders       says what a comparison of elements means, and `properties` reads the axioms
    uniqueness   rewrites with two variables what three say, where that is possible
    doubts       finds names that suggest a misreading, and `meaning` what was hardly meant so
    advice       words warnings and refusals, and `phrases` those about a property named in words

It is not a grammar, because what a word is depends on the variables: `Rxy` is an atom of two
arguments only where x and y are quantified, and a scope ends with its variable's last use.
"""
