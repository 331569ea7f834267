"""The reader, which turns a text in any notation of docs/syntax.md into a `Sentence`.

Start at `parsing`, which calls these steps in order. Text from `files` goes the same way.

    1. normalise   `statements` sets `weights`, options and evidence apart from the formulas.
    2. parse       `chains` turns each formula into a flat list of `items`. It calls `binders` and
                   `quantifiers` for quantifiers, `calls` and `counts` for their other notations,
                   `sizes` for cardinality constraints, and `leaves`, `expressions` and `sets` for
                   atoms. All match `spellings` with one `scanner`.
    3. resolve     `scopes` ends each quantifier, `precedence` groups the connectives, and `atoms`
                   and `orders` give each leaf its meaning.
    4. check       `parsing` refuses what is outside the logic, unless `width` can rewrite it.
    5. warn        `warnings` looks for likely misreadings.

Every step records what it learns in the `Notes` of `source`, and takes long messages from `advice`.

A parser generator would not do, because what a word is depends on the variables: `Rxy` is R(x, y)
only where x and y are quantified, and a scope may end with its variable's last use.
"""
