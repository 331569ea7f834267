"""`streamgen inspect sentence`: what the rules make of a sentence, and what the store knows."""

import json
from argparse import Namespace
from typing import Any

from stages.worker.counting import count_briefly
from store.engine.database import Transaction
from store.engine.packing import unpack
from store.migrations import open_reader
from store.tables import backlog, catalogue, search
from store.tables.records import sequence_id
from store.tables.settings import Settings
from streamgen.cli.tables import print_facts
from streamgen.cli.wording import report_warnings
from streamgen.errors import InputError
from streamgen.logic.clauses import Definition, format_clauses
from streamgen.logic.clauses.clausal import to_clauses
from streamgen.logic.numerals import to_decimal
from streamgen.logic.printing import format_sentence
from streamgen.logic.read.parsing import parse
from streamgen.search.families import RELATIONS
from streamgen.search.fate import Fate, trace
from streamgen.search.rules.by_key import CELL_GRAPH

_SET_ASIDE = {
    "timeout": "it reached the time limit; `serve --retry-timeouts` tries it again",
    "crash": "it ended its worker twice; `serve --retry-timeouts` tries it again",
    "refused": "it is past a limit of the counter",
}


def run(args: Namespace) -> int:
    sentence = parse(args.sentence)
    report_warnings(sentence)
    with open_reader(args.db) as store:
        with store.read() as txn:
            settings = Settings.load(txn)
        try:
            fate = trace(settings.language, to_clauses(sentence))
        except InputError as error:
            fate = Fate("outside", why=str(error))
        if RELATIONS not in settings.names:
            fate = Fate("outside", why="this database does not mine relations")
        if fate.outcome == "outside" and settings.names != (RELATIONS,):
            hint = "only relations are traced, so `count` it and `search` for its terms"
            fate = fate._replace(why=f"{fate.why}; {hint}")
        # The store finds a sequence by its terms, not by a sentence.
        terms = unpack(count_briefly(fate.form, settings.terms).packed_terms) if fate.form else ()
        with store.read() as txn:
            report = _report(txn, fate, terms)
    report = {"sentence": format_sentence(sentence), **report}
    if args.json:
        print(json.dumps(report | {"warnings": list(sentence.warnings)}))
    else:
        print_facts({name: value for name, value in report.items() if value})
    return 0


def _report(txn: Transaction, fate: Fate, terms: tuple[int, ...]) -> dict[str, Any]:
    form, outcome, rule, why = fate.form, str(fate.outcome), fate.rule, fate.why
    witness, found = fate.witness, None
    if form and outcome == "candidate":
        holders = search.holders(txn, fate.key) if fate.key and txn.get("keys", fate.key) else []
        if holders and holders[0] != form.code:
            outcome, rule, why = CELL_GRAPH.effect, CELL_GRAPH.name, CELL_GRAPH.why
            witness = Definition(holders[0], form.seed).clauses
        else:
            outcome, why = _progress(txn, form, bool(holders), terms)
    if terms and catalogue.ordinal_of(txn, sequence_id(terms)):
        found = sequence_id(terms)
    elif form and not terms and outcome == "counted":
        records = catalogue.sequences_after(txn, 0)
        found = next((s.id for s in records if form == s.relation or form.code in s.others), None)
    is_partial = form and fate.culprit not in ((), form.clauses)
    return {
        "canonical_form": form and form.text,
        "symmetry": fate.symmetry,
        "layer": form and form.layer,
        "outcome": outcome,
        "rule": rule,
        "why": why,
        "deleted_prefix": format_clauses(fate.culprit) if is_partial else None,
        "witness": format_clauses(witness) or None,
        "terms": [to_decimal(term) for term in terms],
        "sequence": found and found.hex(),
    }


def _progress(
    txn: Transaction, definition: Definition, has_key: bool, terms: tuple[int, ...]
) -> tuple[str, str]:
    """How far a sentence that nothing prunes has come."""
    if not backlog.is_settled(txn, definition.code):
        return "waiting", "it overran its first budget, and is in the slow lane"
    if backlog.is_queued(txn, definition.code):
        return "waiting", "it is in the queue"
    if record := txn.get("timeouts", definition.code):
        return "set-aside", _SET_ASIDE[unpack(record)[1]]
    if not has_key and not search.has_passed(txn, definition):
        return "not-reached", f"the search is in layer {search.position(txn).layer}"
    if terms and not any(terms):
        return "zero", "all its terms are 0, which is not catalogued"
    return "counted", "no rule prunes it"
