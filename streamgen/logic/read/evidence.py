"""Reads what is given of named elements: `P(ann), ~P(bob)`."""

import re

from streamgen.logic.read.source import Source, plain_name
from streamgen.logic.read.spellings import NAME, NOT
from streamgen.logic.syntax import Evidence

_LITERAL = re.compile(rf"(?P<denied>{NOT})?\s*(?P<name>{NAME})\s*\(\s*(?P<element>\w+)\s*\)[\s,]*")


def read_evidence(source: Source, text: str, start: int, end: int) -> dict[int, Evidence]:
    """Each fact by its position in the text."""
    facts = {}
    while text[start:end].strip():
        start = end - len(text[start:end].lstrip())
        found = _LITERAL.match(text, start, end)
        if not found:
            reason = "evidence must be unary, as in P(ann), ~P(bob)"
            raise source.unsupported(start, reason)
        facts[start] = Evidence(plain_name(found["name"]), found["element"], not found["denied"])
        start = found.end()
    return facts
