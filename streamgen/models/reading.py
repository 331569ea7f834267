"""Any sentence in English, with the names that its author gave the predicates."""

import re

from streamgen.errors import InputError
from streamgen.logic import english
from streamgen.logic.clauses.clausal import clause_names, to_clauses
from streamgen.logic.english import verbatim
from streamgen.logic.english.words import INITIALS, colour_of, colours_of
from streamgen.logic.syntax import Axiom, Sentence, arities, walk
from streamgen.seam.definition import Reading


def reading_of(sentence: Sentence, is_as_written: bool = False) -> Reading:
    """In the words of coloured digraphs if it is of the paper's form, and else word for word.

    Unless it `is_as_written`, a predicate may be negated or reversed so that it reads better.
    """
    if any(isinstance(part, Axiom) for part in walk(sentence.formula)):
        return _literally(sentence)
    try:
        clauses = to_clauses(sentence)
    except InputError:
        return _literally(sentence)
    names = clause_names(sentence.formula)
    own = colours_of(arities(sentence.formula))
    # Who wrote "likes" wants to read about it, and not about its negation or its converse.
    has_own_names = not all(re.fullmatch(r"[A-Z][0-9]*", theirs) for theirs in names.values())
    has_own_names |= is_as_written or not INITIALS.keys().isdisjoint(own)
    reading = (english.read_as_written if has_own_names else english.read_aloud)(clauses)

    # The reading colours a predicate by its number, which must not override a colour in its name.
    colours = {colour_of(int(ours[1:])): own[name] for ours, name in names.items() if name in own}
    words = names | colours

    def renamed(text: str) -> str:
        either = "|".join(sorted(words, key=len, reverse=True))
        text = re.sub(rf"\b(?:{either})\b", lambda word: words[word[0]], text)
        return re.sub(r"\ba (?=orange)", "an ", text)

    said = renamed(reading.objects), renamed(reading.structures), renamed(reading.text)
    legend, changes = map(renamed, english.legend(reading)), map(renamed, reading.changes)
    return Reading(*said, legend=list(legend), changes=list(changes))


def _literally(sentence: Sentence) -> Reading:
    said = verbatim.structures_of(sentence), verbatim.say(sentence.formula)
    return Reading(verbatim.objects_of(sentence), *said, legend=verbatim.legend(sentence))
