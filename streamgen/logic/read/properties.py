"""Reads shorthands and axioms: `tree(B)`, `is_connected(E)`, `B is a connected graph`."""

import re

from streamgen.logic.axioms import AXIOMS
from streamgen.logic.glued import unglue
from streamgen.logic.read.items import Closed
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import plain_name
from streamgen.logic.read.spellings import NAME
from streamgen.logic.syntax import And, Axiom, Formula, Not

_JOINT = r"(?:[^\S\n]+|[_-]|\\_)?"
_SPELLINGS = {
    name: f"{each.spellings or name}|{name}".replace("_", " ").replace(" ", _JOINT)
    for name, each in AXIOMS.items()
}
_ANY = rf"(?i:{'|'.join(_SPELLINGS.values())})\b"
_APPLIED = (
    rf"(?P<font>\\[a-z]+\{{|\\)?(?i:is{_JOINT})?(?P<said>{_ANY})(?(font)\}}?)"
    rf"\s*\(\s*(?P<name>{NAME})\s*\)"
)
# In `B is connected and tree(C)`, the second one has a subject of its own.
_OF_GRAPHS = r"(?i:simple|undirected|labell?ed)\b"
_LISTED = rf"(?:an?\s+)?(?:{_OF_GRAPHS},?[^\S\n]+)*{_ANY}(?!\s*\()"
_STATED = (
    rf"(?P<name>{NAME})\s+is\s+(?P<denied>not\s+)?"
    rf"(?P<said>{_LISTED}(?:(?(denied)[^\S\n]+|(?:,?\s+and\s+|,\s*|[^\S\n]+)){_LISTED})*)"
)


def read_property(scanner: Scanner) -> Closed | None:
    """Said of a variable, the same words are a user's own predicates."""
    found = scanner.sees(r"\\|\w\w|\S+\s+is\s") and (
        scanner.sees(_APPLIED) or scanner.sees(_STATED)
    )
    if not found:
        return None
    name, variables = plain_name(found["name"]), scanner.notes.variables
    if name in variables or re.fullmatch(r"[i-ku-z]\d*", name) or unglue(name, variables):
        return None
    if re.match(r"function|permutation|bijection", found["said"].split()[-1], re.I):
        scanner.notes.mappings.add(name)
    parts = tuple(
        Axiom(axiom, name)
        for word in re.findall(_ANY, found["said"])
        for axiom, spelling in _SPELLINGS.items()
        if re.fullmatch(spelling, word, re.I)
    )
    # These adjectives add nothing to a graph, but they would to `an undirected dag`.
    is_graph = any(part.name in ("graph", "tree", "forest") for part in parts)
    if re.search(_OF_GRAPHS, found["said"]) and not is_graph:
        return None
    scanner.move_to(found.end())
    formula: Formula = parts[0] if len(parts) == 1 else And(parts)
    return Closed(Not(formula) if found.groupdict().get("denied") else formula, found.start())
