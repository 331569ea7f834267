"""What the page and `show` say of a sentence, as JSON."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from streamgen.counting.listing import list_models
from streamgen.counting.models import Model, find_models, largest_domain
from streamgen.errors import InputError
from streamgen.explain.matches import answer_of, match_sentence
from streamgen.logic.axioms import AXIOMS, asserted
from streamgen.logic.clauses import Clauses, format_clauses, name_of, to_formula
from streamgen.logic.english import legend, predicate_indexes, read_aloud, structures_of
from streamgen.logic.english.words import colour_of
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence, arities, is_ordered
from streamgen.oeis.index import index_path, open_index


def explain(clauses: Clauses) -> dict[str, Any]:
    """The sentence's notation, its reading, and its formula if one is found."""
    reading = read_aloud(clauses)
    return {
        "notation": _notation(clauses),
        "reading": {
            "text": reading.text,
            "structures": structures_of(clauses),
            "parts": list(reading.parts),
            "notation": _notation(reading.clauses),
            "changes": list(reading.changes),
            "legend": legend(reading),
        },
        "formula": formula_of(Sentence(to_formula(clauses))),
        "largest_model": largest_domain(clauses),
    }


def models(clauses: Clauses, n: int, limit: int) -> dict[str, Any]:
    """Models on the vertices 0 … n - 1 of the sentence that is read, one of each shape.

    Raises:
        InputError: n is too large for the models to be listed.
    """
    read = read_aloud(clauses).clauses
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
    unary, binary = ([name for name in known if known[name] == arity] for arity in (1, 2))
    return {
        "n": n,
        "sentence": format_sentence(sentence),
        "total": str(total),
        "complete": is_complete,
        "colours": {name: colour_of(index) for index, name in enumerate(unary)},
        "relations": binary,
        "graphs": [a.predicate for a in asserted(sentence.formula) if AXIOMS[a.name].is_symmetric],
        "ordered": sentence.is_any_order or is_ordered(sentence.formula),
        "unlabelled": sentence.is_unlabelled,
        "models": [_model(model, list(known).__getitem__) for model in found],
    }


def _notation(clauses: Clauses) -> dict[str, str]:
    sentence = Sentence(to_formula(clauses))
    return {
        "ascii": format_clauses(clauses),
        "unicode": format_sentence(sentence, "unicode"),
        "latex": format_sentence(sentence, "latex"),
    }


def formula_of(sentence: Sentence) -> dict[str, Any] | None:
    # SymPy takes half a second to import, which `models` need not pay.
    from streamgen.counting.closed_form import find_formula
    from streamgen.explain.mathml import typeset

    try:
        formula = find_formula(sentence)
    except InputError:
        return None
    if formula is None:
        return None
    return {"text": formula.text, "latex": formula.latex, "mathml": typeset(formula.text)}


def looked_up(sentence: Sentence, db: Path, seconds: float) -> dict[str, Any]:
    """The sentence's `oeis` object, which is pending, with a `note`, if there is no answer."""
    with open_index(index_path(db)) as index:
        note = "this database has no index of the OEIS"
        try:
            if index:
                return answer_of(match_sentence(index, sentence, (), seconds))
        except TimeoutError as error:
            note = f"{error}, and the time was up"
    return {"status": "pending", "matches": [], "note": note}


def _model(model: Model, name: Callable[[int], str]) -> dict[str, Any]:
    atoms: dict[str, list[list[int]]] = {}
    for predicate, vertices in model.true_atoms:
        atoms.setdefault(name(predicate), []).append(list(vertices))
    return {"labellings": model.labellings, "atoms": atoms}
