"""Lists the models of a sentence one by one, so that the first come before the rest are sought.

`structures.py` holds a partly decided structure in two integers, and `evaluation.py` tells whether
it can still become a model. `search.py` decides its atoms, by backtracking. `unlabelled.py` leaves
out isomorphic copies, and takes trees, functions and partitions ready-made from `shapes.py`.
"""

from collections.abc import Iterator

from streamgen.errors import InputError
from streamgen.listing.search import Search
from streamgen.listing.structures import World
from streamgen.listing.unlabelled import unlabelled
from streamgen.logic.combinations import check_combination
from streamgen.logic.syntax import Sentence

__all__ = ["MAX_SIZE", "World", "models"]

MAX_SIZE = 100


def models(sentence: Sentence, n: int) -> Iterator[World]:
    """Yield each model on 0..n-1 once, or one of each isomorphism class if it is unlabelled.

    >>> from streamgen.logic.read.parsing import parse
    >>> for world in models(parse("permutation(B) & ~(E x B(x, x))"), 3):
    ...     print(world)
    {'B': ((0, 1), (1, 2), (2, 0))}
    {'B': ((0, 2), (1, 0), (2, 1))}

    Raises:
        InputError: n is not from 1 to `MAX_SIZE`, or the sentence has weights, evidence,
            `any order` or a combination that cannot be counted. It is raised by the call itself.
    """
    if not 1 <= n <= MAX_SIZE:
        raise InputError(f"the size must be from 1 to {MAX_SIZE} to list models, and is {n}")
    if sentence.weights:
        raise InputError("a sentence with weights cannot be listed, as its terms count no objects")
    if sentence.evidence:
        raise InputError("a sentence with named elements cannot be listed")
    if sentence.is_any_order:
        raise InputError(
            "a sentence with 'any order' cannot be listed, as each model has n! orders"
        )
    check_combination(sentence)
    search = Search(sentence.formula, n)
    found = unlabelled(search) if sentence.is_unlabelled else search.labelled()
    return (search.layout.world(node.sure) for node in found)
