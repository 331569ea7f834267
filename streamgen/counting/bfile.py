"""The b-file format of the OEIS."""

from collections.abc import Iterable

from streamgen.logic.numerals import to_decimal


def format_bfile(terms: Iterable[int], comments: Iterable[str] = ()) -> str:
    """`#` lines, then one line `n a(n)` for each term, from n = 1."""
    lines = [f"# {line}" for comment in comments for line in comment.splitlines()]
    lines += [f"{n} {to_decimal(term)}" for n, term in enumerate(terms, 1)]
    return "".join(f"{line}\n" for line in lines)
