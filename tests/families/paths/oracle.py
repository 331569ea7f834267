"""Paths by brute force, and conditions on them, each with its words."""

from functools import cache
from itertools import accumulate, groupby

RISES = {"U": 1, "D": -1, "H": 0, "L": -1}


def heights(word):
    return list(accumulate((RISES[letter] for letter in word), initial=0))


def _any(word):
    return True


def _flat_only_at(test):
    return lambda word: all(test(h) for c, h in zip(word, heights(word), strict=False) if c == "H")


# Letters, width of H, length for n = 1, whether it stays up and ends down, and what else it obeys.
NOUNS = {
    "Dyck paths": ("UD", 1, 2, True, True, _any),
    "left factors of Dyck paths": ("UD", 1, 1, True, False, _any),
    "grand Dyck paths": ("UD", 1, 2, False, True, _any),
    "Motzkin paths": ("UDH", 1, 1, True, True, _any),
    "Motzkin meanders": ("UDH", 1, 1, True, False, _any),
    "Motzkin bridges": ("UDH", 1, 1, False, True, _any),
    "large Schröder paths": ("UDH", 2, 2, True, True, _any),
    "little Schroeder paths": ("UDH", 2, 2, True, True, _flat_only_at(lambda h: h > 0)),
    "Schroeder prefixes": ("UDH", 2, 1, True, False, _any),
    "grand Schroeder paths": ("UDH", 2, 2, False, True, _any),
    "dispersed Dyck paths": ("UDH", 1, 1, True, True, _flat_only_at(lambda h: h == 0)),
    "skew Dyck paths": ("UDL", 1, 2, True, True, lambda w: "UL" not in w and "LU" not in w),
}


@cache
def _words(letters, flat, length):
    if length <= 0:
        return [""] * (length == 0)
    return [
        w + c for c in letters for w in _words(letters, flat, length - (flat if c == "H" else 1))
    ]


@cache
def paths(noun, n):
    letters, flat, times, stays_up, ends_down, obeys = NOUNS[noun]
    found = ((word, heights(word)) for word in _words(letters, flat, times * n))
    return [
        word
        for word, at in found
        if (min(at) >= 0 or not stays_up) and (at[-1] == 0 or not ends_down) and obeys(word)
    ]


def blocks(word, block, point=0):
    """The height at one point of each occurrence."""
    at = heights(word)
    return [at[i + point] for i in range(len(word)) if word.startswith(block, i)]


def runs(word, letter):
    """The length, the first and the last height of each."""
    at, start, found = heights(word), 0, []
    for own, run in groupby(word):
        end = start + len(list(run))
        found += [(end - start, at[start], at[end])] * (own == letter)
        start = end
    return found


AMOUNTS = {
    "no": lambda k: k == 0,
    "exactly two": lambda k: k == 2,
    "at most one": lambda k: k <= 1,
    "at least one": lambda k: k >= 1,
    "a prime number of": lambda k: k in (2, 3, 5, 7),
    "an odd number of": lambda k: k % 2 == 1,
}
SIGNLESS = {
    "height 0": lambda h: h == 0,
    "even level": lambda h: h % 2 == 0,
    "an odd height": lambda h: h % 2 == 1,
}
PLACES = SIGNLESS | {
    "level 1": lambda h: h == 1,
    "height 1 or 3": lambda h: h in (1, 3),
    "height at least 2": lambda h: h >= 2,
    "height 2 (mod 3)": lambda h: h % 3 == 2,
}
LENGTHS = {
    "length 1": lambda k: k == 1,
    "length at least 2": lambda k: k >= 2,
    "even length": lambda k: k % 2 == 0,
    "length other than 2": lambda k: k != 2,
    "prime length": lambda k: k in (2, 3, 5, 7, 11),
}


def conditions(rng, noun):
    """One condition of each kind that these paths can have, as its words and its test."""
    letters, _, _, stays_up, _, _ = NOUNS[noun]

    def pick(table):
        return rng.choice(list(table.items()))

    (place, is_there), (length, is_long) = pick(PLACES if stays_up else SIGNLESS), pick(LENGTHS)
    block, k = "".join(rng.choices(letters, k=rng.randint(2, 3))), rng.randint(1, 3)
    run, letter = rng.choice([("ascent", "U"), ("descent", "D")])

    def there(found):
        return sum(map(is_there, found))

    counts = {
        "peaks": lambda w: len(blocks(w, "UD")),
        f"peaks at {place}": lambda w: there(blocks(w, "UD", 1)),
        f"valleys at {place}": lambda w: there(blocks(w, "DU", 1)),
        f"humps at {place}": lambda w: there(blocks(w.replace("H", ""), "UD", 1)),
        f"up steps starting at {place}": lambda w: there(blocks(w, "U")),
        f"down steps ending at {place}": lambda w: there(blocks(w, "D", 1)),
        "returns": lambda w: sum(
            c != "H" and not h for c, h in zip(w, heights(w)[1:], strict=True)
        ),
        "double rises": lambda w: len(blocks(w, "UU")),
        f"occurrences of {block}": lambda w: len(blocks(w, block)),
        f"{block}'s starting at {place}": lambda w: there(blocks(w, block)),
        f"{block}'s ending at {place}": lambda w: there(blocks(w, block, len(block))),
        f"{run}s of {length}": lambda w: sum(is_long(r[0]) for r in runs(w, letter)),
        f"{run}s ending at {place}": lambda w: there(r[2] for r in runs(w, letter)),
        f"{run}s of {length} that start at {place}": lambda w: there(
            r[1] for r in runs(w, letter) if is_long(r[0])
        ),
    }
    if "H" in letters:
        counts[f"level steps at {place}"] = lambda w: there(blocks(w, "H"))
        counts[f"horizontal segments of {length}"] = lambda w: sum(
            is_long(r[0]) for r in runs(w, "H")
        )
    found = {
        f"starting with {block}": lambda w: w.startswith(block),
        f"not ending with {block}": lambda w: not w.endswith(block),
        f"avoiding {block}": lambda w: block not in w,
        "with no three consecutive up steps": lambda w: "UUU" not in w,
        f"in which every {run} has {length}": lambda w: all(is_long(r[0]) for r in runs(w, letter)),
        f"with all peaks at {place}": lambda w: all(map(is_there, blocks(w, "UD", 1))),
    }
    if stays_up:
        counts["hills"] = lambda w: blocks(w, "UD").count(0)
        found[f"of height at most {k}"] = lambda w: max(heights(w)) <= k
        found[f"with maximum height {k}"] = lambda w: max(heights(w)) == k
        found[f"with maximum height at least {k}"] = lambda w: max(heights(w)) >= k
    for things, count in counts.items():
        amount, passes = pick(AMOUNTS)
        found[f"with {amount} {things}"] = lambda w, count=count, passes=passes: passes(count(w))
    return list(found.items())


def walks(steps, is_done, is_inside, size, limit):
    """Every sequence of steps of this size, as `size` measures a step, within a region."""
    found, pending = [], [((), (0,) * len(steps[0]), 0)]
    for path, at, used in pending:
        found += [path] * (used == limit and is_done(*at))
        for step in steps:
            to = tuple(a + b for a, b in zip(at, step, strict=True))
            if used + size(step) <= limit and is_inside(*to):
                pending.append(((*path, step), to, used + size(step)))
    return found
