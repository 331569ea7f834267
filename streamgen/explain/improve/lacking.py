"""The formulas and the terms that an entry lacks."""

import re
from itertools import accumulate, takewhile

from streamgen.explain.improve.counted import Clock, Counted
from streamgen.explain.improve.findings import SIGNED, Report, listed, shortened
from streamgen.explain.improve.formulas import Formulas
from streamgen.oeis.clone import Article

LINKED = re.compile(r"(?i)(?:empirical|conjectur)[^=]*(?:see link|</a>)")
"""A line that only points to a file with a conjecture."""
_KINDS = {
    "ordinary": (
        "g.f.",
        r"(?<!e\.)\b(?:o\.?)?g\.? ?f\b|(?<!exponential )generating f|^expansion of",
    ),
    "exponential": ("e.g.f.", r"\be\.?g\.?f\b|exponential generating"),
    "recurrence": ("recurrence", r"\ba\(n ?[-+] ?\w|recurrence|signature \("),
    "explicit": ("explicit formula", r"\ba\(n\) ?=(?!.*\ba\()|^equals"),
}
_RANGE = re.compile(r"n ?= ?-?\d+ ?\.{2,3} ?(\d{1,9})(?![\d^*]|,\d)")
_DATA_CHARACTERS, _FULL_DATA, _MOST_DIGITS = 260, 180, 1000
_ENOUGH, _OFFERED, _COUNTING_SECONDS = 100, 200, 1.0
"""An entry with so many terms is offered none. Another is offered up to so many, for so long."""


def add_formulas(
    report: Report, article: Article, terms: Counted, formulas: Formulas, has_read_links: bool
) -> None:
    lines = [article.entry.name, *article.comments, *article.formulas]
    lines += (each for each in article.links if "/index/Rec" in each)
    stated = [each for each in lines if has_read_links or not LINKED.search(each)]
    for kind, (noun, mention) in _KINDS.items():
        is_there = any(re.search(mention, each, re.IGNORECASE) for each in stated)
        if not is_there and (found := formulas.of_kind(kind)):
            statement = f"The entry states no {noun.rstrip('.')}. Proved: {shortened(found.text)}."
            if kind == "recurrence" and len(stated) < len(lines):
                statement += (
                    " The conjecture that it links to is not in the clone, and was not read."
                )
            argument = f"{found.argument} {terms.basis}"
            report.add("formula", statement, argument, "F", f"{found.text}. {SIGNED}")


def add_terms(report: Report, article: Article, terms: Counted) -> None:
    known = _last_known(article, terms.end)
    if known is None or known - terms.offset + 1 >= _ENOUGH or "full" in article.keywords:
        return
    share, wanted = terms.clock.share(), known + 1
    # Some methods give no term until they have all, so more are asked for by steps.
    clock = Clock(min(share, _COUNTING_SECONDS) if share else _COUNTING_SECONDS)
    while terms.count_to(wanted, clock.share(1)) and wanted < terms.offset + _OFFERED - 1:
        wanted = min(wanted + max(wanted // 2, 2), terms.offset + _OFFERED - 1)
    reach = range(known + 1, min(terms.last, terms.offset + _OFFERED - 1) + 1)
    new = list(takewhile(lambda term: term < 10**_MOST_DIGITS, map(terms.__getitem__, reach)))
    if not any(new):
        return
    last, room = known + len(new), _DATA_CHARACTERS - len(listed(terms.data))
    lengths = accumulate(len(listed([each])) + 2 for each in new)
    fitting = sum(each <= room for each in lengths)
    statement = f"The entry ends at a({known}). The count goes on to a({last}): "
    statement += f"{listed(new[: max(fitting, 3)])}{', ...' * (len(new) > max(fitting, 3))}"
    argument = f"The terms are counted from the name, and --json has their b-file. {terms.basis}"
    if known == terms.end and fitting and _DATA_CHARACTERS - room < _FULL_DATA:
        span = f"a({known + 1})" + f"-a({known + fitting})" * (fitting > 1)
        report.add("terms", statement, argument, "E", f"{span} from ~~~~")
    else:
        table = f"Table of n, a(n) for n = {terms.offset}..{last}"
        link = f'<a href="/{report.entry}/b{report.entry[1:]}.txt">{table}</a>'
        report.add("terms", statement, argument, "H", f"~~~~, {link}")
    report.bfile = {n: terms[n] for n in range(terms.offset, last + 1)}


def _last_known(article: Article, end: int) -> int | None:
    """Give the last index of the data and the b-file, or None if a link does not say its own."""
    name = f"b{article.entry.number:06}"
    for link in (each for each in article.links if name in each):
        if not (ends := _RANGE.findall(link)):
            return None
        end = max(end, *map(int, ends))
    return end
