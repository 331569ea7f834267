"""Reading a clone of oeis/oeisdata, whole or in part: one file in the internal format an entry."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from hashlib import blake2b
from pathlib import Path
from typing import NamedTuple, Self

from streamgen.oeis.dumps import DumpError
from streamgen.oeis.entries import Entry, format_number

_PLACES = ("seq/A*/A*.seq", "seq/A*.seq", "A*/A*.seq", "A*.seq")
"""A user may name the clone, its `seq`, or a folder of loose entries."""
_FILE = re.compile(r"A([0-9]{6,7})\.seq")
_FIELD = re.compile(r"^[^\S\n]*%([STUVWXNKO])\s+A([0-9]{6,7})\b(.*)", re.MULTILINE)
_PROSE = re.compile(r"^[^\S\n]*%([CFHK])[^\S\n]+A[0-9]{6,7}\b(.*)", re.MULTILINE)
_UNNUMBERED = re.compile(r"^[^\S\n]*%S[^\S\n]+-?[0-9]", re.MULTILINE)
_TAG = re.compile(r"^[^\S\n]*%[A-Za-z]\b", re.MULTILINE)
_TERMS = re.compile(r"(?:-?[0-9]+(?:,-?[0-9]+)*)?")
_OFFSET = re.compile(r"(-?[0-9]+)\s*(?:,.*)?")
_MOST_CHARACTERS = 1 << 22
"""What is read of one file, as a file that is no entry may have any size."""


class Article(NamedTuple):
    """An entry with the lines that say what is known of it."""

    entry: Entry
    comments: list[str]
    formulas: list[str]
    links: list[str]
    keywords: list[str]


class Clone(NamedTuple):
    folder: Path

    def files(self) -> Iterator[Path]:
        found = (file for place in _PLACES for file in self.folder.glob(place))
        return (file for file in found if _FILE.fullmatch(file.name))

    def file_of(self, number: int) -> Path | None:
        name = format_number(number)
        places = (each.replace("A*/", f"{name[:4]}/").replace("A*", name) for each in _PLACES)
        return next(filter(Path.exists, map(self.folder.joinpath, places)), None)

    def attachment(self, number: int, name: str) -> list[str]:
        """Return the lines of a file that an entry links to, unless it is only an LFS pointer."""
        with suppress(DumpError):
            text = _text_of(self.folder / "files" / format_number(number)[:4] / name)
            return [] if text.startswith("version https://git-lfs") else text.splitlines()
        return []

    def fingerprint(self) -> str:
        """Return a hash that changes whenever an entry does."""
        digest = blake2b(digest_size=10)
        for file in sorted(self.files(), key=str):
            stat = file.stat()
            digest.update(f"{file.name}:{stat.st_size}:{stat.st_mtime_ns} ".encode())
        return digest.hexdigest()

    def checked(self) -> Self:
        """Raise `DumpError` unless it has an entry, and the first that is found can be read."""
        if (first := next(self.files(), None)) is None:
            raise DumpError(f"{self.folder} holds no entry such as seq/A000/A000045.seq")
        read_entry(first)
        return self

    def date(self) -> str:
        """Return the day of the export from `time.txt`, or else that of the newest entry."""
        with suppress(OSError, ValueError), (self.folder / "time.txt").open() as file:
            return datetime.fromisoformat(file.readline(100).strip()).date().isoformat()
        changed = max(file.stat().st_mtime for file in self.files())
        return datetime.fromtimestamp(changed, UTC).date().isoformat()

    def entries(self) -> Iterator[Entry]:
        return map(read_entry, sorted(self.files(), key=str))


def find_clone(folder: Path) -> Clone:
    if not folder.is_dir():
        raise DumpError(f"{folder} is not a folder; name a clone of oeis/oeisdata")
    return Clone(folder)


def read_entry(file: Path) -> Entry:
    """Read an entry's file, or raise `DumpError` if it is cut off, malformed or another's."""
    return _entry_in(_numbered(file), file)


def read_article(file: Path) -> Article:
    """As `read_entry`, with the entry's other lines."""
    text, lines = _numbered(file), defaultdict[str, list[str]](list)
    for letter, value in _PROSE.findall(text):
        lines[letter].append(value.strip())
    keywords = re.findall(r"\w+", " ".join(lines["K"]))
    return Article(_entry_in(text, file), lines["C"], lines["F"], lines["H"], keywords)


def _numbered(file: Path) -> str:
    """Give an entry's text with the A-number in each line, which a pasted one may lack."""
    text = _text_of(file)
    return _TAG.sub(rf"\g<0> {file.stem}", text) if _UNNUMBERED.search(text) else text


def _text_of(file: Path) -> str:
    try:
        with file.open(encoding="utf-8-sig", errors="replace") as opened:
            return opened.read(_MOST_CHARACTERS)
    except OSError as error:
        raise DumpError(f"cannot read {file}: {error.strerror}") from None


def _entry_in(text: str, file: Path) -> Entry:
    number, fields = int(file.stem[1:]), defaultdict[str, str](str)
    for letter, own, value in _FIELD.findall(text):
        if int(own) != number:
            raise DumpError(f"{file} has a line of {format_number(int(own))}")
        fields[letter] += f" {value.strip()}"
    # The name follows the terms, so a file that has it is not cut off within them.
    if "N" not in fields:
        raise DumpError(f"{file} has no line `%N {file.stem} …`: it is cut off, or not UTF-8")
    # Older exports give the terms without signs, and then with them in %V, %W and %X.
    lines = (fields[letter].strip(" ,") for letter in ("VWX" if "V" in fields else "STU"))
    data = re.sub(r"\s*,\s*", ",", ",".join(filter(None, lines)))
    offset = _OFFSET.fullmatch(fields["O"].strip())
    if not _TERMS.fullmatch(data) or (fields["O"].strip() and not offset):
        raise DumpError(f"{file}: expected terms such as `1,1,2,5` and an offset such as `0,3`")
    terms = tuple(data.split(",")) if data else ()
    is_dead = "dead" in re.findall(r"\w+", fields["K"])
    return Entry(number, terms, fields["N"].strip(), int(offset[1]) if offset else None, is_dead)
