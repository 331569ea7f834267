"""The wording of warnings, and of what a refusal suggests typing instead.

Advice is given only where following it gives the count that was meant. A property that is not
built in, such as `R is symmetric`, is advised on but never read. Its phrase must match as a whole:
`a rooted tree` is not `tree`, and `2 connected components` is not `connected`.
"""

import re

from streamgen.errors import ParseError
from streamgen.logic.read.items import Call, Word
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import Notes
from streamgen.logic.read.spellings import SUCH_THAT, Op
from streamgen.logic.read.width import in_use
from streamgen.logic.syntax import Atom, Equal, Quantified, walk

NO_ARITHMETIC = (
    "the only arithmetic on elements is to compare two, as in x < y, y = x + 2 and "
    "y = x + 1 mod n, or one with a number, as in x = 1, x < n - 1 and x = 0 mod 2"
)
ARITHMETIC_IN_ARGUMENT = (
    "the only arithmetic in an argument is a step, as in A(x + 1) and A(x - 2 mod n)"
)
COUNT_OF_PAIRS = "a count is over one variable; the number of all the pairs of R is |R|"
COUNT_WITHOUT_NUMBER = (
    "such a count is compared with a whole number, or with n less a number; only the size of a "
    "predicate, as in |S| = n/2, is compared with more"
)
DISTANCE_WITHOUT_NUMBER = "a distance is compared with a number: |x - y| <= 2"
TRUTH_VALUE = "for a truth value write true or false"
ENTRIES_AS_ELEMENTS = (
    "entries are 0 or 1, and take no n or mod; for their parity write xor, "
    "and for a map to the elements begin with function(f)"
)
NUMERICAL = r"(?i:even|odd|prime|positive|less|greater|smaller|larger|before|after|divides)"
"""Words that presuppose numbers, and so are not taken for a user's own predicates."""
DEGREES = r"(?i:(?:in|out)?_?deg(?:ree)?(?:_?(?:in|out))?)"
NUMBERED = r"d|(?i:dist(?:ance)?|colou?r|label|weight|rank|size|len|count|sum)|c|χ|chi"
"""Names of things that books give other values than 0 and 1."""

FUNCTION_AND_TWO = (
    "three variables are in use at once, and C² has only two: a function's value takes one, "
    "as a step does, unless it is just compared with a variable, as in f(x) = y"
)

IDLE_CONDITION = (
    "what follows this quantifier is read as a condition for the next statement, which does not "
    "use its variables; write a colon after the variables if these are two statements"
)
TWO_TRAILING = "the order of two quantifiers after a formula is unclear: write them before it"
TWO_RULES = (
    "this is read as A -> ((B & C) -> D); for two rules write (A -> B) & (C -> D), with brackets"
)
ARROWS_TO_THE_RIGHT = (
    "this is read as A -> (B -> C); WFOMC has (A -> B) -> C, and so does a text with its domain "
    "line; write the brackets that you mean"
)
ARROWS_OF_WFOMC = (
    "this is read as WFOMC reads it, in which A -> B -> C & D is A -> (B -> C & D), "
    "though A -> B -> C is (A -> B) -> C; write the brackets that you mean"
)
LOOSE_COMMA = (
    "A, B -> C is read as A & (B -> C); write A & B -> C if both are conditions, "
    "or brackets round B -> C to keep the reading"
)
CHAINS = {
    Op.IFF: "this is read as A <-> (B <-> C); for three equal values write (A <-> B) & (B <-> C)",
    Op.XOR: "A xor B xor C is read as an odd number of them; for one alone write "
    "ExactlyOne[A, B, C], or A(x) + B(x) + C(x) = 1",
}
UNUSED = (
    "'{name}' is read as a quantified variable, and is never used; if it is one, write it as "
    "an argument, as in P({name}), and otherwise leave it out"
)
LONG_REACH = (
    "the quantifier over {name} is read as reaching past the last use of {name}; "
    "to end it there, put brackets round its formula"
)
TRAILING = (
    "the trailing 'for all {name}' is read inside the 'exists' before it, so one witness "
    "serves every {name}; write forall {name} first if each has its own"
)
READ_AS_DOMAIN = (
    "{name} is read as the whole domain; if it is a subset, write {name}(x) -> … under forall "
    "and {name}(x) & … under exists, and if it is the domain, V keeps the reading"
)
READ_AS_SUBSET = (
    "{name} is read as a subset, which the models choose; write V if it is the whole domain, "
    "or {name}(x) to keep the reading"
)
READ_AS_ZERO_OR_ONE = (
    "{name} is read as taking the values 0 and 1, like a predicate; for more values write "
    "ExactlyOne[A, B, C], and for a map to the elements begin with function({name}), …"
)
READ_AS_RELATION = (
    "{name}(x) is read as a relation of its own, {name}(x, y), apart from {other}; "
    "if it means the neighbours in {other}, write {other}(x, y)"
)
READ_AS_PREDICATE = (
    "{name} is read as true or false, which <-> and xor say plainly; "
    "for a map to the elements begin with {name}: V -> V and a comma"
)
NOT_UNARY = (
    "{name} is used as a function, and only one of one argument fits two variables; "
    "entries of a matrix are 0 or 1"
)
TILDE = "~ is read as 'not'; if it is LaTeX's space, write a plain space"

ANY_ORDER = (
    "this is WFOMC's order, which is part of a model, so each term has a factor n!; "
    "for the usual order alone write x <= y, y = x + 1 or y = x + 1 mod n"
)
TWO_ORDERS = (
    "WFOMC's order, which a model chooses, and the usual one are two orders, which are #P₁-hard "
    "to count; keep one, and write x <= y for LEQ(x, y) and y = x + 1 for PRED(x, y)"
)

_CONNECTIVES = {
    r"\^\s*[~¬!(]*[^\W\d]\w*\(": "write & for and, or xor",
    r"V\s+[~¬!(]*\w+\(": "write | or 'or' for a disjunction",
    r"(?i:then)\b": "'then' needs an 'if' before it",
    r"[∀∃]|\\(?:forall|exists)|(?i:for\s*(?:all|every|each)|exists|there)\b": (
        "join two statements with 'and' or a comma"
    ),
}
_AFTER_BRACKETS = {
    r"[=!]=?\s*[~¬!(]*\w+\(": "to compare formulas write <-> or xor",
    r"<=\s*[~¬!(]*\w+\(": "for an implication write -> or <-",
}
_RELATION = (
    r"(?i:graph|tree|forest|tournament|acyclic|connected)\((\w+)\)|\b([A-Z]\w*) is\b|(\w+)\(\w+,"
)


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
_SEPARATOR = r"\s*,\s*(?:and\s+)?|\s+and\s+"
_SUBJECT = r"(?<!\bin )\b(?!(?i:there|it|that|which|this)\b)(?P<name>[^\W\d]\w*)"
# After a comma or an `and`, plain words may still be about the subject.
_END = r"(?=\s*(?:\Z|[;.)&∧]|(?:,|and\b)(?:[^,;]*[(|∀∃]|\s*(?:and\s+)?\w+\s+is\b)))"
_STATEMENTS = (
    rf"{_SUBJECT}\s+is\s+(?P<said>{_LISTED}(?:(?:{_SEPARATOR}){_LISTED})*){_END}",
    rf"\b(?i:is_?)?(?P<said>{_PHRASE})\s*\(\s*(?P<name>\w+)\s*\)",
)
_OTHER_STATEMENTS = (
    rf"{_SUBJECT}\s+(?:is|has)(?:\s+(?!(?i:and|or|for\w*|exists?|there|if|implies)\b)[\w-]+)+",
    r"\b\w{4,}\((?P<name>[^\W\da-e]|[A-Z]\w*)\)",
)


def has_wfomc_quantifiers(text: str) -> bool:
    return bool(re.search(r"\\(?:forall|exists)[^:\n]{1,40}:|ExactlyOne\[", text))


def for_connective(scanner: Scanner) -> str:
    """Suggest what to write where a connective was expected."""
    rest, before = scanner.text[scanner.at :], scanner.text[: scanner.last_end]
    hints = _CONNECTIVES | (_AFTER_BRACKETS if before.endswith("))") else {})
    if re.match(SUCH_THAT, rest) and scanner.notes.variables & set(re.findall(r"\w+", rest)[1:4]):
        return "put the condition first, after the variables, as in forall x, y with x != y: …"
    if not scanner.notes.variables and re.fullmatch(r"[\w\s,.'-]+", scanner.text):
        return "a sentence is a formula, as in docs/syntax.md, and a name is as in docs/names.md"
    return next((hint for start, hint in hints.items() if re.match(start, rest)), "")


def unbound(name: str, notes: Notes) -> str:
    text = notes.source.text
    if name[0].isdigit() or notes.is_size(name):
        cause = f"{name} is a constant, and an argument is a variable"
        if notes.is_from_zero or not re.fullmatch(r"n|[1-9][0-9]?", name):
            return cause
        new = next(each for each in ("y", "z", "w", "w1") if each not in notes.variables)
        return f"{cause}; put {new} for it, within (exists {new}: {new} = {name} and …)"
    cause = f"{name} is a free variable or a constant: no quantifier binds it here"
    if name in notes.variables:
        return f"{cause}; its quantifier has ended, so repeat it or move its bracket"
    if is_loose_variable(name, text):
        return f"{cause}; put forall {name}: or exists {name}: before it"
    return cause


def three_variables(part: Quantified) -> str:
    names = ", ".join(sorted(in_use(part))[:3])
    cause = f"three variables ({names}) are in use at once, and C² has only two"
    pairs = {frozenset(atom.arguments) for atom in walk(part) if isinstance(atom, Atom)}
    if sum(len(pair) == 2 for pair in pairs) >= 3:
        return f"{cause}, so it cannot say transitivity or speak of triangles"
    if sum(isinstance(each, Equal) for each in walk(part)) >= 3:
        return f"{cause}; different witnesses of one formula are counted, as in E>=3 y P(y)"
    return cause


def past_the_end(name: str, places: int, notes: Notes) -> str:
    step = f"{name} {'+' if places > 0 else '-'} {abs(places)}"
    circle = f"round a circle write {step} mod n"
    if name not in notes.variables:
        return "a step from a function's value can leave the domain, unless it is taken mod n"
    first = 0 if notes.is_from_zero else 1
    bound = f"{name} >= {first - places}"
    if places > 0:
        bound = f"{name} < n" + f" - {places - first}" * (places > first)
    if not first:
        ends = f"n - {places}" if places > 0 else f"{-places}, n"
        bound = f"{name} in range({ends})"
    return f"{step} can leave the domain: on a line let its quantifier say {bound}, and {circle}"


def for_numerical(subject: Word | Call, word: str, is_negated: bool, notes: Notes) -> str:
    """Suggest what to write for `x is even`, or say why `x is prime` cannot be written."""
    text = notes.source.text
    if isinstance(subject, Call) and re.fullmatch(DEGREES, subject.name.text):
        return no_degree(subject, text)
    if word.lower() not in ("even", "odd") or isinstance(subject, Call):
        return NO_ARITHMETIC
    if re.search(r"(?i)graph|tree|forest", text) or notes.is_from_zero:
        return f"'{word}' is not built in"
    rest = int((word.lower() == "odd") != is_negated)
    return f"'{word}' is not built in: for the elements 1..n write {subject.text} = {rest} mod 2"


def no_degree(call: Call, text: str) -> str:
    name = call.name.text
    relations = {"".join(found) for found in re.findall(_RELATION, text)}
    vertex = call.arguments[0] if len(call.arguments) == 1 else None
    if len(relations) != 1 or not isinstance(vertex, Word):
        return f"{name} is not built in: the degree of x in a relation R is |{{y : R(x, y)}}|"
    x, y = vertex.text, "y" if vertex.text != "y" else "x"
    arc = f"{relations.pop()}({f'{y}, {x}' if 'in' in name.lower() else f'{x}, {y}'})"
    return f"{name} is not built in: for '{name}({x})' write |{{{y} : {arc}}}|"


def with_property(error: ParseError, notes: Notes) -> ParseError:
    """Reword a refusal that points into a statement such as `R is symmetric`."""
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
    """Suggest a formula for the typed words, or say why there is none. None if any is unknown."""
    phrases = [
        re.sub(r"^an? | relation$", "", re.sub(r"[\s_]+", " ", phrase.lower()))
        for phrase in re.split(_SEPARATOR, said)
    ]
    if set(phrases) == {"reflexive", "symmetric", "transitive"}:
        phrases = ["equivalence"]
    for phrase in phrases:
        if reason := look_up(_INEXPRESSIBLE, phrase):
            return f"'{phrase}' cannot be written: {reason}"
    known = _formulas_for(relation, phrases, notes.source.text)
    formulas = [look_up(known, phrase) or "" for phrase in phrases]
    if not all(formulas):
        return None
    formula = re.sub(r"\bR\b", relation or "R", " & ".join(formulas))
    return f"for '{typed}' write {formula if len(formulas) == 1 else f'({formula})'}"


def is_loose_variable(name: str, text: str) -> bool:
    """Tell whether an unquantified name looks like a variable, and not like a relation."""
    is_usual = re.fullmatch(rf"{_VARIABLE}|[X-Z]\d*", name)
    uses = re.findall(rf"(?<!\w){re.escape(name)}(?!\w)(\s*\()?", text)
    is_in_pair = re.search(rf",\s*{re.escape(name)}\s*\)|\({re.escape(name)}\s*,", text)
    return bool(is_usual and not any(uses) and (len(uses) != 1 or is_in_pair))


def _formulas_for(relation: str | None, phrases: list[str], text: str) -> dict[str, str]:
    """Choose the suggestions that fit what else the text says of the relation."""
    if re.search(_DIRECTED, text):
        return _FORMULAS | _OF_OTHER_RELATIONS
    if relation is None:
        return _FORMULAS | _OF_GRAPHS
    is_graph = re.search(r"(?i)graph|tree|forest", text) or "undirected" in phrases
    return _FORMULAS | _OF_GRAPHS | (_OF_STATED_GRAPHS if is_graph else _OF_OTHER_RELATIONS)


def _around(error: ParseError, pattern: str, notes: Notes) -> re.Match[str] | None:
    """Find the match that holds the error, unless its subject is a variable."""
    for found in re.finditer(pattern, error.text):
        if found.start() < error.column <= found.end() and found["name"] not in notes.variables:
            return found
    return None


def look_up(table: dict[str, str], word: str) -> str | None:
    """Expand the value of the first pattern that matches the whole word."""
    return next((m.expand(v) for key, v in table.items() if (m := re.fullmatch(key, word))), None)
