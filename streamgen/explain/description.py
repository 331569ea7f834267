"""What the page and `show` say of a sentence, as JSON."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from store.dump_index import open_reference
from store.tables.records import Sequence
from streamgen.counting.listing import list_models
from streamgen.counting.models import Model, find_models, largest_domain
from streamgen.errors import InputError
from streamgen.explain.laws import formula_of, laws_of
from streamgen.explain.matches import lookup_for, match_sentence
from streamgen.explain.objects import objects
from streamgen.logic.axioms import AXIOMS, asserted
from streamgen.logic.clauses import Clauses, Definition, format_clauses, name_of, to_formula
from streamgen.logic.english import legend, predicate_indexes, read_aloud
from streamgen.logic.english.words import colour_of, colours_of
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence, arities, is_ordered
from streamgen.search.families import RELATIONS
from streamgen.search.families.codes import family_of
from streamgen.search.families.definition import AnyDefinition, Restricted, definition_of


def explain(sequence: Sequence) -> dict[str, Any]:
    """The notation and reading of its definition, and a formula or recurrence if one is found.

    `largest_models` has the most elements on which each family's definition can be drawn.
    """
    own, relation = sequence.definition, sequence.relation
    found = _of_clauses(own.clauses) if isinstance(own, Definition) else _of_family(own)
    if not found["formula"] and relation and relation != own:
        formula = formula_of(Sentence(to_formula(relation.clauses)))
        found["formula"] = formula and formula | {"family": RELATIONS}
    largest = {family: _largest(definition_in(sequence, family)) for family in sequence.codes}
    found |= laws_of(own, known=sequence.terms).as_json()
    return found | {"largest_model": _largest(own), "largest_models": largest}


def definition_in(sequence: Sequence, family: str | None) -> AnyDefinition:
    """Its simplest in a family, or its own.

    Raises:
        InputError: It has none in that family.
    """
    if family in (None, family_of(sequence.definition.code)):
        return sequence.definition
    if family not in (codes := sequence.codes):
        raise InputError(f"family: expected one in which it is defined: {', '.join(codes)}")
    return definition_of(codes[family], sequence.seed)


def _largest(definition: AnyDefinition) -> int:
    if isinstance(definition, Definition):
        return largest_domain(definition.clauses)
    return definition.variant.largest


def _of_family(definition: Restricted) -> dict[str, Any]:
    sentence = definition.sentence
    notation = _notation(sentence, definition.text)
    reading = {
        "text": definition.reading,
        "structures": definition.variant.objects,
        "objects": definition.objects,
        "parts": definition.phrases,
        "notation": notation,
        "changes": [],
        "legend": definition.legend,
    }
    return {"notation": notation, "reading": reading, "formula": formula_of(sentence)}


def _of_clauses(clauses: Clauses) -> dict[str, Any]:
    def notation(clauses: Clauses) -> dict[str, str]:
        return _notation(Sentence(to_formula(clauses)), format_clauses(clauses))

    reading = read_aloud(clauses)
    return {
        "notation": notation(clauses),
        "reading": {
            "text": reading.text,
            "structures": reading.structures,
            "objects": reading.objects,
            "parts": list(reading.parts),
            "notation": notation(reading.clauses),
            "changes": list(reading.changes),
            "legend": legend(reading),
        },
        "formula": formula_of(Sentence(to_formula(clauses))),
    }


def models(definition: AnyDefinition, n: int, limit: int) -> dict[str, Any]:
    """Models on the vertices 0 … n - 1 of the sentence that is read, one of each shape.

    Raises:
        InputError: n is too large for the models to be listed.
    """
    if not isinstance(definition, Definition):
        return objects(definition, n, limit)
    read = read_aloud(definition.clauses).clauses
    total, found = find_models(read, n, limit)
    unary, binary = predicate_indexes(read)
    return {
        "n": n,
        "sentence": format_clauses(read),
        "total": str(total),
        "complete": sum(model.labellings for model in found) == total,
        "colours": {f"U{index}": colour_of(index) for index in unary},
        "relations": [f"B{index}" for index in binary],
        "models": [_model(model, name_of) for model in found],
    }


def models_of(sentence: Sentence, n: int, limit: int) -> dict[str, Any]:
    """The same of any sentence, with its own names, and with what its drawings must show."""
    total, found, is_complete = list_models(sentence, n, limit)
    known = arities(sentence.formula)
    binary = [name for name in known if known[name] == 2]
    return {
        "n": n,
        "sentence": format_sentence(sentence),
        "total": str(total),
        "complete": is_complete,
        "colours": colours_of(known),
        "relations": binary,
        "graphs": [a.predicate for a in asserted(sentence.formula) if AXIOMS[a.name].is_symmetric],
        "ordered": sentence.is_any_order or is_ordered(sentence.formula),
        "unlabelled": sentence.is_unlabelled,
        "models": [_model(model, list(known).__getitem__) for model in found],
    }


def _notation(sentence: Sentence, text: str) -> dict[str, str]:
    return {
        "ascii": text,
        "unicode": format_sentence(sentence, "unicode"),
        "latex": format_sentence(sentence, "latex"),
    }


def looked_up(sentence: Sentence, db: Path, seconds: float) -> dict[str, Any]:
    """The sentence's `oeis` object, which is pending, with a `note`, if there is no answer."""
    with open_reference(db) as reference:
        note = "this database has no index of the OEIS"
        try:
            if reference.has_index:
                return match_sentence(lookup_for(reference, sentence), sentence, (), seconds)
        except TimeoutError as error:
            note = f"{error}, and the time was up"
    return {"status": "pending", "matches": [], "note": note}


def _model(model: Model, name: Callable[[int], str]) -> dict[str, Any]:
    atoms: dict[str, list[list[int]]] = {}
    for predicate, vertices in model.true_atoms:
        atoms.setdefault(name(predicate), []).append(list(vertices))
    return {"labellings": model.labellings, "atoms": atoms}
