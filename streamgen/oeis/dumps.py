"""Reading the OEIS's `stripped` and `names` files, gzipped or not."""

import gzip
import io
import json
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple, Self

from streamgen.oeis.entries import Entry

NAMES = ("stripped", "names")

_TERMS = re.compile(r"A([0-9]{6,7})\s*,([-0-9,]*)")
_NAME = re.compile(r"A([0-9]{6,7})(?:\s+(.*))?", re.DOTALL)
_LONGEST_LINE = 1 << 24
"""A file that is no dump may have no end of line at all."""
_MODIFIED = re.compile(r"Last Modified: (\w+) +(\d+) .*(\d{4})")


class DumpError(ValueError):
    """A dump or a clone is missing, cut off or not one. The message says which file, and why."""


class Dump(NamedTuple):
    stripped: Path
    names: Path

    def fingerprint(self) -> str:
        """Return a text that changes whenever either file does."""
        return " ".join(f"{file.stat().st_size}:{file.stat().st_mtime_ns}" for file in self)

    def checked(self) -> Self:
        """Raise `DumpError` unless both files start as they should."""
        next(read_terms(self.stripped))
        next(read_names(self.names))
        return self

    def date(self) -> str:
        """Return the day that the header gives, or else that of the last change."""
        with _open(self.stripped) as text:
            found = _MODIFIED.search(text.read(2000))
        if found:
            with suppress(ValueError):
                return datetime.strptime(" ".join(found.groups()), "%B %d %Y").date().isoformat()
        return datetime.fromtimestamp(self.stripped.stat().st_mtime, UTC).date().isoformat()

    def entries(self) -> Iterator[Entry]:
        """Yield each entry twice: with its terms, and later with its name."""
        for number, text in read_terms(self.stripped):
            yield Entry(number, tuple(text.split(",")) if text else ())
        for number, name in read_names(self.names):
            yield Entry(number, (), name)


def find_dump(folder: Path) -> Dump:
    """Find the two files. Of `names`, `names.gz` and `names.txt`, take the newest."""
    if not folder.is_dir():
        raise DumpError(f"{folder} is not a folder; name the one that holds stripped and names")
    files = []
    for name in NAMES:
        forms = [folder / f"{name}{suffix}" for suffix in (".gz", "", ".txt")]
        present = [file for file in forms if file.is_file()]
        if not present:
            raise DumpError(f"{folder} holds neither {name} nor {name}.gz")
        files.append(max(present, key=lambda file: file.stat().st_mtime))
    return Dump(*files)


def read_terms(file: Path) -> Iterator[tuple[int, str]]:
    """Yield each A-number with its terms, joined by commas."""
    for place, line in _lines(file):
        text = line.strip()
        found = _TERMS.fullmatch(text)
        if not found:
            raise DumpError(f"{file}, line {place}: expected `A000045 ,0,1,1,`, got {text[:40]!r}")
        if not text.endswith(",") and not line.endswith("\n"):
            raise DumpError(f"{file} is cut off in line {place}")
        yield int(found[1]), found[2].strip(",")


def read_names(file: Path) -> Iterator[tuple[int, str]]:
    for place, line in _lines(file):
        found = _NAME.fullmatch(line.strip())
        if not found:
            raise DumpError(f"{file}, line {place}: expected `A000045 Name`, got {line[:40]!r}")
        yield int(found[1]), found[2] or ""


def _lines(file: Path) -> Iterator[tuple[int, str]]:
    is_empty = True
    with _open(file) as text:
        for place, line in enumerate(iter(partial(text.readline, _LONGEST_LINE), ""), 1):
            if line.lstrip()[:1] not in ("", "#"):
                is_empty = False
                yield place, line
    if is_empty:
        raise DumpError(f"{file} holds no entries")


@contextmanager
def _open(file: Path) -> Iterator[io.TextIOWrapper]:
    """Open as text, going by the content: browsers unpack a download and keep its name."""
    try:
        with file.open("rb") as raw:
            data = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
            with io.TextIOWrapper(data, json.detect_encoding(data.peek(4))) as text:
                yield text
    except EOFError:
        raise DumpError(f"{file} is cut off") from None
    except UnicodeError:
        raise DumpError(f"{file} is not UTF-8 text") from None
    except (zlib.error, gzip.BadGzipFile) as error:
        raise DumpError(f"{file} is damaged: {error}") from None
    except OSError as error:
        raise DumpError(f"cannot read {file}: {error.strerror}") from None
