"""The terms of a definition of any family, as far as they identify its sequence or beyond."""

from collections.abc import Iterator
from math import ceil

from streamgen.counting.local.fragment import local_form
from streamgen.counting.spectrum import iter_clause_terms, iter_terms
from streamgen.logic.clauses import Definition
from streamgen.logic.combinations import is_beyond
from streamgen.logic.numerals import to_decimal
from streamgen.search.families.definition import AnyDefinition
from streamgen.search.families.words.languages import iter_counts
from streamgen.search.lengths import LINE, SHORT, Length


def iter_definition_terms(
    definition: AnyDefinition, terms: int, is_frugal: bool = False
) -> Iterator[int]:
    """What `count` gives for its sentence. Words take the shorter way through their automaton."""
    if isinstance(definition, Definition):
        return iter_clause_terms(definition.clauses, terms, is_frugal)
    if _has_automaton(definition):
        return iter_counts(definition, terms)
    return map(int, iter_terms(definition.sentence, terms, is_frugal))


def iter_identifying(definition: AnyDefinition, least: int) -> Iterator[list[int]]:
    """Ever longer lists of first terms, of which the last has the length that identifies them."""
    length = length_of(definition)
    if _is_lazy(definition):
        yield length.take(iter_definition_terms(definition, max(least, length.most)), least)
        return
    terms: list[int] = []
    reach = least
    while not length.is_reached(terms, least):
        terms = length.take(iter_definition_terms(definition, reach, True), least)
        yield terms
        if not any(terms) and len(terms) >= SHORT.most:
            return
        reach = _further(terms, length)


def length_of(definition: AnyDefinition) -> Length:
    if isinstance(definition, Definition) or not definition.variant.is_dear:
        return LINE
    is_linking = any(each.is_linking for each in definition.restrictions)
    is_dear = definition.variant.is_unlabelled or (is_linking and is_beyond(definition.sentence))
    return SHORT if is_dear else LINE


def _has_automaton(definition: AnyDefinition) -> bool:
    return not isinstance(definition, Definition) and bool(
        definition.variant.letters and not definition.variant.is_unlabelled
    )


def _is_lazy(definition: AnyDefinition) -> bool:
    """Whether its first terms cost no more when many are asked for."""
    if isinstance(definition, Definition) or _has_automaton(definition):
        return _has_automaton(definition)
    sentence = definition.sentence
    return is_beyond(sentence) and local_form(sentence) is not None


def _further(terms: list[int], length: Length) -> int:
    """The number of terms that reaches a length if they grow exponentially, or twice as many."""
    n, widths = len(terms), [len(to_decimal(term)) + 1 for term in terms]
    room, slope = length.characters - sum(widths), sum(widths[-2:]) / (2 * n - 1)
    while room > 0 and n < min(2 * len(terms), length.most):
        n += 1
        room -= ceil(slope * n)
    return max(n, len(terms) + 1)
