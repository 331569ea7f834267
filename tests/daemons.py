"""Watching a real daemon from outside: its store, its processes and its port."""

from contextlib import closing, suppress
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil

from store.engine.database import NoStoreError
from store.migrations import open_reader
from store.queries.summary import summarise
from store.tables import catalogue

LANGUAGE = ("--preset", "paper-c2", "--terms", 7)
SMALL = (*LANGUAGE, "--max-literals", 4, "--workers", 1)
TEXTBOOK = ("--family", "paths,plane-trees,patterns,grids", "--max-layer", 2)
MIXED = ("--family", "words,cyclic-words,trees,permutations,partitions,relations", "--max-layer", 2)
# At 60 terms, this is slow, and soon needs more than 100 MB.
_SEED = "(V x E=9 y B0(x, y) | ~B0(y, x)) & (V x E=9 y B0(y, x)) & (V x E=9 y B0(x, y) | B0(y, y))"
HARD = ("--seed", _SEED, "--terms", 60, "--unary", 0)


def contents(db):
    """Every table, but for the time and the batch numbers in `meta`."""
    tables = ("sequences", "ids", "terms", "events", "keys", "frontier", "queue", "slow", "recheck")
    with open_reader(db) as store, store.read() as txn:
        return {table: list(txn.scan(table)) for table in (*tables, "timeouts")}


def read(db, query, default=None):
    with suppress(NoStoreError), open_reader(db) as store, store.read() as txn:
        return query(txn)
    return default


def size(db):
    return read(db, catalogue.size, 0)


def last_commit(db):
    return read(db, lambda txn: txn.get_meta("checkpoint"))


def assert_same(db, expected):
    assert contents(db) == contents(expected)
    assert read(db, summarise)["layers"] == read(expected, summarise)["layers"]


def workers_of(process):
    """The worker processes that have started, whether of a daemon or of a Dask worker."""
    workers = []
    for child in psutil.Process(process.pid).children():
        with suppress(psutil.NoSuchProcess):
            workers += [child] if "stages.worker" in child.cmdline() else []
    return workers


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def connect(url):
    return closing(HTTPConnection(urlsplit(url).netloc, timeout=60))


def get(url, path):
    with connect(url) as connection:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, response.read().decode()
