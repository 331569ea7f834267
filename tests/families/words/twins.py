"""The statistics of words, subsets and compositions, worked out from their nouns alone."""

import re
from collections import Counter
from itertools import combinations, groupby, pairwise

from tests.rows import check_rows

KINDS = {
    "": lambda k: True,
    "odd": lambda k: k % 2,
    "even": lambda k: k % 2 == 0,
    "prime": lambda k: sum(k % d == 0 for d in range(1, k + 1)) == 2,
}


def of_a_row(noun, row, is_round):
    """A word or a composition is a row of numbers, or of letters."""
    text, pairs = "".join(map(str, row)), list(pairwise(row + row[:1] * is_round))
    runs = [(str(letter), len(list(run))) for letter, run in groupby(row)]
    if found := re.fullmatch(r"(\w+)'s|parts of size (\d+)", noun):
        return list(map(str, row)).count(found[1] or found[2])
    if found := re.fullmatch(r"occurrences of (\w+)", noun):
        whole = text * len(found[1]) if is_round else text
        return sum(whole.startswith(found[1], at) for at in range(len(row)))
    if found := re.fullmatch(r"(leading|trailing) (\w+)'s", noun):
        ordered = list(map(str, row if found[1] == "leading" else row[::-1]))
        return [*(each == found[2] for each in ordered), False].index(False)
    if found := re.fullmatch(r"(longest run|runs)(?: of (\w+)'s)?( of length 1)?", noun):
        lengths = [k for letter, k in runs if found[2] in (None, letter)]
        if found[1] == "longest run":
            return max(lengths, default=0)
        is_joined = is_round and len(runs) > 1 and row[0] == row[-1]
        return lengths.count(1) if found[3] else len(lengths) - is_joined
    if found := re.fullmatch(r"(odd|even|prime|) ?part(s| sum)", noun):
        return (len if found[2] == "s" else sum)(list(filter(KINDS[found[1]], row)))
    return {
        "rises": lambda: sum(a < b for a, b in pairs),
        "falls": lambda: sum(a > b for a, b in pairs),
        "pairs of equal adjacent letters": lambda: sum(a == b for a, b in pairs),
        "pairs of equal adjacent parts": lambda: sum(a == b for a, b in pairs),
        "strictly increasing runs": lambda: len(row) - sum(a < b for a, b in pairs),
        "weakly increasing runs": lambda: len(row) - sum(a <= b for a, b in pairs),
        "digit sum": lambda: sum(row),
        "different letters": lambda: len(Counter(row)),
        "distinct part sizes": lambda: len(Counter(row)),
        "inversions": lambda: sum(row[i] > row[j] for i, j in combinations(range(len(row)), 2)),
        "left-to-right maxima": lambda: sum(all(a < b for a in row[:i]) for i, b in enumerate(row)),
        "left-to-right minima": lambda: sum(all(a > b for a in row[:i]) for i, b in enumerate(row)),
        "degree of asymmetry": lambda: sum(row[i] != row[~i] for i in range(len(row) // 2)),
        "first part": lambda: row[0],
        "last part": lambda: row[-1],
        "largest part": lambda: max(row),
        "smallest part": lambda: min(row),
    }[noun]()


def of_a_subset(noun, elements):
    if found := re.fullmatch(r"(odd|even|prime|) ?elements", noun):
        return len(list(filter(KINDS[found[1]], elements)))
    successions = sum(each + 1 in elements for each in elements)
    return {
        "runs": len(elements) - successions,
        "pairs of consecutive integers": successions,
        "element sum": sum(elements),
        "largest element": max(elements, default=0),
        "smallest element": min(elements, default=0),
    }[noun]


def check_twin(definition, statistic, last, most=200):
    """Hold the rows to the values, and those to the twin. It gives how many objects there were."""
    objects = definition.reading.objects
    is_round = bool(re.search("necklace|bracelet|circle|cyclic", objects))
    for n, count in enumerate(definition.terms(last), 1):
        for each in definition.listing(n) if count <= most else ():
            # A Lyndon word is read with two ends here, and round a circle by the engine.
            plain = (
                of_a_subset(statistic.noun, each)
                if "subsets" in objects
                else of_a_row(statistic.noun, each, is_round)
            )
            assert definition.value(statistic, each) == plain, (objects, statistic.noun, each)
    return check_rows(definition, statistic, last, most)
