"""The whole way from a name to what it counts. The reader is strict.

Every word must be in the table of a family that has the first noun. Each parse is put to that
family, and the name is read only if all that make sense lead to one canonical name.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches
from functools import cache, cached_property, partial
from itertools import accumulate, pairwise
from typing import TypeAlias

from streamgen.errors import InputError, ParseError, UnsupportedError
from streamgen.names.amounts import NUMBERS
from streamgen.names.hints import Phrases, UnhintedError, nearest
from streamgen.names.joints import JOINTS
from streamgen.names.said import (
    AttachmentError,
    MeaninglessError,
    Quality,
    SizeError,
    Statement,
    UncountableError,
)
from streamgen.names.tokens import Atom, Trie, atoms_of, longest, phrases_of, trie_of
from streamgen.names.wording import Wording
from streamgen.seam.countable import Countable

MAX_LENGTH, _MOST_NUMBERS = 2000, 64
_A_NUMBER = rf"(?i)\b(\d+|{'|'.join(NUMBERS)})$"
_COMMA = "if a condition is about the whole object, put a comma before it"

_Parse: TypeAlias = list[Statement] | MeaninglessError


class Reader:
    def __init__(self, wordings: Sequence[Wording]) -> None:
        self._wordings = wordings
        self._nouns = [trie_of({"OBJECTS": wording.table["OBJECTS"]}) for wording in wordings]
        self._trie = trie_of(*({"OBJECTS": wording.table["OBJECTS"]} for wording in wordings))

    def wordings_of(self, text: str) -> list[Wording]:
        """The wordings that have the first noun of a text, those with the longest noun first."""
        return self._with_first_noun(atoms_of(text[:MAX_LENGTH]), text)

    def read(self, text: str, unlabelled: bool = False) -> Countable | None:
        """Read a name, as if it said "unlabeled" too if that is asked. Without a noun, give None.

        Raises:
            ParseError: A word is unknown or out of place, or the name has several readings.
                It may be an `UnhintedError`.
            UnsupportedError: It is understood, but cannot be counted or is past a limit.
        """
        if excess := _excess(text):
            raise UnsupportedError(f"a name has at most {excess}", None, 0, text[:MAX_LENGTH])
        if not (wordings := self._with_first_noun(atoms := atoms_of(text), text)):
            return None
        also = [Quality("labeled", False)] * unlabelled
        readings: dict[str, Countable] = {}
        refusals: list[InputError] = []
        for wording in wordings:
            try:
                found = _one_reading(wording, _parses(wording, atoms, text), also)
                cautions = (say for at, say in wording.cautions.items() if re.search(at, text))
                readings[found.name] = found.warned(*cautions)
            except InputError as error:
                refusals.append(error)
        try:
            if not readings:
                raise max(refusals, key=_progress)
            return _only(readings)
        except (MeaninglessError, UncountableError) as error:
            kind = ParseError if isinstance(error, MeaninglessError) else UnsupportedError
            raise kind(str(error), None, 0, text) from None

    def nouns_near(self, words: Sequence[str]) -> str:
        """Quote the known nouns that are nearly some of these words, if any are."""
        known = self._known_nouns
        close = [each for word in words for each in get_close_matches(word.lower(), known, 2, 0.8)]
        return " or ".join(f'"{each}"' for each in dict.fromkeys(close))

    def without_noun(self, text: str) -> InputError:
        """The refusal of a text that `read` found no noun in."""
        atoms = atoms_of(text)
        unknown = [each for each in phrases_of(trie_for(None), atoms, text, {}) if not each.kind]
        words = [text[each.start : each.end] for each in unknown]
        # The unknown words that stand together at the start, such as "Motzkin paths".
        joined = accumulate(words, "{} {}".format)
        said = max((each for each in joined if each in text), key=len, default="")
        named = f'"{_shown(said)}" names no' if said else "the name has no"
        reason, hint = f"{named} objects that can be counted;", partial(self._nouns_for, words[:4])
        return UnhintedError(reason, hint, unknown[0].start + 1 if unknown else 0, text)

    @cached_property
    def _known_nouns(self) -> list[str]:
        return Phrases(self._trie).every()

    def _nouns_for(self, words: Sequence[str]) -> str:
        if near := self.nouns_near(words):
            return f"the nearest known nouns are {near}"
        return f"those are {', '.join(dict.fromkeys(each.noun for each in self._wordings))}"

    def _with_first_noun(self, atoms: Sequence[Atom], text: str) -> list[Wording]:
        first = next((at for at in range(len(atoms)) if longest(self._trie, atoms, at, text)), None)
        if first is None:
            return []
        nouns = (longest(trie, atoms, first, text) for trie in self._nouns)
        ends = {each: noun[0] for each, noun in zip(self._wordings, nouns, strict=True) if noun}
        return sorted(ends, key=lambda each: -ends[each])


def _excess(text: str) -> str | None:
    """The limit that a text is past, if any. The work on a list grows as the cube of its length."""
    if len(text) > MAX_LENGTH:
        return f"{MAX_LENGTH:,} characters"
    return f"{_MOST_NUMBERS} numbers" if len(re.findall(r"\d+", text)) > _MOST_NUMBERS else None


def _parses(wording: Wording, atoms: Sequence[Atom], text: str) -> list[_Parse]:
    # Lark takes a tenth of a second to start, which a sentence need not pay.
    from streamgen.names.parsing import StuckError, parses_of

    phrases = list(phrases_of(trie_for(wording), atoms, text, wording.forms))

    def near(start: int, end: int, kinds: Collection[str] | None = None) -> str:
        known = _phrases_for(wording)
        return nearest(text[start:end], known.every() if kinds is None else known.of_kinds(kinds))

    for _, _, start, end in (each for each in phrases if not each.kind):
        reason = f'"{_shown(text[start:end])}" is not known in the names of {wording.noun}'
        hint = partial(near, start, end)
        raise UnhintedError(f"{reason}; the nearest known phrases are", hint, start + 1, text)
    for before, noun in pairwise(phrases):
        if noun.kind == "THING" and getattr(noun.meaning, "is_plural", False):
            _refuse_compound(text, before.end, noun.end)
    try:
        return parses_of(phrases, wording)
    except StuckError as error:
        _, _, start, end = phrases[min(error.place, len(phrases) - 1)]
        said, hint = text[start:end], partial(near, start, end, error.expected)
        if error.place == len(phrases):
            reason, start = f'the name ends too soon; after "{said}" could come', end
        else:
            reason = f'"{said}" does not fit here; the nearest phrases that do are'
        raise UnhintedError(reason, hint, start + 1, text) from None


def _refuse_compound(text: str, hyphen: int, end: int) -> None:
    """Elsewhere a hyphen only parts words. But "2-blocks" are not two blocks."""
    if text[hyphen] in "-‐‑–" and (number := re.search(_A_NUMBER, text[:hyphen])):
        said = f'"{text[number.start() : end]}" may give their size or their number'
        advice = f'for a size write "of size {number[0]}" after the noun, or else drop the hyphen'
        raise ParseError(f"{said}; {advice}", None, number.start() + 1, text)


def _one_reading(wording: Wording, parses: list[_Parse], also: Sequence[Statement]) -> Countable:
    readings: dict[str, Countable] = {}
    refusals: list[InputError] = []
    said = [[*each, *also] for each in parses if isinstance(each, list)]
    # The flattest parse comes first, since its refusal is the likeliest to be of use.
    if said[1:]:
        said.sort(key=lambda each: (-len(each), len(text := repr(each)), text))
    for statements in said:
        try:
            found = wording.define(statements)
            readings.setdefault(found.name, found)
        except (MeaninglessError, UncountableError) as error:
            refusals.append(error)
    rivals = [each for each in refusals if isinstance(each, UncountableError)]
    if not readings:
        refusals += (each for each in parses if isinstance(each, InputError))
        best = min(rivals or refusals, key=lambda each: isinstance(each, SizeError))
        if any(isinstance(each, AttachmentError) for each in refusals):
            raise UncountableError(f"{best}; {_COMMA}")
        raise best
    found = _only(readings)
    if rivals:
        raise UncountableError(f"{rivals[0]}; {_COMMA}")
    if excess := _excess(found.name):
        raise UncountableError(f"written out, the name is past the limit of {excess}")
    return found


def _only(readings: Mapping[str, Countable]) -> Countable:
    if len(readings) > 1:
        ways = ["this name has several readings; write the one meant:", *sorted(readings)]
        raise MeaninglessError("\n  ".join(ways))
    [found] = readings.values()
    return found


def _progress(refusal: InputError) -> int:
    """How far a wording got. Where several share a noun, the furthest has the best advice."""
    if isinstance(refusal, ParseError):
        return refusal.column
    return MAX_LENGTH + 1 + isinstance(refusal, UncountableError)


def _shown(words: str) -> str:
    """Control characters could drive a terminal."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in words[:60])


@cache
def _phrases_for(wording: Wording) -> Phrases:
    return Phrases(trie_for(wording))


@cache
def trie_for(wording: Wording | None) -> Trie:
    """The phrases of a wording, or without one those that all share."""
    if not wording:
        return trie_of(JOINTS)
    return trie_of({} if wording.stands_alone else JOINTS, wording.table)
