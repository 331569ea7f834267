"""How often a name that is being typed gets suggestions, how often the right one, and how fast.

python -m benchmarks.suggestions NAMES    a file with one name to a line, or the dump's folder

Each name that can be read is cut before each word, and in the middle of each that has four letters.
Up to "Number of", nothing is cut.
"""

import argparse
import random
import re
import time
from collections import defaultdict
from pathlib import Path
from statistics import median, quantiles

from benchmarks.names import SUBJECTS, entries_of
from streamgen.errors import InputError
from streamgen.reading import read_name
from streamgen.suggesting import suggest

CUTS = ("before a word", "within a word")


def readable(source, most):
    """Some names of each subject, so that the arrays do not outweigh all others."""
    if source.is_dir():
        names = [each.name for each in entries_of(source)]
    else:
        names = source.read_text().splitlines()
    random.Random(0).shuffle(names)
    found = defaultdict(list)
    for name in names:
        subject = next(each for each, words in SUBJECTS.items() if re.search(words, name))
        if len(found[subject]) < most and is_read(name):
            found[subject].append(name)
    return found


def is_read(name):
    try:
        return bool(read_name(name))
    except InputError:
        return False


def cuts(name):
    """Yield each cut's kind, its text, and where the word that is wanted starts."""
    start = re.match(r"(Number of )?", name).end()
    for word in re.compile(r"\S+").finditer(name, start):
        if word.start() > start:
            yield CUTS[0], name[: word.start()], word.start()
        if letters := re.match("[A-Za-z]{4,}", word[0]):
            yield CUTS[1], name[: word.start() + len(letters[0]) // 2], word.start()


def word_at(text, place):
    """Numbers count as one word, since nobody can foresee them."""
    found = re.search(r"[a-z]+|\d+", text[place:].lower())
    return found and re.sub(r"\d+", "0", found[0])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", type=Path)
    parser.add_argument("--most", type=int, default=20, help="names of each subject")
    parser.add_argument("--show", action="store_true", help="print the cuts that get nothing")
    arguments = parser.parse_args()
    suggest("Total number of ")
    outcomes, times = defaultdict(list), []
    for subject, names in readable(arguments.names, arguments.most).items():
        for name, (kind, text, place) in ((each, cut) for each in names for cut in cuts(each)):
            start = time.process_time()
            offered = [word_at(each.text, place) for each in suggest(text)]
            times.append(1000 * (time.process_time() - start))
            for row in subject, "all":
                outcomes[row, kind].append((bool(offered), word_at(name, place) in offered))
            if arguments.show and not offered:
                print(f"{text}|{name[len(text) :][:40]}")
    print(
        "| subject | " + " | ".join(f"{each}: cuts | any | the right word" for each in CUTS) + " |"
    )
    for row in (each for each in (*SUBJECTS, "all") if outcomes[each, CUTS[0]]):
        cells = [row]
        for found in (outcomes[row, kind] for kind in CUTS):
            cells += len(found), *(f"{sum(e) / len(found):.0%}" for e in zip(*found, strict=True))
        print("|", " | ".join(map(str, cells)), "|")
    slow = quantiles(times, n=100)[-1]
    print(f"CPU ms: median {median(times):.0f}, 99% {slow:.0f}, most {max(times):.0f}")


if __name__ == "__main__":
    main()
