"""What to ask the site's search, and how to read what the site says."""

import json
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from streamgen.oeis.entries import Entry
from streamgen.oeis.matching import MAX_DIFFERING, TERMS_TO_LOOK_UP, WINDOW, views

_QUERY_CHARACTERS = 80
"""Only an entry's first 200 characters or so are searched, so a longer query would miss."""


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
        kept = list(seen[max(0, min(max(plain, MAX_DIFFERING), len(seen) - WINDOW)) :])
        while len(kept) > 1 and len(",".join(kept)) > _QUERY_CHARACTERS:
            kept.pop()
        found.append(",".join(kept))
    return found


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
