"""Step 5: warns of a sentence that can be counted, but was probably meant otherwise.

A name has no meaning of its own: `odd(x)` is any set, and `leaf(x)` knows nothing of the tree
beside it. A relation is a set of ordered pairs, which may be loops.
"""

import re
import unicodedata
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from streamgen.logic.axioms import AXIOMS, asserted, first_order
from streamgen.logic.english.kinds import KINDS, Facts, facts_of, together
from streamgen.logic.read import advice
from streamgen.logic.read.source import Notes
from streamgen.logic.syntax import (
    And,
    Atom,
    Axiom,
    Cardinality,
    Count,
    Formula,
    Iff,
    Not,
    Quantified,
    Sentence,
    arities,
    conjuncts,
    free_variables,
    is_ordered,
    walk,
)

MAX_WARNINGS = 10

_OF_NUMBERS = {
    "odd": "x = 1 mod 2",
    "even": "x = 0 mod 2",
    "first|min|minimum|smallest": "x = 1",
    "last|max|maximum|largest": "x = n",
    "prime|composite|positive": "",
}
_OF_TWO_NUMBERS = {
    "succ?|successor|next": "y = x + 1",
    "less|lessthan|lt|smaller|before|precedes": "x < y",
    "leq?": "x <= y",
    "greater|greaterthan|gt|larger|after": "x > y",
    "geq?": "x >= y",
    "eq|equals?": "x = y",
    "neq|distinct|different": "x != y",
    "consecutive": "y = x + 1 or x = y + 1",
    "pred|predecessor|prev|previous|divides|coprime": "",
}
_STEPS = {"succ?|successor|next": "x + 1", "pred|predecessor|prev|previous": "x - 1"}
_OF_ARCS = {
    "fixed|fixed?point|loop|looped|selfloop": "R(x, x)",
    "isolated": "not (exists y: R(x, y) or R(y, x))",
    "sink": "not (exists y: R(x, y))",
    "source": "not (exists y: R(y, x))",
    "leaf|leaves|pendant|internal|singleton|connected|reachable|(?:in|on)?cycle|cyclic": "",
}
_OF_EDGES = {
    "leaf|leaves|pendant": "(exists exactly one y: R(x, y))",
    "odd": "(E=1 mod 2 y R(x, y))",
    "even": "(E=0 mod 2 y R(x, y))",
}
_ADJACENT = r"e|sim|adj|adjacent|(?:has)?edges?|arcs?|neighbou?rs?|joined|linked"
_PATHS = r"connected|reachable|reaches|path|ancestor|descendant"


def warnings_for(notes: Notes, sentence: Sentence, domain: re.Match[str] | None) -> tuple[str, ...]:
    """Return the warnings of the earlier steps, and then those about the sentence as a whole."""
    formula, text = sentence.formula, notes.source.text
    if notes.any_order_at is not None:
        notes.warn(notes.any_order_at, advice.ANY_ORDER)
    by_name = list(_near_wfomc_orders(formula))
    # The author of a WFOMC problem expects free predicates and ordered pairs.
    if not notes.is_wfomc:
        _warn_of_spellings(notes, sentence)
        by_name += [*_free_names(notes, formula), *_directions(formula, text)]
    for name, message in by_name:
        place = re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text)
        notes.warn(place.start() if place else 0, message)
    if not notes.is_wfomc:
        _warn_of_pairs(notes, sentence)
    if domain and not notes.is_wfomc:
        at, reading = domain.start("name"), "this is read as the size of the domain"
        if domain["name"] in notes.predicates:
            notes.warn(at, f"{reading}; for a weight write weight {domain[0].strip()}")
        elif domain["name"] in notes.variables:
            notes.warn(at, f"{reading}; for a formula put it in brackets")
    return tuple(dict.fromkeys(notes.warnings))[:MAX_WARNINGS]


def _warn_of_spellings(notes: Notes, sentence: Sentence) -> None:
    formula, text = sentence.formula, notes.source.text
    known = arities(formula)
    binary = [name for name, arity in known.items() if arity == 2]
    weighted = {weight.predicate for weight in sentence.weights}
    for name, word in notes.bare.items():
        if name not in weighted and (remedy := _remedy(name, notes, formula, binary)) is not None:
            reading = f"'{name}' is read as a predicate without arguments, simply true or false"
            remedy = remedy and f"; {remedy}"
            notes.warn(word.at, f"{reading}{remedy} ({name}() keeps the reading)")
    for name, word in notes.neighbourhoods.items():
        others = [other for other in binary if other != name]
        if others and re.fullmatch(r"N|Γ|Gamma|(?i:neighbou?rs|nbrs|adj|succ|pred|out)", name):
            notes.warn(word.at, advice.READ_AS_RELATION.format(name=name, other=others[0]))
    for one, other in combinations(list(known)[:64], 2):
        if _stem(one) == _stem(other) and known[one] == known[other] and len(_stem(one)) > 1:
            reading = f"{one} and {other} are read as two predicates"
            notes.warn(max(0, text.find(other)), f"{reading}; spell them alike if they are one")
    for comment in re.finditer(r"#(\w+)\s*[=<>≤≥]", text):
        if comment[1] in known:
            message = f"# starts a comment, which is ignored; for a size write |{comment[1]}|"
            notes.warn(comment.start(), message)
    if "\\" in text and (tilde := re.search(r"(?<=[\w}])~(?=\S)(?![a-z]\b)", text)):
        notes.warn(tilde.start(), advice.TILDE)


def _stem(name: str) -> str:
    """Reduce a name to lower case and the singular, with a Greek letter spelled out."""
    letter = unicodedata.name(name[0], "").partition("GREEK SMALL LETTER ")[2]
    return ((letter or name[0]) + name[1:]).lower().removesuffix("s")


def _remedy(name: str, notes: Notes, formula: Formula, binary: list[str]) -> str | None:
    """Advise on a predicate without arguments: "" if it is only suspect, None if it looks meant."""
    atom = Atom(name, ())
    if re.fullmatch("(?i)unlabell?ed", name):
        return "write '; unlabelled' at the end of the sentence"
    if meant := advice.for_property(name, name.removesuffix("s"), next(iter(binary), None), notes):
        return meant if len(binary) <= 1 else ""
    if re.fullmatch(r"(?i)A[0-9]{5,7}|[0-9a-f]{20}", name):
        return "for a sequence of the catalogue use show or extend, or in Python its record"
    if name in notes.variables:
        return f"for a relation between variables write R({name}, …)"
    if re.fullmatch(r"[TF]|(?i:top|bot(?:tom)?|yes|no|none|null)", name):
        return "for a truth value write true or false"
    if re.search(r"_[a-z](?:,?[a-z])?\Z", name):
        return "for arguments, quantify every letter of its subscript"
    if name.endswith(tuple(notes.variables)) and (len(name) <= 3 or not name.islower()):
        return "if it ends in its arguments, put them in brackets, as in R(x, y)"
    scopes = [part for part in walk(formula) if isinstance(part, Quantified)]
    if any(atom in walk(part) for part in scopes) and len(name) >= 3 and name.isalpha():
        return f"for a property of an element write {name}({min(notes.variables, default='x')})"
    # A conjunct of the whole is true in every model, so it can only have been meant otherwise.
    is_all = formula == atom and len(name) >= 3
    parts = conjuncts(formula, under={part.quantifier for part in scopes})
    is_conjunct = atom in parts or Not(atom) in parts
    return "" if is_all or ((notes.variables or binary) and is_conjunct) else None


def _near_wfomc_orders(formula: Formula) -> Iterator[tuple[str, str]]:
    for name, arity in arities(formula).items():
        found = re.fullmatch(r"(?:SUCC?|PRED?)_?(\d*)", name)
        if found and arity == 2:
            places = f"{found[1]} places" if found[1] not in ("", "1") else "right"
            yield (
                name,
                f"{name} is read as a free predicate, which the models choose, though some "
                f"versions of WFOMC build it in; if Y comes {places} after X in the order of LEQ, "
                f"write PRED{found[1]}(X, Y) for {name}(X, Y)",
            )


def _free_names(notes: Notes, formula: Formula) -> Iterator[tuple[str, str]]:
    """Yield the predicates whose names promise a meaning that the sentence does not give them."""
    known = arities(formula)
    stated = list(dict.fromkeys(p.predicate for p in walk(formula) if isinstance(p, Axiom)))
    defined = set(_defined(formula)).union(stated)
    for name, arity in known.items():
        if name in defined or name in notes.neighbourhoods or re.match("SUC|PRE", name):
            continue
        others = stated or [other for other in known if known[other] == 2 and other != name]
        word = re.sub(r"^is(?!olated)_?(?=\w{3})|_to$|_", "", name.lower())
        remedy = None
        if arity == 1:
            remedy = _for_unary(formula, name, word, others)
        elif name in notes.functions:
            remedy = _for_function(name, word)
        elif arity == 2:
            remedy = _for_binary(formula, name, word, stated)
        if remedy is not None:
            kind = "function" if name in notes.functions else "predicate"
            reading = f"{name} is read as a free {kind}, which the models choose"
            yield name, f"{reading}{remedy} (another name keeps the reading)"


def _for_unary(formula: Formula, name: str, word: str, relations: list[str]) -> str | None:
    """Return the rest of the warning about a unary predicate, or None for no warning."""
    of_number = advice.look_up(_OF_NUMBERS, word)
    if not relations:
        return of_number and f"; for the elements 1..n add forall x: {name}(x) <-> {of_number}"
    relation, *others = relations
    of_arcs = advice.look_up(_OF_ARCS, word)
    if word not in ("odd", "even") and _are_tied(formula, name, relation):
        # One element of each block may well be called its first.
        of_number = None
    if of_arcs is None and of_number is None and not _is_constant(formula, name, word):
        return None
    if _is_graph(formula, relation):
        of_arcs = advice.look_up(_OF_EDGES, word) or of_arcs
    apart = f", whatever {relation} is"
    if others or not of_arcs:
        return apart
    rule = re.sub(r"\bR\b", relation, of_arcs)
    return f"{apart}; to tie it to {relation} add forall x: {name}(x) <-> {rule}"


def _for_function(name: str, word: str) -> str | None:
    step = advice.look_up(_STEPS, word)
    return step and (
        f"; for the elements 1..n write {step} for {name}(x), under forall "
        f"{'x < n' if '+' in step else 'x > 1'}, or round a circle {step} mod n"
    )


def _for_binary(formula: Formula, name: str, word: str, stated: list[str]) -> str | None:
    if (meant := advice.look_up(_OF_TWO_NUMBERS, word)) is not None:
        return meant and f"; for the elements 1..n write ({meant}) for {name}(x, y)"
    if not stated:
        return None
    relation, *others = stated
    apart = f", and is not {relation}"
    is_tied = _are_tied(formula, name, relation)
    if re.fullmatch(_ADJACENT, word) and not others and not (is_tied and len(word) == 1):
        return f"{apart}; if it means {relation}, write {relation}(x, y) for it"
    is_word = len(word) > 3 and word.isalpha()
    return apart if re.fullmatch(_PATHS, word) or (is_word and not is_tied) else None


def _are_tied(formula: Formula, one: str, other: str) -> bool:
    return any({one, other} <= arities(part).keys() for part in _statements(formula))


def _defined(formula: Formula) -> Iterator[str]:
    """Yield the predicates that an `<->` defines in terms of a relation or of the order."""
    for part in walk(formula):
        if not isinstance(part, Iff):
            continue
        for side, other in (part.left, part.right), (part.right, part.left):
            atom, used = side.body if isinstance(side, Not) else side, arities(other)
            if not isinstance(atom, Atom):
                continue
            is_related = atom.predicate not in used and (2 in used.values() or not used)
            if is_related or is_ordered(other):
                yield atom.predicate


def _is_constant(formula: Formula, name: str, word: str) -> bool:
    """Tell whether a word is only said of all the elements or of none, and so has no effect."""
    uses = [part for part in _statements(formula) if name in arities(part)]
    if len(word) <= 3 or not word.isalpha() or word in AXIOMS or len(uses) > 1:
        return False
    match uses[0]:
        case Quantified("V", _, Atom() | Not(Atom())) | Not(Quantified("E", _, Atom())):
            return True
        case Quantified(Count("=", 0), _, Atom()):
            return True
    return False


def _statements(formula: Formula) -> list[Formula]:
    """List the conjuncts, including those under universal quantifiers."""
    match formula:
        case And(parts):
            return [each for part in parts for each in _statements(part)]
        case Quantified("V", variable, body):
            return [
                Quantified("V", variable, each) if variable in free_variables(each) else each
                for each in _statements(body)
            ]
    return [formula]


def _facts(formula: Formula, relation: str) -> Facts:
    return together(facts_of(part, relation) for part in _statements(first_order(formula)))


def _is_graph(formula: Formula, relation: str) -> bool:
    return _facts(formula, relation).imply(KINDS["simple graph"])


def _directions(formula: Formula, text: str) -> Iterator[tuple[str, str]]:
    """Yield the axioms that are said of a digraph where a graph was likely meant, or vice versa."""
    stated = list(asserted(formula))
    for name in dict.fromkeys(axiom.predicate for axiom in stated):
        said = [axiom.name for axiom in stated if axiom.predicate == name]
        is_symmetric = any(AXIOMS[each].is_symmetric for each in said)
        loopless = f"forall x: not {name}(x, x)"
        if is_symmetric and "acyclic" in said:
            yield (
                "acyclic",
                f"acyclic({name}) is read as directed, so in a symmetric relation every edge is "
                f"a cycle; for a graph without cycles write forest({name})",
            )
        elif "graph" in said and "strongly_connected" in said:
            yield (
                name,
                f"{name} is read as undirected, where strongly connected is just connected; for "
                f"a digraph without loops write strongly_connected({name}), {loopless}",
            )
        elif said == ["acyclic"] and name == "G" and re.search(r"\bG\s+is\s+acyclic\b", text):
            yield name, "G is read as a digraph, as in dag(G); for a graph write forest(G)"
        elif set(said) <= {"connected", "bipartite", "strongly_connected"}:
            if _says_what_arcs_are(formula, name):
                continue
            choices = [f"for graphs add graph({name})"] * ("strongly_connected" not in said)
            loops = "" if "bipartite" in said else " with loops allowed"
            choices.append(f"for digraphs without loops add {loopless}")
            yield name, f"{name} is read as a digraph{loops}; {', and '.join(choices)}"


def _says_what_arcs_are(formula: Formula, name: str) -> bool:
    """Tell whether a formula speaks of a relation's loops, of both directions, or of degrees."""
    atoms = {p.arguments for p in walk(formula) if isinstance(p, Atom) and p.predicate == name}
    return any(pair[::-1] in atoms for pair in atoms) or bool(_facts(formula, name).degrees)


def _warn_of_pairs(notes: Notes, sentence: Sentence) -> None:
    """Warn that in a symmetric relation each edge counts twice, in a size and in a weight."""
    formula, text = sentence.formula, notes.source.text
    constraints = [part for part in walk(formula) if isinstance(part, Cardinality)]
    weights = {w.predicate for w in sentence.weights if {w.true, w.false} - {0, 1}}
    graphs = {
        name
        for name, arity in arities(formula).items()
        if arity == 2 and (name in notes.sized or name in weights)
        if _facts(formula, name).imply(KINDS["graph with loops allowed"])
        if Axiom("equivalence", name) not in asserted(formula)
    }
    for name in sorted(graphs & notes.sized.keys()):
        is_doubled = re.search(rf"\|\s*{re.escape(name)}\s*\|\s*(?:/\s*2|\S+\s*2\s*[*·×(])", text)
        if is_doubled or not any(_takes_pairs_for_edges(c, name, graphs) for c in constraints):
            continue
        remedy = f"; for the number of edges write |{name}|/2" * _is_graph(formula, name)
        reading = f"|{name}| counts ordered pairs, so each edge counts twice"
        notes.warn(notes.sized[name], reading + remedy)
    for name in sorted(graphs & weights):
        reading = f"a weight is for each ordered pair of {name}, so each edge counts twice"
        notes.warn(max(0, text.rfind(name)), f"{reading}, with the square of that weight")


def _takes_pairs_for_edges(constraint: Cardinality, name: str, graphs: set[str]) -> bool:
    """Tell whether |name| seems to mean edges, as in `|E| = 3` but not `|E| = 2n - 2` or 0."""
    sizes = {each: c for c, each in constraint.summands}
    if name not in sizes:
        return False
    is_one = [Fraction(c) for c in sizes.values()] == list(constraint.bound) == [Fraction(1)]
    if is_one and constraint.comparison in ("<", ">="):
        return False
    rest = [Fraction(c) for each, c in sizes.items() if each not in graphs]
    if not rest and len(constraint.bound) == 1:
        return bool(constraint.bound[0])
    # A multiple of n(n - 1) is even too.
    is_pairs = len(constraint.bound) > 2 and (sum(constraint.bound[1:]) / sizes[name]) % 2 == 0
    numbers = rest + list(constraint.bound[: 1 if is_pairs else None])
    return any(number / sizes[name] % 2 for number in numbers)
