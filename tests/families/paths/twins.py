"""The statistics of the classical paths, read off their words with regular expressions."""

import re
from itertools import pairwise

from tests.families.paths.oracle import heights

_THINGS = {
    "peaks": "U()D",
    "valleys": "D()U",
    "humps": "U()H*D",
    "level steps": "()H",
    "up steps": "()U",
    "down steps": "D()",
    "ascents": "(?<!U)()U",
    "descents": "(?<!D)()D",
    "horizontal segments": "(?<!H)()H",
    "weak ascents": "(?<![UH])()[UH]",
    "weak descents": "(?<![DH])()[DH]",
    "turns": "(?:U[^U]|D[^D]|H[^H]|L[^L])()",
    "steps of any kind": "().",
    "steps": ".()",
}
_LETTERS = {"ascent": "U", "descent": "D", "up": "U", "down": "D", "level": "H"}
_PICKS = {"first": slice(1), "second": slice(1, 2), "last": slice(-1, None)}
_NOUNS = {
    "returns": "returns at height 0",
    "steps ending on the x-axis": "steps at height 0",
    "base pyramids": "pyramids at height 0",
}


def _heights_of(thing, word):
    """List the height of each such thing."""
    pattern = {
        "returns": "[UDL]()",
        "pyramids": "()(?:" + "|".join("U" * h + "D" * h for h in range(1, len(word) + 2)) + ")",
    }.get(thing) or _THINGS[thing]
    return [heights(word)[each.start(1)] for each in re.finditer(f"(?={pattern})", word)]


def _is(said, number):
    if said in ("odd", "even"):
        return number % 2 == (said == "odd")
    return number >= int(said[9:]) if said.startswith("at least") else number == int(said)


def _first_return(word, flat):
    for end in range(1, len(word) + 1):
        if word[end - 1] != "H" and not heights(word)[end]:
            return sum({"H": flat, "L": -1}.get(letter, 1) for letter in word[:end])
    return 0


def twin(noun, word, flat):
    """The value of a statistic for a word over U, D, H and L, in which H is so wide."""
    at, peaks, noun = heights(word), _heights_of("peaks", word), _NOUNS.get(noun, noun)
    if noun in _THINGS:
        return len(_heights_of(noun, word))
    if said := re.fullmatch(r"(.+?) (?:starting |ending )?at (?:height (.+)|(\w+) height)", noun):
        return sum(_is(said[2] or said[3], abs(each)) for each in _heights_of(said[1], word))
    if said := re.fullmatch(r"(\w+)s of (?:length (.+)|(\w+) length)", noun):
        runs = re.findall(f"{_LETTERS[said[1]]}+", word)
        return sum(_is(said[2] or said[3], len(run)) for run in runs)
    if said := re.fullmatch(r"occurrences of (\w+)", noun):
        return len(re.findall(f"(?={said[1]})", word))
    if said := re.fullmatch(r"(\w+) (\w+) length", noun):
        runs = list(map(len, re.findall(f"{_LETTERS[said[2]]}+", word)))
        return max(runs, default=0) if said[1] == "longest" else sum(runs[_PICKS[said[1]]])
    if said := re.fullmatch(r"(initial|final) (\w+) steps", noun):
        strip = word.lstrip if said[1] == "initial" else word.rstrip
        return len(word) - len(strip(_LETTERS[said[2]]))
    if said := re.fullmatch(r"(first|second|last) peak height", noun):
        return sum(peaks[_PICKS[said[1]]])
    signs = "".join("+" if each > 0 else "-" for each in at if each)
    sides = zip(word, pairwise(at), strict=True)
    return {
        "height": max(at),
        "maximum height": max(at),
        "final height": at[-1],
        "total peak height": sum(peaks),
        "area": sum((a + b) / 2 * (flat if letter == "H" else 1) for letter, (a, b) in sides),
        "pyramid weight": len(_heights_of("pyramids", word)),
        "first return abscissa": _first_return(word, flat),
        "first return semi-abscissa": _first_return(word, flat) / 2,
        "crossings of the x-axis": signs.count("+-") + signs.count("-+"),
    }[noun]
