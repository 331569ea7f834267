"""`streamgen inspect sentence`: what the rules make of a sentence, and what the store knows."""

import json
from argparse import Namespace
from typing import Any

from store.engine.database import Transaction, open_reader
from store.engine.packing import unpack
from store.tables import backlog, catalogue, search
from store.tables.records import sequence_id
from store.tables.settings import Settings
from streamgen.cli.inspect.verify import count_briefly
from streamgen.cli.tables import print_facts
from streamgen.cli.wording import report_warnings
from streamgen.errors import InputError
from streamgen.logic.clauses import Clauses, decode, encode, format_clauses
from streamgen.logic.clauses.clausal import to_clauses
from streamgen.logic.numerals import to_decimal
from streamgen.logic.printing import format_sentence
from streamgen.logic.read.parsing import parse
from streamgen.search.fate import Fate, trace

_RULES = {
    "decomposable": "the witness shares no predicate with the clauses before it",
    "tautologies": "it has a clause that always holds, or it has no model",
    "reflexive-atoms": "a binary predicate occurs only reflexively, so it acts as a unary one",
    "subsumption": "the witness implies another clause",
    "trivial-constraints": "the witness fixes a predicate, which another clause then uses",
    "quantifier-scope": "a clause can be written with simpler quantifiers",
    "idle-parts": "it is equivalent to the witness, which is shorter",
}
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
            fate = Fate("outside", str(error))
        # The store finds a sequence by its terms, not by a sentence.
        terms = unpack(count_briefly(settings, fate.code).packed_terms) if fate.code else ()
        with store.read() as txn:
            report = _report(txn, settings.language.seed, fate, terms)
    report = {"sentence": format_sentence(sentence), **report}
    if args.json:
        print(json.dumps(report | {"warnings": list(sentence.warnings)}))
    else:
        print_facts({name: value for name, value in report.items() if value})
    return 0


def _report(txn: Transaction, seed: Clauses, fate: Fate, terms: tuple[int, ...]) -> dict[str, Any]:
    outcome, rule, why, witness = _verdict(txn, seed, fate, terms)
    found = None
    if terms and catalogue.ordinal_of(txn, sequence_id(terms)):
        found = sequence_id(terms)
    elif not terms and outcome == "counted":
        sequences = catalogue.sequences_after(txn, 0)
        found = next((s.id for s in sequences if fate.code in (s.code, *s.others)), None)
    return {
        "canonical_form": format_clauses(fate.form) or None,
        "symmetry": fate.symmetry,
        "layer": fate.code[0] if fate.code else None,
        "outcome": outcome,
        "rule": rule,
        "why": why,
        "deleted_prefix": format_clauses(fate.culprit)
        if fate.culprit not in ((), fate.form)
        else None,
        "witness": format_clauses(witness) or None,
        "terms": [to_decimal(term) for term in terms],
        "sequence": found and found.hex(),
    }


def _verdict(
    txn: Transaction, seed: Clauses, fate: Fate, terms: tuple[int, ...]
) -> tuple[str, str | None, str | None, Clauses]:
    """The outcome, the rule behind it, the reason in words, and the witness."""
    if fate.outcome == "outside":
        return "outside", None, fate.reason, ()
    if fate.outcome != "candidate":
        why = _RULES.get(fate.reason or "", "a simpler sentence differs from it only by symmetry")
        return fate.outcome, fate.reason, why, fate.witness
    holders = search.holders(txn, fate.key) if fate.key and txn.get("keys", fate.key) else []
    if holders and holders[0] != fate.code:
        why = "the witness is simpler and has the same cell graph"
        return "hidden", "cell-graph", why, seed + decode(holders[0])
    outcome, why = _progress(txn, fate.code, bool(holders), terms)
    return outcome, None, why, ()


def _progress(
    txn: Transaction, code: bytes, has_key: bool, terms: tuple[int, ...]
) -> tuple[str, str]:
    """How far a sentence that nothing prunes has come."""
    if backlog.is_deferred(txn, code):
        return "waiting", "it overran its first budget, and is in the slow lane"
    if _is_queued(txn, code):
        return "waiting", "it is in the queue"
    if record := txn.get("timeouts", code):
        return "set-aside", _SET_ASIDE[unpack(record)[1]]
    position = search.position(txn)
    parent = encode(decode(code)[:-1])
    if not has_key and (code[0], parent[1:]) >= (position.layer, position.parent[1:]):
        return "not-reached", f"the search is in layer {position.layer}"
    if terms and not any(terms):
        return "zero", "all its terms are 0, which is not catalogued"
    return "counted", "no rule prunes it"


def _is_queued(txn: Transaction, code: bytes) -> bool:
    batches = txn.scan("queue", code[:1])
    return any(code == queued for _, entries in batches for queued, _ in unpack(entries))
