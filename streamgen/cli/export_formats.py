"""A page of records as the text of an export."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Mapping
from operator import itemgetter
from typing import Any

from store.queries.listing import Page
from store.queries.public import as_json, numerals_of, public_record
from store.tables.records import Record
from streamgen.cli.records import on_one_line
from streamgen.cli.wording import printable, relation_of

_COLUMNS: dict[str, Callable[[Mapping[str, Any]], object]] = {
    "id": itemgetter("id"),
    "terms": lambda record: ", ".join(record["terms"]),
    "sentence": itemgetter("sentence"),
    "layer": itemgetter("layer"),
    "product_of": lambda record: " ".join(record["product_of"] or ()),
    "oeis_status": lambda record: record["oeis"]["status"],
    "oeis_ids": lambda record: _as_text(" ".join(m["id"] for m in record["oeis"]["matches"])),
    "oeis_names": lambda record: _as_text(" | ".join(m["name"] for m in record["oeis"]["matches"])),
    "oeis_attribution": lambda record: record["oeis"].get("attribution", ""),
    "oeis_relations": lambda record: " | ".join(map(relation_of, record["oeis"]["matches"])),
    "family": itemgetter("family"),
    "name": itemgetter("name"),
    "families": lambda record: " ".join(dict.fromkeys(d["family"] for d in record["definitions"])),
    "interest": itemgetter("interest"),
    "rows": lambda record: on_one_line(record) if "rows" in record else "",
}


def header(form: str) -> str:
    return ",".join(_COLUMNS) + "\n" if form == "csv" else ""


def text_of(page: Page, form: str) -> Iterator[str]:
    """Yield its lines as one text. This is a job, so that a worker process can do it."""
    yield FORMATS[form](page.records())


def _jsonl(records: Iterable[Record]) -> str:
    return "".join([as_json(public_record(record)) + "\n" for record in records])


def _csv(records: Iterable[Record]) -> str:
    rows = ([cell(each) for cell in _COLUMNS.values()] for each in map(public_record, records))
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
    return text.getvalue()


def _as_text(cell: str) -> str:
    """Keep a spreadsheet from running a cell as a formula, and a terminal from obeying it."""
    cell = printable(cell)
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _stripped(records: Iterable[Record]) -> str:
    terms = ((each.id.hex(), numerals_of(each.terms, each.is_triangle)) for each in records)
    return "".join([f"{name} ,{','.join(each['terms'])},\n" for name, each in terms])


FORMATS = {"jsonl": _jsonl, "csv": _csv, "stripped": _stripped}
