"""Entries in the internal format, worded here, with terms from formulas."""

from math import comb, factorial


def fibonacci(n):
    return sum(comb(n - 1 - k, k) for k in range(n))


def derangements(n):
    return sum((-1) ** k * factorial(n) // factorial(k) for k in range(n + 1))


NO_11 = "Number of binary words of length n avoiding 11.", lambda n: fibonacci(n + 2)
KINGS = (
    "Number of n X 2 binary arrays with no two 1's adjacent horizontally, vertically, "
    "diagonally or antidiagonally.",
    lambda n: (2 ** (n + 2) - (-1) ** n) // 3,
)
DYCK = "Number of Dyck paths of semilength n.", lambda n: comb(2 * n, n) // (n + 1)
DERANGED = "Number of derangements of [n].", derangements


def write_entry(folder, name, terms, *lines, offset=1, number=999001, has_bfile=True):
    """Each of the `lines` is a formula, unless it starts with another letter, as "%C …" does."""
    entry = f"A{number:06}"
    if callable(terms):
        terms = map(terms, range(offset, offset + 16))
    link = f'%H <a href="/{entry}/b{number:06}.txt">Table of n, a(n) for n = {offset}..210</a>'
    own = [each if each.startswith("%") else f"%F {each}" for each in lines]
    head = ["%I", f"%S {','.join(map(str, terms))}", f"%N {name}", *[link] * has_bfile]
    text = "".join(f"{e[:2]} {entry}{e[2:]}\n" for e in [*head, *own, "%K nonn", f"%O {offset},1"])
    file = folder / "seq" / entry[:4] / f"{entry}.seq"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text)
    return file
