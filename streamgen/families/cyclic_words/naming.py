"""The names of all words. Only their end may show that they are read round a circle."""

from collections.abc import Sequence

from streamgen.automata.orbits import Orbits
from streamgen.families import words
from streamgen.families.cyclic_words import FAMILY
from streamgen.families.cyclic_words.circles import necklaces, on_a_circle
from streamgen.families.cyclic_words.examples import EXAMPLES
from streamgen.families.words.alphabets import words_over
from streamgen.families.words.letters import MODULO
from streamgen.families.words.naming import UNITS, alphabet_of, defined
from streamgen.families.words.phrases import FORMS, MEANINGS, RULES, TABLE
from streamgen.families.words.shapes import up_to
from streamgen.names.said import Gloss, Quality, Statement, UncountableError
from streamgen.names.wording import Wording
from streamgen.restrictions.request import Request
from streamgen.seam.countable import Countable


def _define(statements: Sequence[Statement]) -> Countable:
    request = Request(statements, UNITS)
    symbols, shape = alphabet_of(request), request.take("shape", "row")
    is_necklace = request.take("up to rotation") or shape == "necklace"
    is_round = is_necklace or shape != "row"
    # "Labeled" is left over and refused, since labelled beads are other objects.
    if is_round and Quality("labeled", False) in statements:
        is_necklace = request.is_unlabelled()
    more = [request.take(each) for each in ("reversed", "renamed", "primitive", "palindromic")]
    orbits = Orbits(is_necklace, *more)
    if orbits.is_palindrome and (is_round or orbits.reverses):
        raise UncountableError("palindromes can be counted only as words, without a turn")
    if any(more) and is_round and not is_necklace:
        raise UncountableError('around a circle, only "necklaces" and "bracelets" have symmetries')
    variant = on_a_circle(symbols) if is_round else words_over(symbols)
    variant = necklaces(variant) if is_necklace else variant
    family = FAMILY if is_round else words.FAMILY
    is_linear = request.take("Lyndon") and Gloss(MODULO) not in statements
    found = defined(request, family, up_to(variant, orbits) if any(more) else variant)
    if is_linear and MODULO in found.name:
        raise UncountableError(
            "a Lyndon word has two ends, but its blocks can be counted only around a circle; "
            'for that, say "aperiodic necklaces"'
        )
    return found


WORDING = Wording(
    "words, necklaces, bracelets", TABLE, _define, FORMS, RULES, MEANINGS, examples=EXAMPLES
)
