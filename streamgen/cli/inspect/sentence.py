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
from streamgen.families import NAMES
from streamgen.logic.numerals import to_decimal
from streamgen.reading import read
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Definition
from streamgen.seam.family import Fate

_SET_ASIDE = {
    "timeout": "it reached the time limit; `serve --retry-timeouts` tries it again",
    "crash": "it ended its worker twice; `serve --retry-timeouts` tries it again",
    "refused": "it is past a limit of the counter",
}


def run(args: Namespace) -> int:
    sentence = read(args.sentence)
    report_warnings(sentence)
    with open_reader(args.db) as store:
        with store.read() as txn:
            settings = Settings.load(txn)
        fate = _fate(settings, sentence)
        # The store finds a sequence by its terms, not by a sentence.
        terms = unpack(count_briefly(fate.form, settings.terms).packed_terms) if fate.form else ()
        with store.read() as txn:
            report = _report(txn, fate, terms)
    report = {"sentence": sentence.text, **report}
    if args.json:
        print(json.dumps(report | {"warnings": list(sentence.warnings)}))
    else:
        print_facts({name: value for name, value in report.items() if value})
    return 0


def _fate(settings: Settings, sentence: Countable) -> Fate:
    """Ask the first family that can trace a typed definition."""
    fates = ((name, settings.family(name).trace(sentence)) for name in NAMES)
    name, fate = next(((name, fate) for name, fate in fates if fate), ("", None))
    if not fate:
        return Fate("outside", why="no family can trace it; `count` it and `search` for its terms")
    if name not in settings.names:
        fate = Fate("outside", why=f"this database does not mine {name}")
    if fate.outcome == "outside" and settings.names != (name,):
        hint = f"only {name} are traced, so `count` it and `search` for its terms"
        return fate._replace(why=f"{fate.why}; {hint}")
    return fate


def _report(txn: Transaction, fate: Fate, terms: tuple[int, ...]) -> dict[str, Any]:
    form, outcome, rule, why = fate.form, str(fate.outcome), fate.rule, fate.why
    witness, found = fate.witness, None
    if form and outcome == "candidate":
        family = form.family
        holders = search.holders(txn, family.stored_key(form.code))
        if holders and holders[0] != form.code:
            outcome, (rule, why) = "hidden", family.same_key
            witness = family.decode(holders[0]).text
        else:
            outcome, why = _progress(txn, form, bool(holders), terms)
    if terms and catalogue.ordinal_of(txn, sequence_id(terms)):
        found = sequence_id(terms)
    elif form and not terms and outcome == "counted":
        records = catalogue.sequences_after(txn, 0)
        found = next((s.id for s in records if form.code in (m.code for m in s.members)), None)
    return {
        "canonical_form": form and form.text,
        "symmetry": fate.symmetry,
        "layer": form and form.layer,
        "outcome": outcome,
        "rule": rule,
        "why": why,
        "deleted_prefix": fate.deleted_prefix,
        "witness": witness,
        "terms": [to_decimal(term) for term in terms],
        "sequence": found and found.hex(),
    }


def _progress(
    txn: Transaction, definition: Definition, has_key: bool, terms: tuple[int, ...]
) -> tuple[str, str]:
    """Say how far the search has come with a sentence that no rule prunes."""
    if not backlog.is_settled(txn, definition.code):
        return "waiting", "it overran its first budget, and is in the slow lane"
    if backlog.is_queued(txn, definition.code):
        return "waiting", "it is in the queue"
    if record := txn.get("timeouts", definition.code):
        return "set-aside", _SET_ASIDE[unpack(record)[1]]
    if not has_key and not search.has_passed(txn, definition):
        return (
            "not-reached",
            f"the search is in layer {search.position(txn, definition.family).layer}",
        )
    if terms and not any(terms):
        return "zero", "all its terms are 0, which is not catalogued"
    return "counted", "no rule prunes it"
