"""Searching the names of sequences. A word is found whole, in any number and either spelling."""

import re
from functools import lru_cache

from store.tables.records import Sequence
from streamgen.search.families.codes import family_of
from streamgen.search.families.definition import definition_of, name_of

_WORD = re.compile(r"(?:non-)?[^\W_]+")
_SPELLINGS = {
    "labeled": "labelled",
    "color": "colour",
    "neighbor": "neighbour",
    "vertices": "vertex",
    "leaves": "leaf",
    "children": "child",
    "deficiencies": "deficiency",
}
_IDLE = frozenset({"a", "an", "and", "in", "n", "number", "of", "on", "the", "which", "with"})
_ALSO = {
    "up to rotation": "necklace unlabelled",
    "over {0,1,2}": "ternary",
    "over {0,1,2,3}": "quaternary",
    "red or": "coloured",
    "partitions of n ": "integer",
    "partitions of n.": "integer",
    "every vertex has exactly two neighbours": "2 regular",
    "every vertex has exactly three neighbours": "3 regular cubic",
    "{1,...,n}": "labelled",
}
"""What a name says in other words."""


def words_in(text: str) -> tuple[str, ...]:
    return tuple(word for word in dict.fromkeys(_stems(text)) if word not in _IDLE)


def is_named(sequence: Sequence, words: tuple[str, ...]) -> bool:
    """Whether one of its definitions has all the words, in its name or its family's.

    The name of the OEIS entry that it matches best will do too.
    """
    for match in sequence.oeis["matches"][:1] if sequence.oeis else ():
        if set(_stems(match["name"])).issuperset(words):
            return True
    for code in {sequence.definition.code, *sequence.codes.values()}:
        name = name_of(definition_of(code, sequence.relation.seed if sequence.relation else ()))
        said = {*_stems(name), *_stems(family_of(code))}
        said.update(
            word for phrase, more in _ALSO.items() if phrase in name for word in more.split()
        )
        if said.issuperset(words):
            return True
    return False


def _stems(text: str) -> list[str]:
    return list(map(_stem, _WORD.findall(text.lower().replace("'s", ""))))


@lru_cache(1 << 12)
def _stem(word: str) -> str:
    for spelling, ours in _SPELLINGS.items():
        word = word.replace(spelling, ours)
    return word[:-1] if len(word) > 3 and word.endswith("s") and not word.endswith("ss") else word
