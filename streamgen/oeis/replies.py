"""What to ask the site's search, and how to read what the site says."""

import json
import re
from collections.abc import Sequence
from itertools import dropwhile
from typing import Any, NamedTuple

from gmpy2 import mpq

from streamgen.oeis.entries import Entry
from streamgen.oeis.matching import MAX_DIFFERING, TERMS_TO_LOOK_UP, WINDOW, views
from streamgen.rows import Row

_QUERY_CHARACTERS = 80
"""Only an entry's first 200 characters or so are searched, so a longer query would miss."""
_SHOWN_CHARACTERS = 160


class UnavailableError(Exception):
    """The site gave no real answer. The message says why, in plain words."""


class Page(NamedTuple):
    entries: list[Entry]
    total: int | None
    """The number of results on all pages, if the reply gives it."""


def queries(terms: Sequence[str]) -> list[str]:
    """Write a query for each view, without the leading terms that an entry may omit or change."""
    found = []
    for view in views(terms):
        seen = view.of(terms)[:TERMS_TO_LOOK_UP]
        plain = next((i for i, term in enumerate(seen) if term not in ("0", "1")), 0)
        found.append(_query(seen[max(0, min(max(plain, MAX_DIFFERING), len(seen) - WINDOW)) :]))
    return found


def row_queries(rows: Sequence[Row]) -> list[str]:
    """Write one row both ways, without column 0 or zeros at its ends: all layouts have that.

    It is the last that an entry is sure to show, even with its rows padded to k = n. If it has
    zeros within, it is also written without them.

    >>> row_queries([(0, 1), (0, 1, 1), (0, 1, 3, 1), (0, 1, 7, 6, 1)])
    ['1,7,6,1', '1,6,7,1']
    >>> row_queries([(0, 1), (1, 0, 1), (0, 3, 0, 1)])
    ['3,0,1', '1,0,3', '3,1', '1,3']
    """
    chosen, room = list[str](), _SHOWN_CHARACTERS
    for n, row in enumerate(rows, 1):
        numerals = list(map(str, map(mpq, row)))
        room -= sum(map(len, numerals)) + len(row) + 2 * max(0, n + 1 - len(row))
        if room < 0 and chosen:
            break
        chosen = list(dropwhile("0".__eq__, numerals[1:])) or numerals[:1] * any(row) or chosen
    packed = [each for each in chosen if each != "0"]
    forms = chosen, chosen[::-1], packed, packed[::-1]
    return list(dict.fromkeys(map(_query, forms))) if chosen else []


def _query(numerals: Sequence[str]) -> str:
    kept = list(numerals)
    while len(kept) > 1 and len(",".join(kept)) > _QUERY_CHARACTERS:
        kept.pop()
    return ",".join(kept)


def read_page(body: bytes) -> Page:
    """Read an entry, or search results in the shape used before 2024 or the one used since."""
    try:
        reply = json.loads(body)
        if isinstance(reply, dict) and "results" in reply:
            return Page([_entry(item) for item in reply["results"] or ()], int(reply["count"]))
        if reply is None:
            return Page([], None)
        items = reply if isinstance(reply, list) else [reply]
        return Page([_entry(item) for item in items], None if items else 0)
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        if body.lstrip().startswith(b"<"):
            raise UnavailableError("it sent a web page in place of JSON") from None
        raise UnavailableError("its reply is cut off, or is not the JSON expected") from None


def says_no_results(body: bytes) -> bool:
    """Tell from a reply in text whether the JSON `null` meant no results or too many."""
    if re.search(rb"^No results\.", body, re.MULTILINE):
        return True
    if re.search(rb"^Too many results", body, re.MULTILINE):
        return False
    raise UnavailableError("its reply says neither that there are no results nor too many")


def _entry(item: Any) -> Entry:
    number, name, offset = int(item["number"]), item.get("name", ""), item.get("offset")
    data = item["data"].replace(" ", "").strip(",")
    first = None if offset is None else int(str(offset).split(",")[0])
    if not (0 <= number < 10**7 and re.fullmatch(r"[-0-9,]*", data) and abs(first or 0) < 1 << 63):
        raise ValueError("not an entry")
    name, is_dead = name.encode(errors="replace").decode(), "dead" in item.get("keyword", "")
    return Entry(number, tuple(data.split(",")), name, first, is_dead)
