"""The names of all words. Only their end may show that they are read round a circle."""

from collections.abc import Sequence

from streamgen.families import words
from streamgen.families.cyclic_words import FAMILY, necklaces, on_a_circle
from streamgen.families.words.naming import UNITS, alphabet_of, defined
from streamgen.families.words.phrases import TABLE
from streamgen.names.said import Quality, Statement
from streamgen.names.wording import Wording
from streamgen.restrictions.request import Request
from streamgen.seam.countable import Countable


def _define(statements: Sequence[Statement]) -> Countable:
    request = Request(statements, UNITS)
    symbols, shape = alphabet_of(request), request.take("shape", "row")
    is_necklace = request.take("up to rotation") or shape == "necklace"
    if shape == "row" and not is_necklace:
        return defined(request, words.FAMILY, words.words_over(symbols))
    # "Labeled" is left over and refused, since labelled beads are other objects.
    if Quality("labeled", False) in statements:
        is_necklace = request.is_unlabelled()
    circle = on_a_circle(symbols)
    return defined(request, FAMILY, necklaces(circle) if is_necklace else circle)


WORDING = Wording("words, necklaces", TABLE, _define)
