"""From what a user gives to something that counts. Every command, route and function comes here.

>>> list(read("V x E y B(x, y)").terms(3))
[1, 9, 343]
"""

from collections.abc import Iterable
from dataclasses import replace

from streamgen.logic.read.parsing import parse
from streamgen.logic.read.weights import add_weights
from streamgen.logic.syntax import Sentence, Weight
from streamgen.models import Models
from streamgen.seam.countable import Countable


def read(
    given: str | Sentence, unlabelled: bool = False, weights: Iterable[Weight] = ()
) -> Countable:
    """Read a text, or take a sentence that a file's reader has parsed.

    Raises:
        ParseError: The text is malformed.
        UnsupportedError: It is well formed, but outside our logic or past a limit.
    """
    sentence = add_weights(parse(given) if isinstance(given, str) else given, weights)
    return Models(replace(sentence, is_unlabelled=sentence.is_unlabelled or unlabelled))
