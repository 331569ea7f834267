"""The one canonical name of a variant with some restrictions, whatever their order."""

import re
from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from streamgen.names.amounts import listed
from streamgen.restrictions.codes import Part, decode
from streamgen.restrictions.species import Attribute, Species
from streamgen.seam.definition import Reading


class _Worded(NamedTuple):
    order: list[str]
    attribute: Attribute | None
    phrase: str
    glosses: tuple[str, ...]


_by_order = attrgetter("order")


def reading_of(variant: Species, parts: Sequence[Part], head: str) -> Reading:
    worded = _in_order(variant, parts)
    phrases = list(dict.fromkeys(each.phrase for each in worded))
    text = _all_of(phrases or ["there is no further restriction"]) + _gloss(worded)
    return Reading(_objects(variant, worded, head), head, text, phrases)


def name_of(variant: Species, parts: Sequence[Part], head: str) -> str:
    return f"Number of {_objects(variant, _in_order(variant, parts), head)}."


def _in_order(variant: Species, parts: Sequence[Part]) -> list[_Worded]:
    return sorted([_worded(variant, part) for part in parts], key=_by_order)


def _objects(variant: Species, worded: list[_Worded], head: str) -> str:
    """Put the short forms after the `head`, by their joints, and the rest after "in which"."""
    groups: dict[str, list[str]] = {joint: [] for joint in ("", *variant.joints)}
    clauses = []
    for each in worded:
        joint, text = each.attribute or ("", "")
        # "Into odd parts and three parts" would be no English.
        if text and not (joint == "into" and groups[joint] not in ([], [text])):
            groups[joint].append(text)
        else:
            clauses.append(each.phrase)
    adjectives = dict.fromkeys(groups.pop(""))
    pieces = [_joined(joint, *texts) for joint, texts in groups.items() if texts]
    pieces += [f"in which {_all_of(clauses)}"] if clauses else []
    return " ".join([*adjectives, head, ", ".join(pieces)]).rstrip(", ") + _gloss(worded)


def _gloss(worded: list[_Worded]) -> str:
    glosses = [gloss for each in worded for gloss in each.glosses]
    return f" ({'; '.join(dict.fromkeys(glosses))})" if glosses else ""


def glosses_of(variant: Species, part: Part) -> tuple[str, ...]:
    """A condition that joins others has their glosses as one text."""
    texts = decode(variant, part).glosses(variant)
    return tuple(each for text in texts if text for each in text.split("; "))


@lru_cache(1 << 15)
def _worded(variant: Species, part: Part) -> _Worded:
    restriction = decode(variant, part)
    attribute, phrase = restriction.attribute(variant), restriction.phrase(variant)
    text = attribute.text if attribute else phrase
    # Numbers go by their length first, so that 11 comes before 000.
    order = [each.rjust(9, " ") if each.isdigit() else each for each in re.split(r"(\d+)", text)]
    # After "the scattered subsequence 101", a bare block would seem to be another of those.
    order = ["~"] * text.startswith("the scattered") + order
    return _Worded(order, attribute, phrase, glosses_of(variant, part))


@lru_cache(1 << 12)
def _joined(joint: str, *given: str) -> str:
    texts = list(dict.fromkeys(given))
    if joint not in ("avoiding", "containing", "with"):
        return ", ".join(f"{joint} {text}" for text in texts)
    is_plain = not any(re.search(r",| and | or | that ", text) for text in texts)
    return f"{joint} {listed(texts) if is_plain else _all_of(texts)}"


def _all_of(phrases: list[str]) -> str:
    """The comma keeps "and" from seeming to join two nouns."""
    *others, last = dict.fromkeys(phrases)
    return f"{', '.join(others)}{', and ' * bool(others)}{last}"
