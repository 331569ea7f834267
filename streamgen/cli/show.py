"""`streamgen show`: all that is known about one sequence."""

import json
from argparse import ArgumentParser, Namespace
from typing import Any

from store.migrations import open_reader
from store.queries.public import public_record
from store.queries.relatives import relatives
from store.tables.records import Record
from streamgen.cli.arguments import add_name, add_switch, add_value, integer
from streamgen.cli.naming import load
from streamgen.cli.records import equinumerous_lines, heading, meaning_lines, sentences, shift_lines
from streamgen.cli.wording import labelled, oeis_lines
from streamgen.errors import InputError
from streamgen.explain.description import definition_in, explain
from streamgen.explain.gallery import gallery, is_by_shape
from streamgen.explain.laws import formula_line, law_lines
from streamgen.explain.matches import with_transforms
from streamgen.oeis import ATTRIBUTION

_FEW, _MOST = 12, 200


def configure(parser: ArgumentParser) -> None:
    add_name(parser)
    add_value(
        parser, "--size N", integer(1), "draw the objects of this size (default: a small one)"
    )
    add_switch(parser, "--json", "print one JSON object")


def run(args: Namespace) -> int:
    with open_reader(args.db) as store:
        stored = load(store, args.id)
        with store.read() as txn:
            related = relatives(txn, stored.sequence)
    sequence = stored.sequence
    record: dict[str, Any] = {**public_record(sequence), **explain(sequence), **related}
    record["oeis"] = with_transforms(record["oeis"], sequence, args.db)
    record["objects"] = _objects(sequence, args.size)
    print(json.dumps(record) if args.json else "\n".join(_describe(record)))
    return 0


def _objects(sequence: Record, size: int | None) -> dict[str, Any]:
    """List each family's objects, all of one size so that they can be paired off."""
    drawn = {family: definition_in(sequence, family) for family in sequence.codes}
    largest = {family: each.largest for family, each in drawn.items() if each.conventions.drawing}
    if size and size > max(largest.values(), default=0):
        limit = f"at most {max(largest.values())}" if largest else "only for a family's definition"
        raise InputError(f"--size: objects are drawn {limit}")
    sizes = range(1, min(largest.values(), default=0) + 1)
    counts = {n: term for n, term in zip(sizes, sequence.terms, strict=False) if term}
    few = [n for n, term in counts.items() if term <= _FEW]
    n = size or max(few, default=min(counts, default=0))
    return {
        family: drawn[family].gallery(n, _MOST if size else _FEW)
        for family in largest
        if 0 < n <= largest[family]
    }


def _describe(record: dict[str, Any]) -> list[str]:
    reading, formula = record["reading"], record["formula"]
    factors = [f"{factor['id']}  {factor['sentence']}" for factor in record["factors"]]
    credit = [ATTRIBUTION] if "attribution" in record["oeis"] else []
    source = (
        f"  (from its definition in {formula['family']})" if formula and "family" in formula else ""
    )
    formulas = [formula_line(formula) + source] if formula else []
    formulas += law_lines(record)
    objects = [line for item in record["objects"].items() for line in _drawn(*item)]
    return [
        heading(record),
        *labelled("terms", [", ".join(record["terms"]), *_few_terms(record["identified_on"])]),
        *labelled("a(0)", [] if record["a0"] is None else [record["a0"]]),
        *labelled("sentence", sentences(record, record["notation"]["unicode"])),
        *meaning_lines(record, reading),
        *labelled("where", reading["legend"]),
        *labelled("formula", formulas or ["none found"]),
        *labelled("as many", equinumerous_lines(record["definitions"][1:], with_sentences=True)),
        *shift_lines(record["shifts"], is_whole=True),
        *labelled("objects", objects),
        *labelled("also", record["others"]),
        *labelled("factors", factors),
        *labelled("interest", [f"{record['interest']:.2f}", *map(_feature, record["features"])]),
        *labelled("OEIS", oeis_lines(record["oeis"]) + credit),
    ]


def _few_terms(count: int | None) -> list[str]:
    said = f"(identified on {count} terms only: a definition that shares them may differ later)"
    return [said] if count else []


def _feature(feature: dict[str, Any]) -> str:
    like = f", {feature['like']}" if feature["like"] else ""
    return f"{feature['points']:+7.2f}  {feature['name']}{like}"


def _drawn(family: str, found: dict[str, Any]) -> list[str]:
    notes = [f"{family}: a({found['n']}) = {int(found['total']):,}"]
    notes += [f"the first {len(found['models'])}"] * (not found["complete"])
    notes += ["xN is N labellings"] * is_by_shape(found)
    notes += found["notes"]
    return ["; ".join(notes), *(f"  {line}" for line in gallery(found))]
