"""Turning the bytes of a user's file into text."""

import json

from streamgen.logic.read.source import unify_newlines


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16, or UTF-32 with a byte-order mark.

    An invalid byte becomes U+FFFD, so that it spoils only its own line, or none in a comment.
    """
    encoding = json.detect_encoding(data)
    # Without a byte-order mark, that call needs an ASCII character first, and ours may be ∀.
    if encoding not in ("utf-16", "utf-32") and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    text = data.decode(encoding, errors="replace")
    # Files joined with `cat` have marks inside, and old DOS tools end a file with Ctrl-Z.
    return unify_newlines(text.replace("\ufeff", "").rstrip("\x1a\0"))
