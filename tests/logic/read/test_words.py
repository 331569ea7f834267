"""No word of a definition is dropped: a change to one is refused, warned of, or shows."""

import random
import re

from streamgen import ParseError, format_sentence
from streamgen.logic.read.parsing import parse
from streamgen.logic.read.statements import without_comments
from tests.logic.read.test_notations import CASES
from tests.logic.read.test_typing import DEFINITIONS

TEXTS = [
    *(without_comments(row["typed"].replace("⏎", "\n")) for row in DEFINITIONS),
    *(without_comments(text) for _, _, text in CASES),
    "no x likes x",
    "for every x, exactly one y likes x",
    "G is a simple connected graph",
]
WORDS = [(text, word) for text in TEXTS for word in re.finditer(r"(?<![\\{\w])\w+\b(?!\.\w)", text)]
OPTIONAL = re.compile(
    r"(?i)an?|the|for|there|is|has|holds|with|where|if|then|and|either|neither|two|distinct|some"
    r"|all|forall|exists|V|simple|vert(ex|ices)|elements?|\d"
)
"""Each says again what another word does, as `for` in `for all` and `neither` before `nor`."""


def reading(text):
    try:
        return parse(text)
    except ParseError:
        return None


def changed(replacement, size):
    """Some words with the sentence before and after the change, unless that is noticed aloud."""
    for text, word in random.Random(replacement).sample(WORDS, size):
        new = text[: word.start()] + replacement.format(word[0]) + text[word.end() :]
        before, after = reading(text), reading(new)
        if after and len(after.warnings) <= len(before.warnings):
            yield word[0], new, before, after


def test_deleting_a_word_changes_the_sentence():
    unnoticed = [
        new
        for word, new, before, after in changed("", 600)
        if after == before and not OPTIONAL.fullmatch(word)
    ]
    assert unnoticed == []


def test_a_new_word_shows_in_the_sentence_or_in_a_warning():
    cases = [*changed("zork", 500), *changed("zork {}", 300), *changed("{} zork", 300)]
    lost = [
        new
        for _, new, _, after in cases
        if "zork" not in format_sentence(after) + "".join(after.warnings)
        and not re.search(r"\nzork = \d", new)  # This names the domain.
    ]
    assert len(cases) > 20 and lost == []


def test_a_negation_is_never_lost():
    cases = list(changed("not {}", 300))
    assert len(cases) > 20 and [new for _, new, before, after in cases if after == before] == []


def test_the_width_of_a_space_changes_nothing():
    for text in TEXTS:
        assert parse(re.sub(r"(?<!\\) ", " \u00a0", text)) == parse(text), text
