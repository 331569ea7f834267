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
from streamgen.cli.records import (
    coincidence_lines,
    equinumerous_lines,
    heading,
    meaning_lines,
    number_lines,
    sentences,
    shift_lines,
    unit_of,
)
from streamgen.cli.wording import labelled, oeis_lines
from streamgen.errors import InputError
from streamgen.explain.description import definition_in, equidistributed, explain
from streamgen.explain.gallery import gallery, is_by_shape, listed_by_value, value_lines
from streamgen.explain.laws import formula_line, function_lines
from streamgen.explain.matches import with_transforms
from streamgen.oeis import ATTRIBUTION

_FEW, _FEW_IN_A_ROW, _MOST = 12, 24, 200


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
    if record["coincidence"]:
        record["coincidence"]["equidistributed"] = equidistributed(sequence)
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
    totals = map(sum, sequence.terms) if sequence.is_triangle else sequence.terms
    counts = {n: term for n, term in zip(sizes, totals, strict=False) if term}
    few_enough = _FEW_IN_A_ROW if sequence.is_triangle else _FEW
    few = [n for n, term in counts.items() if term <= few_enough]
    n = size or max(few, default=min(counts, default=0))
    most = _MOST if size else few_enough
    return {
        family: drawn[family].gallery(n, most) | listed_by_value(drawn[family], n, most)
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
    formulas += function_lines(record)
    is_triangle, unit = "rows" in record, unit_of(record)
    objects = [
        line
        for family, found in record["objects"].items()
        for line in _drawn(family, found, is_triangle)
    ]
    return [
        heading(record),
        *number_lines(record, _few_terms(record["identified_on"], unit)),
        *labelled(
            "T(0,0)" if is_triangle else "a(0)", [] if record["a0"] is None else [record["a0"]]
        ),
        *labelled("sentence", sentences(record, record["notation"]["unicode"])),
        *meaning_lines(record, reading),
        *labelled("where", reading["legend"]),
        *labelled("formula", formulas or ["none found"] * (not is_triangle)),
        *labelled(
            "as many", equinumerous_lines(record["definitions"][1:], unit, with_sentences=True)
        ),
        *(coincidence_lines(record["coincidence"], unit) if record["coincidence"] else []),
        *shift_lines(record["shifts"], is_whole=True),
        *labelled("objects", objects),
        *labelled("also", record["others"]),
        *labelled("factors", factors),
        *labelled("interest", [f"{record['interest']:.2f}", *map(_feature, record["features"])]),
        *labelled("OEIS", oeis_lines(record["oeis"]) + credit),
    ]


def _few_terms(count: int | None, unit: str) -> list[str]:
    said = f"(identified on {count} {unit} only: a definition that shares them may differ later)"
    return [said] if count else []


def _feature(feature: dict[str, Any]) -> str:
    like = f", {feature['like']}" if feature["like"] else ""
    return f"{feature['points']:+7.2f}  {feature['name']}{like}"


def _drawn(family: str, found: dict[str, Any], is_row: bool) -> list[str]:
    size = f"row {found['n']} sums to" if is_row else f"a({found['n']}) ="
    notes = [f"{family}: {size} {int(found['total']):,}"]
    if "by_value" in found:
        listed = sum(map(len, found["by_value"]))
        notes += [f"the first {listed}"] * (listed < int(found["total"]))
        return ["; ".join(notes), *(f"  {line}" for line in value_lines(found["by_value"]))]
    notes += [f"the first {len(found['models'])}"] * (not found["complete"])
    notes += ["xN is N labellings"] * is_by_shape(found)
    notes += found["notes"]
    return ["; ".join(notes), *(f"  {line}" for line in gallery(found))]
