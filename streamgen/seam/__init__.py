"""What every family provides, and all that the rest of streamgen may ask of one.

    family      `Family`: a kind of object, and the search through its definitions
    definition  `Definition`: one of them, as far as the store and the lists need it
    countable   `Countable`: its terms and its objects. A typed sentence is one too
    statistics  `Statistic`: a number that each object has, by which it is counted in a triangle
    pictures    how an object is drawn, in a terminal and on the page
    lengths     how many terms identify a sequence

`Definition` and `Countable` are apart because the store reads definitions and must never count.
docs/extending.md builds a family on these classes.
"""
