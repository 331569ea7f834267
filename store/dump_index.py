"""The OEIS's data in a database's folder: indexing it, and opening it with the fetched entries."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from store.engine import folder
from store.engine.database import NoStoreError, Store
from store.migrations import open_writer
from store.sharing import shared_reader
from store.tables import oeis
from streamgen.errors import InputError
from streamgen.oeis.clone import Clone, find_clone
from streamgen.oeis.dumps import Dump, DumpError, find_dump
from streamgen.oeis.entries import Entry
from streamgen.oeis.index import About, build, index_path
from streamgen.oeis.reference import Reference, open_indexes


def ensure_database(db: Path) -> None:
    """Create the database if there is none, since a folder with only an index would be refused."""
    if folder.format_of(db) is None:
        with open_writer(db):
            pass


def find_sources(folders: dict[str, Path | None]) -> tuple[Dump | Clone, ...]:
    """Check the folder of a dump and that of a clone, each keyed by its name in messages.

    Raises:
        InputError: One does not start as it should.
    """
    sources: list[Dump | Clone] = []
    finders: list[Callable[[Path], Dump | Clone]] = [find_dump, find_clone]
    for (argument, given), find in zip(folders.items(), finders, strict=True):
        try:
            sources += [find(given.absolute()).checked()] if given else []
        except DumpError as error:
            raise InputError(f"{argument}: {error}") from None
    return tuple(sources)


def index_source(db: Path, source: Dump | Clone) -> About:
    """Index a dump or a clone in the database, or raise `InputError` if it is unusable."""
    ensure_database(db)
    try:
        return build(source, index_path(db, type(source)))
    except DumpError as error:
        raise InputError(str(error)) from None


@contextmanager
def open_reference(db: Path, store: Store | None = None) -> Iterator[Reference]:
    """Open the OEIS's data, even without a database. Pass `store` if it is open already."""
    if store is None:
        with suppress(NoStoreError):
            reader = shared_reader(db)
            store = reader.store

    def fetched(number: int) -> tuple[str, Entry] | None:
        if store is None:
            return None
        with store.read() as txn:
            return oeis.fetched_entry(txn, number)

    revised = set[int]()
    if store:
        with store.read() as txn:
            revised = oeis.fetched_numbers(txn)
    with open_indexes(db, fetched, revised) as reference:
        yield reference
