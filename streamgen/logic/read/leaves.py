"""Parses the operands that hold no formula: atoms, comparisons, memberships and axioms."""

import re
from itertools import combinations

from streamgen.logic.axioms import AXIOMS
from streamgen.logic.glued import unglue
from streamgen.logic.read import advice
from streamgen.logic.read.expressions import (
    COMPOSITION,
    TRUTH,
    as_pair,
    looks_like_variable,
    note_uses,
    read_comparisons,
    read_sum,
    read_term,
    read_worded,
)
from streamgen.logic.read.items import (
    NOTHING,
    Call,
    Closed,
    Compared,
    Item,
    Sum,
    Word,
    compared,
    negated,
)
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.sets import read_members, read_set_statement
from streamgen.logic.read.source import plain_name, word_of
from streamgen.logic.read.spellings import (
    ARGUMENT,
    MEMBER,
    NAME,
    NUMBER_WORD,
    WORD,
    bound_of,
    commands,
    number_of,
    words,
)
from streamgen.logic.syntax import And, Atom, Axiom, Not, Or, Quantified, Truth, connect

MAX_EXACTLY_ONE = 64
"""Predicates in one `ExactlyOne[…]`, which expands to a clause for each pair."""

_TUPLE = rf"([(⟨<{{]|\\langle)\s*({WORD})\s*,\s*({WORD})\s*(?:[)⟩>}}]|\\rangle)\s*(?={MEMBER})"
_TILDE = rf"(?P<no>!~|≁|{commands('nsim')}|\\not\s*\\sim\b)|[~∼]|{commands('sim')}"
_SOME_OF = (
    rf"(?i:(?:exactly|precisely|at\s+(?P<bound>least|most))\s+(?P<k>\d|{NUMBER_WORD})|none)\s+of\b"
)
_VERDICT = rf"{words('holds')}(?!\()|(?P<fails>{words('fails', 'does not hold')})(?!\()"
_DECLARATION = (
    rf"({WORD})\s*(?::|\\colon)\s*([^\W\d]\w*|\[n\])\s*(?:->|→|\\to\b|\\rightarrow\b)\s*\2(?!\w)"
)


_SEPARATOR = r"(?:[^\S\n]+|[_-]|\\_)?"
_SPELLINGS = {
    name: f"{each.spellings or name}|{name}".replace("_", " ").replace(" ", _SEPARATOR)
    for name, each in AXIOMS.items()
}
_ANY = rf"(?i:{'|'.join(_SPELLINGS.values())})\b"
_APPLIED = (
    rf"(?P<font>\\[a-z]+\{{|\\)?(?i:is{_SEPARATOR})?(?P<said>{_ANY})(?(font)\}}?)"
    rf"\s*\(\s*(?P<name>{NAME})\s*\)"
)
# In `B is connected and tree(C)`, the second one has a subject of its own.
_OF_GRAPHS = r"(?i:simple|undirected|labell?ed)\b"
_LISTED = rf"(?:an?\s+)?(?:{_OF_GRAPHS},?[^\S\n]+)*{_ANY}(?!\s*\()"
_STATED = (
    rf"(?P<name>{NAME})\s+is\s+(?P<negated>not\s+)?"
    rf"(?P<said>{_LISTED}(?:(?(negated)[^\S\n]+|(?:,?\s+and\s+|,\s*|[^\S\n]+)){_LISTED})*)"
)


def read_leaf(scanner: Scanner) -> Item:
    leaf, at = _read_bare_leaf(scanner), scanner.at
    verdict = isinstance(leaf, Call) and not scanner.is_on_new_line and scanner.take(_VERDICT)
    return negated(leaf, at) if verdict and verdict["fails"] else leaf


def _read_bare_leaf(scanner: Scanner) -> Item:
    notes = scanner.notes
    if truth := scanner.take(TRUTH):
        if notes.is_wfomc:
            name = truth[0]
            message = f"{name} is read as a truth value, where WFOMC has a predicate; rename it"
            notes.warn(truth.start(), f"{message} to count as WFOMC does")
        return Closed(Truth(bool(truth["true"])))
    if scanner.take(r"ExactlyOne(?=\s*\[)"):
        return _read_exactly_one(scanner)
    if statement := read_set_statement(scanner):
        return statement
    is_short_atom = scanner.sees(r"[^\W\d]\d*\(")
    if not is_short_atom and (special := _read_property(scanner) or _read_special(scanner)):
        return special
    left = read_sum(scanner)
    if comparison := read_comparisons(scanner, left):
        return comparison
    (sign_of_first, (term, *factors)), *others = left
    if others or factors or sign_of_first < 0:
        reason = "arithmetic is compared, as in A(x) + B(x) = 1"
        raise scanner.unexpected("a comparison", reason)
    if statement := _read_statement(scanner, term):
        return statement
    if isinstance(term, Word):
        if term.text[0].isdigit():
            is_bit = term.text in ("0", "1") and scanner.is_past_operand
            scanner.move_to(term.at)
            raise scanner.unexpected("a formula", advice.TRUTH_VALUE if is_bit else "")
        term = _read_application(scanner, term)
    return scanner.notes.add_predicate(term)


def _read_special(scanner: Scanner) -> Item | None:
    """Read `(x, y) ∈ R`, `exactly one of A(x) and B(x)`, or `f: V → V`."""
    if pair := scanner.take(_TUPLE):
        x, y, name = word_of(pair, 2), word_of(pair, 3), _set_ahead(scanner)
        if pair[1] == "{":
            reason = f"pairs are ordered: write {name}({x.text}, {y.text}), and add graph({name})"
            raise scanner.source.unsupported(pair.start(), reason)
        return _read_membership(scanner, (x, y))
    if choice := scanner.take(_SOME_OF):
        return _read_choice(scanner, choice)
    if declared := scanner.take(_DECLARATION):
        scanner.notes.functions.setdefault(plain_name(declared[1]), word_of(declared, 1))
        return Closed(NOTHING)
    return None


def _read_choice(scanner: Scanner, choice: re.Match[str]) -> Item:
    """Read the atoms after `exactly one of`. The last is the one after `and` or `or`."""
    atoms: Sum = []
    is_last = False
    while True:
        at, atom = scanner.at, _read_bare_leaf(scanner)
        if not isinstance(atom, Call):
            raise scanner.source.malformed(at, "this list takes only atoms, such as R(x, y)")
        atoms.append((1, [atom]))
        if is_last:
            break
        is_last = bool(scanner.take(rf",?\s*{words('and', 'or')}"))
        if not (is_last or scanner.take(r",(?!\s*(?:[∀∃]|(?i:for|exists|there)))")):
            break
    scanner.take(words("holds?", "(?:is|are) true"))
    comparison = bound_of(choice["bound"])
    number = Word(str(number_of(choice["k"] or "0")), choice.start())
    return Compared(atoms, comparison, [(1, [number])], choice.start())


def starts_bracketed_leaf(scanner: Scanner) -> bool:
    is_pair = scanner.sees(r"[({]\s*\w+'*\s*,") and scanner.sees(_TUPLE)
    return bool(is_pair or scanner.sees(COMPOSITION))


def _read_exactly_one(scanner: Scanner) -> Closed:
    at, names = scanner.last_end - len("ExactlyOne"), []
    with scanner.brackets():
        while (name := scanner.take_word(ARGUMENT)) is not None:
            names.append(name.text)
            if not scanner.take(","):
                break
    if not 0 < len(names) <= MAX_EXACTLY_ONE:
        reason = f"ExactlyOne takes from 1 to {MAX_EXACTLY_ONE} predicates"
        raise scanner.source.unsupported(at, reason)
    scanner.notes.predicates.update(names)
    atoms = tuple(Atom(name, ("x",)) for name in names)
    not_both = [Or((Not(a), Not(b))) for a, b in combinations(atoms, 2)]
    return Closed(Quantified("V", "x", And((Or(atoms), *not_both)) if not_both else atoms[0]), at)


def _read_application(scanner: Scanner, name: Word) -> Call:
    """Read `R x y`, as proof assistants write it, or else a predicate without arguments."""
    arguments = []
    while not scanner.is_on_new_line and (found := scanner.sees(WORD)):
        is_or = found[0] == "v" and not scanner.sees(r"v\s*(?:[)\]∧∨→⇒↔&|,]|<?-|\Z|\w\b(?!\())")
        if is_or or plain_name(found[0]) not in scanner.notes.variables:
            break
        scanner.move_to(found.end())
        arguments.append(word_of(found))
    if not arguments:
        scanner.notes.bare.setdefault(name.text, name)
    elif len(arguments) == 1 and re.fullmatch("[a-z]{2,}s", name.text):
        before = re.search(r"(\w+)(?:\s+not)?\s+\Z", scanner.text[max(0, name.at - 40) : name.at])
        if before and before[1] in scanner.notes.variables:
            x, verb, y = before[1], name.text, arguments[0].text
            reading = f"this is read as {verb}({y}), of one argument"
            scanner.notes.warn(name.at, f"{reading}; if {x} is the subject, write {verb}({x}, {y})")
    return Call(name, tuple(arguments))


def _read_statement(scanner: Scanner, subject: Word | Call) -> Item | None:
    """Read what is said of an element without brackets: `x ∈ A`, `x R y`, `x is not red`."""
    if scanner.is_on_new_line or scanner.is_past_operand:
        return None
    if scanner.sees(MEMBER):
        if isinstance(subject, Word) and (pair := as_pair(subject, scanner.notes.variables)):
            reading, name = "this is read as an arc, with a direction", _set_ahead(scanner)
            scanner.notes.warn(subject.at, f"{reading}; for a graph add graph({name})")
            return _read_membership(scanner, pair)
        return _read_membership(scanner, (scanner.notes.add_function(subject),))
    variables, following = scanner.notes.variables, scanner.sees(WORD)
    is_applied = following and plain_name(following[0]) in variables
    is_element = isinstance(subject, Word) and (
        subject.text in variables
        or (looks_like_variable(subject.text) and subject.text.islower() and not is_applied)
    )
    if not is_element and not (isinstance(subject, Call) and scanner.sees(r"[A-Z]\s+\w|is\b")):
        return None
    start, at = scanner.last_end, scanner.at
    if worded := read_worded(scanner, subject):
        return worded
    if said := scanner.take(r"is\s+(not\s+)?((?i:true|false))\b"):
        value = Word(str(int((said[2].lower() == "true") != bool(said[1]))), at)
        return note_uses(scanner, compared(subject, "=", value, at))
    relation, other, is_negated = _read_predication(scanner)
    if relation is None:
        scanner.move_to(start)
        return None
    if re.fullmatch(advice.NUMERICAL, relation.text):
        reason = advice.for_numerical(subject, relation.text, is_negated, scanner.notes)
        raise scanner.source.unsupported(relation.at, reason)
    arguments = tuple(scanner.notes.add_function(each) for each in (subject, other) if each)
    statement: Item
    if other is None and relation.text in scanner.notes.variables:
        statement = compared(subject, "=", relation, at)
    else:
        statement = scanner.notes.add_predicate(Call(relation, arguments))
    return negated(statement, at) if is_negated else statement


def _read_predication(scanner: Scanner) -> tuple[Word | None, Word | Call | None, bool]:
    """Return the predicate, its second argument if it has one, and whether it is negated."""
    if copula := scanner.take(r"(?i:(?:is|are)(\s+not|n't)?(?:\s+an?(?=\s+\w\w))?)\b"):
        name = scanner.take_word(NAME)
        other = None
        if scanner.take(words("to", "of", "than", "by")) and not (other := _read_element(scanner)):
            raise scanner.unexpected("a variable")
        return name, other, bool(copula[1])
    if tilde := scanner.take(_TILDE):
        other = _read_element(scanner)
        return Word("sim", tilde.start()) if other else None, other, bool(tilde["no"])
    is_negated = bool(scanner.take(rf"{commands('not')}|{words('(?:does )?not')}"))
    name = None if scanner.sees(words("for", "then", "with", "such")) else scanner.take_word(NAME)
    other = _read_element(scanner) if name else None
    return name if other else None, other, is_negated


def _read_element(scanner: Scanner) -> Word | Call | None:
    found = scanner.sees(WORD)
    if not found or scanner.is_on_new_line:
        return None
    name = plain_name(found[0])
    if name in scanner.notes.variables or (looks_like_variable(name) and name.islower()):
        return read_term(scanner)
    return None


def _set_ahead(scanner: Scanner) -> str:
    found = scanner.sees(rf"(?:{MEMBER})\s*(?P<set>{NAME})")
    return plain_name(found["set"]) if found else "E"


def _read_membership(scanner: Scanner, members: tuple[Word | Call, ...]) -> Item:
    sign = scanner.expect(MEMBER, "∈")
    member = read_members(scanner, members)
    return negated(member, sign.start()) if sign["out"] else member


def _read_property(scanner: Scanner) -> Closed | None:
    """Read an axiom or a shorthand: `tree(B)`, `B is a connected graph`, but not `tree(x)`."""
    is_likely = scanner.sees(r"\\|\w\w|\S+\s+is\s")
    found = is_likely and (scanner.sees(_APPLIED) or scanner.sees(_STATED))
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
    formula = connect(And, parts)
    return Closed(Not(formula) if found.groupdict().get("negated") else formula, found.start())
