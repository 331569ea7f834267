"""Finds the names in a whole sentence that suggest that it was misread."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import combinations

from streamgen.logic.read import advice
from streamgen.logic.read.phrases import for_property
from streamgen.logic.read.scanner import Notes
from streamgen.logic.syntax import (
    And,
    Atom,
    Formula,
    Not,
    Quantified,
    Sentence,
    arities,
    walk,
)


def doubt_names(notes: Notes, sentence: Sentence) -> None:
    """Add to the notes' doubts. In a problem of WFOMC every name means what it says."""
    if notes.is_wfomc:
        return
    formula, text = sentence.formula, notes.source.text
    known = arities(formula)
    binary = [name for name, arity in known.items() if arity == 2]
    weighted = {weight.predicate for weight in sentence.weights}
    for name, word in notes.bare.items():
        if name not in weighted and (remedy := _remedy(name, notes, formula, binary)) is not None:
            reading = f"'{name}' is read as a predicate without arguments, simply true or false"
            remedy = remedy and f"; {remedy}"
            notes.doubt(word.at, f"{reading}{remedy} ({name}() keeps the reading)")
    for name, word in notes.neighbourhoods.items():
        others = [other for other in binary if other != name]
        if others and re.fullmatch(r"N|Γ|Gamma|(?i:neighbou?rs|nbrs|adj|succ|pred|out)", name):
            notes.doubt(word.at, advice.read_as_relation(name, others[0]))
    for one, other in combinations(list(known)[:64], 2):
        if _stem(one) == _stem(other) and known[one] == known[other] and len(_stem(one)) > 1:
            message = (
                f"{one} and {other} are read as two predicates; spell them alike if they are one"
            )
            notes.doubt(max(0, text.find(other)), message)
    for comment in re.finditer(r"#(\w+)\s*[=<>≤≥]", text):
        if comment[1] in known:
            message = f"# starts a comment, which is ignored; for a size write |{comment[1]}|"
            notes.doubt(comment.start(), message)
    if "\\" in text and (tilde := re.search(r"(?<=[\w}])~(?=\S)(?![a-z]\b)", text)):
        notes.doubt(tilde.start(), advice.TILDE)


def _stem(name: str) -> str:
    """Without case or plural, and with a Greek letter spelled out."""
    letter = unicodedata.name(name[0], "").partition("GREEK SMALL LETTER ")[2]
    return ((letter or name[0]) + name[1:]).lower().removesuffix("s")


def _remedy(name: str, notes: Notes, formula: Formula, binary: list[str]) -> str | None:
    """If the predicate looks like a mistake: how to write what was meant, or else nothing."""
    atom = Atom(name, ())
    if re.fullmatch("(?i)unlabell?ed", name):
        return "write '; unlabelled' at the end of the sentence"
    if meant := for_property(name, name.removesuffix("s"), next(iter(binary), None), notes):
        return meant if len(binary) <= 1 else ""
    if re.fullmatch(r"(?i)A[0-9]{5,7}|[0-9a-f]{20}", name):
        return "for a sequence of the catalogue use show or extend, or in Python its record"
    if name in notes.variables:
        return f"for a relation between variables write R({name}, …)"
    if re.fullmatch(r"[TF]|(?i:top|bot(?:tom)?|yes|no|none|null)", name):
        return "for a truth value write true or false"
    variable = min(notes.variables, default="x")
    usual = f"for a property of an element write {name}({variable})"
    if "_" in name and re.search(r"_[a-z](?:,?[a-z])?\Z", name):
        return "for arguments, quantify every letter of its subscript"
    ends = tuple(notes.variables)
    if name.endswith(ends) and (len(name) <= 3 or not name.islower()):
        return "if it ends in its arguments, put them in brackets, as in R(x, y)"
    scoped = (
        part for scope in walk(formula) if isinstance(scope, Quantified) for part in walk(scope)
    )
    is_word = len(name) >= 3 and name.isalpha()
    if is_word and atom in scoped:
        return usual
    # A conjunct of the whole is true in every model, so it can only have been meant otherwise.
    is_all = formula == atom and len(name) >= 3
    return "" if is_all or ((notes.variables or binary) and atom in _conjuncts(formula)) else None


def _conjuncts(formula: Formula) -> Iterator[Formula]:
    match formula:
        case And(parts):
            for part in parts:
                yield from _conjuncts(part)
        case Quantified(_, _, body) | Not(Atom() as body):
            yield from _conjuncts(body)
        case _:
            yield formula
