"""From what a user gives to something that counts. Every command, route and function comes here.

>>> list(read("V x E y B(x, y)").terms(3)), list(read("derangements").terms(5))
([1, 9, 343], [0, 1, 2, 9, 44])

A name and a sentence each have a reader, which is imported when it is first needed.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING

from streamgen.errors import InputError
from streamgen.logic.syntax import Sentence, Weight, arities
from streamgen.seam.countable import Countable
from streamgen.seam.family import imported

if TYPE_CHECKING:
    from streamgen.names.reader import Reader
    from streamgen.names.wording import Wording
    from streamgen.triangles.derived import Triangle

_NUMBER_OF = re.compile(r"\W*(?:a\(n\) ?(?:=|is) ?)?(?:the )?number of (?![xyzijk]\b)", re.I)
_DERIVED = re.compile(
    r"\W*(?:a\(n\) ?(?:=|is) ?)?(?:the )?(?:total|sum of|(?:ir)?regular triang|triang(?:le|ular))"
    r"[a-z]*[ ,:]+[a-z]|\W*T ?\(n, ?k\)[^&|]* number of |\W*(?:the )?number T ?\(n, ?k\) of ",
    re.I,
)
_PATTERN_CLASS = re.compile(r"\W*Av(_n)? ?\( ?[\d\[{]")
_STARTS_A_SENTENCE = re.compile(
    r"\W*(?:every|each|both|either|some|all|no|not|there|for|forall|exists?|if|exactly|at"
    r"|\w+ (?:is|are))\b",
    re.I,
)
_PLAIN_WORDS = re.compile(r"\W*[A-Za-z-]{4,} [A-Za-z-]{2,} [^\n]*\s*$")
_LOGIC = re.compile(r"[A-Za-z_]\d?\d?\(|[|~∀∃¬∧∨\\]|\b(?:forall|exists?|[xy])\b|\n\s*\S")
_LONGEST_MINED, _LONGEST_DERIVED = 20_000, 2000


def read(
    given: str | Sentence | Countable, unlabelled: bool = False, weights: Iterable[Weight] = ()
) -> Countable:
    """Read a name or a sentence, or take one that was read before.

    A definition stays itself, with its own way to count, unless it is to be unlabelled or weighted.

    Raises:
        ParseError: The text is malformed or ambiguous.
        UnsupportedError: It is well formed, but cannot be counted or is past a limit.
    """
    weights = tuple(weights)
    if isinstance(given, Countable) and (unlabelled or weights):
        given = given.text
    found = name_or_sentence(given, unlabelled) if isinstance(given, str) else given
    if isinstance(found, Countable):
        if weights:
            raise InputError("weights are for the predicates of a sentence, and a name has none")
        return found
    from streamgen.logic.read.weights import add_weights
    from streamgen.models import Models

    sentence = add_weights(found, weights)
    return Models(replace(sentence, is_unlabelled=sentence.is_unlabelled or unlabelled))


def read_name(text: str, unlabelled: bool = False) -> Countable:
    """Read a text that can only be a name. Raises `ParseError` as `read` does."""
    from streamgen.names.hints import UnhintedError
    from streamgen.triangles.reading import read_derived

    by_grammar = partial(_by_grammar, unlabelled=unlabelled)
    try:
        return read_derived(text, by_grammar) if len(text) <= _LONGEST_DERIVED else by_grammar(text)
    except UnhintedError as refusal:
        raise refusal.hinted() from None


def by_statistic(subject: Countable, statistic: str) -> "Triangle":
    """The triangle of a definition by a statistic such as "peaks", or by a predicate's size.

    Raises:
        InputError: Its objects have no such statistic. The message lists those that they have.
    """
    from streamgen.triangles.reading import triangle_of

    return triangle_of(subject, statistic[:_LONGEST_DERIVED], _by_grammar)


def _by_grammar(text: str, unlabelled: bool = False) -> Countable:
    try:
        found = _likely_reader(text).read(text, unlabelled) or _full_reader().read(text, unlabelled)
        if not found:
            raise _full_reader().without_noun(text)
    except InputError:
        if not unlabelled and (own := _recognised(text)):
            return own
        raise
    # A mined relation may have a name that the grammar words otherwise. In full, it stays itself.
    is_in_full = text.lstrip().startswith("Number of") and not unlabelled
    return (is_in_full and found.name != text.strip() and _recognised(text)) or found


def looks_like_name(text: str) -> bool:
    """This decides which reader is tried first, and whose refusal is shown if both refuse."""
    text = text[:_LONGEST_MINED]
    if _NUMBER_OF.match(text) or _PATTERN_CLASS.match(text) or _DERIVED.match(text):
        return True
    if _STARTS_A_SENTENCE.match(text) or not re.search("[A-Za-z]{4}", text):
        return False
    return bool(_PLAIN_WORDS.match(text)) or not _LOGIC.search(text)


def name_or_sentence(text: str, unlabelled: bool = False) -> Countable | Sentence:
    def as_sentence() -> Sentence:
        return _without_nouns(imported("streamgen.logic.read.parsing:parse")(text), text)

    def as_name() -> Countable:
        return read_name(text, unlabelled)

    first, second = (as_name, as_sentence) if looks_like_name(text) else (as_sentence, as_name)
    try:
        return first()
    except InputError as refusal:
        try:
            return second()
        except InputError:
            raise refusal from None


def wordings_of(text: str) -> list["Wording"]:
    """The wordings that have the first noun of a text."""
    return _reader(text).wordings_of(text)


def all_wordings() -> list["Wording"]:
    return [imported(place) for place, _ in _nouns_by_wording()]


def _without_nouns(sentence: Sentence, text: str) -> Sentence:
    """Refuse a known noun as a truth value, as in "trees and graphs". Warn of a misspelt one."""
    for name, arity in arities(sentence.formula).items():
        if not arity and name[3:] and _reader(name).wordings_of(name):
            raise InputError(f'"{name}" names objects, so it cannot be a truth value of a sentence')
    if re.fullmatch(r"[A-Za-z]{4,}", text) and (near := _reader(text).nouns_near([text])):
        return replace(sentence, warnings=(*sentence.warnings, f"was {near} meant, as a name?"))
    return sentence


def _recognised(text: str) -> Countable | None:
    from streamgen.families import FAMILIES
    from streamgen.names.tokens import american

    plain = " ".join(american(text[:_LONGEST_MINED]).split())
    plain = plain.removeprefix("number of ").removesuffix(".")
    return next(filter(None, (family.recognise(plain) for family in FAMILIES)), None)


def _reader(text: str) -> "Reader":
    """A reader of the wordings that may have a text's noun. If none has, it knows them all."""
    return likely if (likely := _likely_reader(text)).wordings_of(text) else _full_reader()


def _likely_reader(text: str) -> "Reader":
    from streamgen.names.tokens import american

    plain = american(text[:_LONGEST_MINED])
    return _reader_of(*[place for place, nouns in _nouns_by_wording() if nouns.search(plain)])


def _full_reader() -> "Reader":
    return _reader_of(*(place for place, _ in _nouns_by_wording()))


@cache
def _nouns_by_wording() -> list[tuple[str, re.Pattern[str]]]:
    from streamgen.families import FAMILIES

    return [(place, re.compile(nouns)) for each in FAMILIES for place, nouns in each.wordings]


@lru_cache(1 << 8)
def _reader_of(*wordings: str) -> "Reader":
    from streamgen.names.reader import Reader

    return Reader(list(map(imported, wordings)))
