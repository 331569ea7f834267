"""Properties that people name in words and that are not built in, and what to write for them.

They are never read, only advised on. A phrase counts only as a whole: `a rooted tree` is no
`tree`, and `2 connected components` is not `connected`.
"""

import re

from streamgen.errors import ParseError
from streamgen.logic.read.scanner import Notes

_SYMMETRIC = "(forall x, y: R(x, y) -> R(y, x))"
_LOOPLESS = "(forall x: not R(x, x))"
_FORMULAS = {
    "reflexive": "(forall x: R(x, x))",
    "irreflexive|anti-?reflexive|loopless|loop-?free": _LOOPLESS,
    "anti-?symmetric": "(forall x, y: R(x, y) and R(y, x) -> x = y)",
    "asymmetric|oriented graph": "(forall x, y: R(x, y) -> not R(y, x))",
    "symmetric": _SYMMETRIC,
    "serial": "(forall x exists y: R(x, y))",
    "function|map|mapping": "function(R)",
    "partial function": "(forall x exists at most one y: R(x, y))",
    # A map of a finite set to itself that is one of these is the others too.
    "(?:injective|surjective|bijective|one-to-one|onto)(?: function| map)?"
    "|injection|surjection|bijection|permutation": "permutation(R)",
    "derangement": f"(permutation(R) & {_LOOPLESS})",
    "involution": f"(permutation(R) & {_SYMMETRIC})",
    "equivalence": "equivalence(R)",
    "tournament": "tournament(R)",
    "dag": "acyclic(R)",
    "strongly connected": "strongly_connected(R)",
}
_OF_GRAPHS = {
    "graph|simple|undirected": "graph(R)",
    "tree": "tree(R)",
    "forest": "forest(R)",
    "rooted tree": "(tree(R) & (exists exactly one x: IsRoot(x)))",
    "cubic(?: graph)?": "(graph(R) & (forall x exists exactly 3 y: R(x, y)))",
    r"(\d{1,2})-regular(?: graph)?": r"(graph(R) & (forall x exists exactly \1 y: R(x, y)))",
    "eulerian(?: graph)?": "(graph(R) & connected(R) & (V x E=0 mod 2 y R(x, y)))",
}
_OF_STATED_GRAPHS = {
    "acyclic": "forest(R)",
    "connected": "connected(R)",
    "bipartite": "bipartite(R)",
}
"""Alone, these words leave open whether the relation is a graph."""
_OF_OTHER_RELATIONS = _OF_STATED_GRAPHS | {"acyclic": "acyclic(R)"}
_INEXPRESSIBLE = {
    "transitive|poset|partial order|preorder|triangle-?free(?: graph)?": (
        "it needs three variables, and C² has two"
    ),
    "(?:planar|hamiltonian)(?: graph)?": "it speaks of paths of any length, and no axiom says it",
}
_VARIABLE = r"[i-ku-z]\d*'*"
_DIRECTED = r"(?i)tournament|function|permutation|strongly|\bdi(?:rected|graph)|dag\b"
_PHRASE = "(?i:{})".format(
    "|".join((*_FORMULAS, *_OF_GRAPHS, *_OF_STATED_GRAPHS, *_INEXPRESSIBLE)).replace(" ", r"[\s_]+")
)
_LISTED = rf"(?:an?\s+)?{_PHRASE}(?:\s+relation)?"
_JOINT = r"\s*,\s*(?:and\s+)?|\s+and\s+"
_SUBJECT = r"(?<!\bin )\b(?!(?i:there|it|that|which|this)\b)(?P<name>[^\W\d]\w*)"
# After a comma or an `and`, plain words may still be about the subject.
_END = r"(?=\s*(?:\Z|[;.)&∧]|(?:,|and\b)(?:[^,;]*[(|∀∃]|\s*(?:and\s+)?\w+\s+is\b)))"
_STATEMENTS = (
    rf"{_SUBJECT}\s+is\s+(?P<said>{_LISTED}(?:(?:{_JOINT}){_LISTED})*){_END}",
    rf"\b(?i:is_?)?(?P<said>{_PHRASE})\s*\(\s*(?P<name>\w+)\s*\)",
)
_OTHER_STATEMENTS = (
    rf"{_SUBJECT}\s+(?:is|has)(?:\s+(?!(?i:and|or|for\w*|exists?|there|if|implies)\b)[\w-]+)+",
    r"\b\w{4,}\((?P<name>[^\W\da-e]|[A-Z]\w*)\)",
)


def with_property(error: ParseError, notes: Notes) -> ParseError:
    """The refusal, reworded if it points into a statement such as `R is symmetric`."""
    if not error.reason.startswith("expected") and "free variable" not in error.reason:
        return error
    reason = None
    for pattern in _STATEMENTS:
        found = _around(error, pattern, notes)
        if found and not re.fullmatch(_VARIABLE, found["name"]):
            reason = reason or for_property(found[0], found["said"], found["name"], notes)
    for pattern in _OTHER_STATEMENTS:
        found = _around(error, pattern, notes)
        if not reason and found and not is_loose_variable(found["name"], notes.source.text):
            reason = (
                f"'{found[0][:60]}' is not read: {found['name']} is no quantified variable, and a "
                "relation has only the properties of docs/beyond.md built in"
            )
    return type(error)(reason, error.line, error.column, error.text) if reason else error


def for_property(typed: str, said: str, relation: str | None, notes: Notes) -> str | None:
    """What to write for the typed words, or why nothing will do, if all that they say is known."""
    phrases = [
        re.sub(r"^an? | relation$", "", re.sub(r"[\s_]+", " ", phrase.lower()))
        for phrase in re.split(_JOINT, said)
    ]
    if set(phrases) == {"reflexive", "symmetric", "transitive"}:
        phrases = ["equivalence"]
    for phrase in phrases:
        for names, reason in _INEXPRESSIBLE.items():
            if re.fullmatch(names, phrase):
                return f"'{phrase}' cannot be written: {reason}"
    known = _formulas_for(relation, phrases, notes.source.text)
    formulas = [
        next((m.expand(f) for names, f in known.items() if (m := re.fullmatch(names, phrase))), "")
        for phrase in phrases
    ]
    if not all(formulas):
        return None
    formula = re.sub(r"\bR\b", relation or "R", " & ".join(formulas))
    return f"for '{typed}' write {formula if len(formulas) == 1 else f'({formula})'}"


def is_loose_variable(name: str, text: str) -> bool:
    """Whether an unquantified name looks like a variable, and not like the subject of it all."""
    is_usual = re.fullmatch(rf"{_VARIABLE}|[X-Z]\d*", name)
    uses = re.findall(rf"(?<!\w){re.escape(name)}(?!\w)(\s*\()?", text)
    is_in_pair = re.search(rf",\s*{re.escape(name)}\s*\)|\({re.escape(name)}\s*,", text)
    return bool(is_usual and not any(uses) and (len(uses) != 1 or is_in_pair))


def _formulas_for(relation: str | None, phrases: list[str], text: str) -> dict[str, str]:
    """Those that fit what else the text says of the relation."""
    if re.search(_DIRECTED, text):
        return _FORMULAS | _OF_OTHER_RELATIONS
    if relation is None:
        return _FORMULAS | _OF_GRAPHS
    is_graph = re.search(r"(?i)graph|tree|forest", text) or "undirected" in phrases
    return _FORMULAS | _OF_GRAPHS | (_OF_STATED_GRAPHS if is_graph else _OF_OTHER_RELATIONS)


def _around(error: ParseError, pattern: str, notes: Notes) -> re.Match[str] | None:
    """The match in which the error lies, unless it is about a variable."""
    for found in re.finditer(pattern, error.text):
        if found.start() < error.column <= found.end() and found["name"] not in notes.variables:
            return found
    return None
