"""A draft's name, and the comments that say what else it counts. None speaks of our logic."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from store.queries.public import other_families, public_record
from store.tables.records import Record
from streamgen.alarm import take_within
from streamgen.errors import InputError, until_refused
from streamgen.models import Models
from streamgen.models.reading import reading_of
from streamgen.names.amounts import Size
from streamgen.reading import read_name
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Reading
from streamgen.triangles.derived import Derived, Total, Triangle

_SIZE = re.compile(r"\b(\d*)n([+-]\d+)?\b(?!,k\))")
_MEANING = re.compile(r"(\S+)\((x|x, y)\) means that (.*)\.")
_LABELS = {
    r"x is (\w+)": r"\1",
    r"there is an? ((?:\w+ )?arc) from x to y": r"\1s",
    r"x is mapped to y": "map",
    r"x and y are adjacent": "adjacent pairs",
}
"""What a predicate means, and what its set is called in an example."""
_PLAINER = {
    r"the elements 1, …, n": "{1,...,n}",
    r"choices of the sets? (\w+(?:(?:, | and )\w+)+) on \{": r"choices of subsets \1 of {",
    r"choices of the set (\w+) on \{": r"subsets \1 of {",
    r"choices of the set (\w+) on n labeled elements": r"subsets \1 of {1,...,n}",
    r"choices of the sets (\w+(?:(?:, | and )\w+)+) on n labeled elements": (
        r"choices of subsets \1 of {1,...,n}"
    ),
    r"(subsets [\w, ]+ of \{1,...,n\}) in which": r"\1 such that",
    r"\((\w+) is in (\w+) and (\w+) is in (\w+)\), then": r"\1 is in \2 and \3 is in \4, then",
    r"choices of the ([a-z ]*?(?:relation|graph|function|permutation)) (\w+) on ": r"\1s \2 on ",
    r"\(it is false that \((\w+) is in (\w+) and (\w+) is in \2\)\)": (
        r"\1 and \3 are not both in \2"
    ),
    r"if (\w+) comes just after (\w+),": r"if \1 = \2+1,",
}
"""What the word-for-word reading of a sentence has, and how an entry says it."""
_EXPLAINED = {
    "Two variables may stand for the same element.": "The elements in a condition may be equal.",
    "A two-way neighbor is both.": "A two-way neighbor is both an in- and an out-neighbor.",
    "Choices that differ only in the names of the elements count once.": (
        "They are counted up to isomorphism."
    ),
}
_COMPARED, _READING_SECONDS = 6, 2.0
_MOST_OTHERS = 3


class _Typed(Models):
    """A sentence in words that fit its own predicates, so that its example and program agree."""

    @cached_property
    def reading(self) -> Reading:
        reading = reading_of(self.sentence)
        reading = reading_of(self.sentence, is_as_written=True) if reading.changes else reading
        objects = reading.objects
        for ours, plain in _PLAINER.items():
            objects = re.sub(ours, plain, objects)
        return reading._replace(objects=objects)


def in_plain_words(subject: Countable) -> Countable:
    """Give a typed sentence the English that a draft has. Any other has its canonical name."""
    if subject.family_name or not (sentence := base_of(subject).sentence):
        return subject
    if isinstance(subject, Triangle | Total):
        return type(subject)(_Typed(sentence), subject.statistic)
    return _Typed(sentence)


def base_of(subject: Countable) -> Countable:
    return subject.counted if isinstance(subject, Derived) else subject


def resized(text: str, size: Size, letter: str = "n") -> str:
    """Put another size for n, in this letter.

    >>> resized("tilings of a 3 X n board, or of [2n-1]; T(n,k)", Size(3, 1))
    'tilings of a 3 X (3n+1) board, or of [6n+1]; T(n,k)'
    """

    def composed(found: re.Match[str]) -> str:
        old = Size(int(found[1] or 1), int(found[2] or 0))
        new = Size(old.times * size.times, old.at(size.plus))
        before, after = text[: found.start()], text[found.end() :]
        is_bound = before.endswith((" X ", "*", "-")) or after.startswith((" X ", "-", "/", "*"))
        needs_brackets = (new.plus and is_bound) or (new != old and after.startswith("^"))
        return (f"({new})" if needs_brackets else str(new)).replace("n", letter)

    return _SIZE.sub(composed, text)


def name_on(subject: Countable, size: Size, terms: list[Any]) -> str:
    """Name the `terms` or rows that a definition has at some sizes, canonically if it can be."""
    name = resized(subject.name, size)
    if subject.family_name and size != Size():
        with suppress(InputError):
            read, first = read_name(name), terms[:_COMPARED]
            if take_within(_READING_SECONDS, until_refused(read.by_size(len(first)))) == first:
                return read.name
    return name


def quantity_in(name: str) -> str:
    """Turn a name into what a term is.

    >>> quantity_in("Total number of parts in all partitions of n.")
    'the total number of parts in all partitions of n'
    """
    said = name.removeprefix("Triangle read by rows: T(n,k) is the ").removesuffix(".")
    return f"the {said[0].lower()}{said[1:]}"


def conventions_of(subject: Countable) -> list[str]:
    """Explain, on one line if at all, the words of a name that was made from a sentence."""
    if not isinstance(base := base_of(subject), Models):
        return []
    legend = (each for each in base.reading.legend if not _MEANING.fullmatch(each))
    said = [_EXPLAINED.get(each, each) for each in legend]
    said = [each for each in said if not (each.startswith("A loop") and "(loops " in subject.name)]
    if isinstance(subject, Derived):
        said += [f"{each}." for each in meanings_of(base, subject.name)]
    return [" ".join(said)] if said else []


def meanings_of(subject: Countable, text: str) -> Iterator[str]:
    """Say what each predicate that a text mentions stands for, as a set."""
    for found in filter(None, map(_MEANING.fullmatch, subject.reading.legend)):
        if re.search(rf"\b{re.escape(found[1])}\b", text):
            members = "x" if found[2] == "x" else "pairs (x,y)"
            yield f"{found[1]} is the set of {members} such that {found[3]}"


def without_predicates(subject: Countable, text: str) -> str:
    """In the notation of a digraph, write "arcs = " for "B0 = ", and "red = " for "U0 = "."""
    for found in filter(None, map(_MEANING.fullmatch, subject.reading.legend)):
        for meaning, label in _LABELS.items():
            if plain := re.fullmatch(meaning, found[3]):
                text = re.sub(rf"\b{re.escape(found[1])} = ", f"{plain.expand(label)} = ", text)
    return text


def equinumerous(record: Record | None, size: Size, offset: int) -> Iterator[str]:
    """Name a few objects of other families that have the same terms from size 1, proved first."""
    since = " for n >= 1," * (not size.at(offset))
    others = other_families(public_record(record)) if record else []
    others = [each for each in others if not each["agreement"].get("unchecked")]
    others.sort(key=lambda each: (not each["agreement"]["proved"], len(each["name"])))
    for other in others[:_MOST_OTHERS]:
        said, agreement = resized(quantity_in(other["name"]), size), other["agreement"]
        if agreement["proved"]:
            yield f"Also{',' * bool(since)}{since} {said}."
        else:
            last = (agreement["terms"] - size.plus) // size.times
            yield f"Conjecture:{since} also {said} (checked for n <= {last})."
