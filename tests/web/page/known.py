"""What the daemons of the page's tests are known to hold."""

from math import comb

TOKEN = "open-sesame-0123456789"
MARKUP = "<img src=x onerror=alert(1)> <b>Maps</b> with no fixed point"
HOW_MATCHED = {"exact": "", "tail": ", but for the first terms"}
LOOPLESS_MAPS = [(n - 1) ** n for n in range(1, 13)]
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(25)]
PENTAGONAL = [n * (3 * n - 1) // 2 for n in range(40)]
NARAYANA = [["0", "1"], ["0", "1", "1"], ["0", "1", "3", "1"], ["0", "1", "6", "6", "1"]]


def matches_in(records):
    matches = [match for record in records for match in record["oeis"]["matches"]]
    assert matches
    return matches


def starting(records, terms):
    return next(r for r in records if r["terms"][: len(terms)] == list(map(str, terms)))
