"""What a release and today's code are both asked, and the shapes of their answers."""

import csv
import io
import json
from urllib.parse import urlsplit

from tests.daemons import connect

SENTENCE = "V x E y B(x, y)"
REQUESTS = [
    *(f"GET /{path}" for path in ("", "s/ID", "healthz", "metrics", "api/status")),
    "GET /api/sequences?limit=200",
    "GET /api/sequences?limit=2&order=newest&layer=1-&products=exclude&oeis=match,no-match",
    "GET /api/sequences?order=interest&family=words,trees&oeis=new",
    "GET /api/sequences?q=TERMS",
    "GET /api/sequences?q=TERMS&transforms=true",
    "GET /api/sequences?q=A900001",
    *(f"GET /api/sequences/{path}" for path in ("ID", "A900001", "ID/explanation", "ID/draft")),
    "GET /api/sequences/ID/models?n=2&limit=3",
    "GET /api/sequences/4ba769caacca8de6375b/models?n=3&family=words",
    "GET /api/sequences/ID/bfile",
    "GET /api/sequences/ID/bfile?follow_entry=true&max_digits=50",
    'POST /api/count {"terms": 4}',
    'POST /api/count {"at": 5, "recurrence": true, "unlabelled": false}',
    "POST /api/explain {}",
    'POST /api/models {"n": 2, "limit": 3}',
    "POST /api/draft {}",
]
"""ID and TERMS are those of the match of A900001, and each POST also sends `SENTENCE`."""
COMMANDS = [
    "export --format csv",
    "inspect --json",
    "inspect verify --json --sample 1",
    "oeis status --json --offline",
    "search TERMS --json --limit 1",
    "show ID --json",
]


def fill_in(line, record):
    return line.replace("ID", record["id"]).replace("TERMS", ",".join(record["terms"][:7]))


def fields(value, path=""):
    """List the place of every value in JSON, with its type unless it is null."""
    if isinstance(value, dict):
        return {path}.union(*(fields(item, f"{path}.{key}") for key, item in value.items()))
    if isinstance(value, list):
        return {path}.union(*(fields(item, f"{path}[]") for item in value))
    kind = {bool: "boolean", int: "number", float: "number", str: "string"}.get(type(value))
    return {path, f"{path}: {kind}"} if kind else {path}


def ask_daemon(url, request, record):
    """Give the status, and the fields of a JSON answer or else its media type."""
    method, path, *body = fill_in(request, record).split(" ", 2)
    sent = json.dumps({"sentence": SENTENCE} | json.loads(body[0])) if body else None
    with connect(url) as connection:
        connection.request(method, path, sent)
        response = connection.getresponse()
        text, kind = response.read().decode(), response.headers.get_content_type()
    if urlsplit(path).path == "/metrics":
        names = {line.split()[2] for line in text.splitlines() if line.startswith("# TYPE streamg")}
        return response.status, names
    return response.status, fields(json.loads(text)) if kind == "application/json" else {kind}


def printed_fields(command, text):
    if "csv" in command:
        return {
            f"{place}: {name}" for place, name in enumerate(next(csv.reader(io.StringIO(text))))
        }
    return fields(json.loads(text))
