"""The terms of a definition of any family, as far as they identify its sequence or beyond."""

from collections.abc import Callable, Iterator
from functools import partial
from math import ceil

from streamgen.counting.beyond import iter_local_terms
from streamgen.counting.local.fragment import local_form
from streamgen.counting.spectrum import iter_clause_terms, iter_terms
from streamgen.logic.clauses import EXISTS, Definition, prefix_of
from streamgen.logic.combinations import is_beyond
from streamgen.logic.numerals import to_decimal
from streamgen.search.families.definition import AnyDefinition, threshold_of
from streamgen.search.families.words.languages import iter_counts
from streamgen.search.lengths import LINE, MEDIUM, SHORT, Length

_ZEROS = 10
"""Where terms are dear, so many zeros are taken for no objects at all, past the threshold."""
_AFTER_ZEROS = 3
"""The terms that identify a sequence after its zeros, if those alone fill its length."""


def iter_definition_terms(
    definition: AnyDefinition, terms: int, is_frugal: bool = False
) -> Iterator[int]:
    """What `count` gives for its sentence, by the shortest way."""
    if isinstance(definition, Definition):
        return iter_clause_terms(definition.clauses, terms, is_frugal)
    if (lazily := _lazily(definition)) is not None:
        return lazily(terms)
    return map(int, iter_terms(definition.sentence, terms, is_frugal))


def iter_identifying(definition: AnyDefinition, least: int) -> Iterator[list[int]]:
    """Ever longer lists of first terms, of which the last has the length that identifies them."""
    terms: list[int] = []
    if lazily := _lazily(definition):
        yield (terms := LINE.take(lazily(max(least, LINE.most)), least))
    else:
        length, reach = length_of(definition), least
        while not length.is_reached(terms, least):
            yield (terms := length.take(iter_definition_terms(definition, reach, True), least))
            reach = _further(terms, length)
            if not any(terms) and len(terms) >= _ZEROS:
                break
    if not any(terms):
        yield from _past_zeros(definition, terms, least)


def _past_zeros(definition: AnyDefinition, zeros: list[int], least: int) -> Iterator[list[int]]:
    """Count on to the threshold, and if there are objects after all, until they are identified."""
    terms, threshold, length = zeros, threshold_of(definition), length_of(definition)
    while not any(terms) and len(terms) < threshold:
        yield (
            terms := list(iter_definition_terms(definition, min(threshold, len(terms) + 2), True))
        )
    if any(terms):
        shortest = max(least, next(n for n, term in enumerate(terms) if term) + _AFTER_ZEROS)
        while not length.is_reached(terms, shortest):
            reach = max(shortest, _further(terms, length))
            yield (terms := length.take(iter_definition_terms(definition, reach, True), shortest))


def length_of(definition: AnyDefinition) -> Length:
    """It goes by the form of the definition, and never by a clock, since ids depend on it."""
    if isinstance(definition, Definition):
        has_needs = any(prefix_of(clause)[1] > EXISTS for clause in definition.clauses)
        return MEDIUM if has_needs else LINE
    variant, linking = definition.variant, sum(r.is_linking for r in definition.restrictions)
    if not variant.is_dear or not (linking or variant.is_unlabelled) or _lazily(definition):
        return LINE
    return SHORT if linking > 1 or is_beyond(definition.sentence) else MEDIUM


def _lazily(definition: AnyDefinition) -> Callable[[int], Iterator[int]] | None:
    """A way to count it in which the first terms cost no more when many are asked for."""
    if isinstance(definition, Definition):
        return None
    if definition.variant.letters and not definition.variant.is_unlabelled:
        return partial(iter_counts, definition)
    local = local_form(definition.sentence)
    return partial(iter_local_terms, local) if local else None


def _further(terms: list[int], length: Length) -> int:
    """The number of terms that reaches a length if they grow exponentially, or twice as many."""
    n, widths = len(terms), [len(to_decimal(term)) + 1 for term in terms]
    room, slope = length.characters - sum(widths), sum(widths[-2:]) / (2 * n - 1)
    while room > 0 and n < min(2 * len(terms), length.most):
        n += 1
        room -= ceil(slope * n)
    return max(n, len(terms) + 1)
