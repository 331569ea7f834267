"""The text of a file that a user hands us, whatever saved it."""

import codecs

from streamgen.logic.read.source import unify_newlines

# The marks of UTF-32 come first because one of them starts with a mark of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16 or marked UTF-32.

    A byte that fits none becomes U+FFFD, so that it spoils only its own line, or no line if it
    is in a comment.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    text = data.decode(encoding, errors="replace")
    # Files joined with `cat` have marks inside, and old DOS tools end a file with Ctrl-Z.
    return unify_newlines(text.replace("\ufeff", "").rstrip("\x1a\0"))
