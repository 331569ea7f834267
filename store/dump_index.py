"""Putting an index of the OEIS's dumps into a database's folder."""

from pathlib import Path

from store.engine import folder
from store.migrations import open_writer
from streamgen.errors import InputError
from streamgen.oeis.dumps import DumpError, find_dump
from streamgen.oeis.index import About, build, index_path


def make_room(db: Path) -> None:
    """Create the database if there is none, since a folder with only an index would be refused."""
    if folder.format_of(db) is None:
        with open_writer(db):
            pass


def index_dump(db: Path, dump: Path, argument: str) -> About:
    """Raises `InputError`, which names the `argument`, if the dump is unusable."""
    try:
        files = find_dump(dump)
        make_room(db)
        return build(files, index_path(db))
    except DumpError as error:
        raise InputError(f"{argument}: {error}") from None
