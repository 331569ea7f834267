"""Searching the names of sequences. A word is found whole, in any number and either spelling."""

import re
from functools import lru_cache

from store.tables.records import Record
from streamgen.triangles.derived import Total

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


def words_in(text: str) -> tuple[str, ...]:
    return tuple(word for word in dict.fromkeys(_stems(text)) if word not in _IDLE)


def is_named(sequence: Record, words: tuple[str, ...]) -> bool:
    """Whether one of its definitions has all the words, in its name or its family's.

    The name of the OEIS entry that it matches best will do too.
    """
    for match in sequence.oeis["matches"][:1] if sequence.oeis else ():
        if set(_stems(match["name"])).issuperset(words):
            return True
    for code in {sequence.best.code, *(each.code for each in sequence.members if each.length)}:
        definition = sequence.decode(code)
        name, family = definition.name, definition.family
        also = (more for phrase, more in family.synonyms.items() if phrase in name)
        # The total of a measure is named as its sum.
        total = "total" * isinstance(definition, Total)
        said = set(_stems(" ".join([name, family.name, total, *also])))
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
