"""A record as the JSON that every command and route gives."""

import json
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any, cast

import msgspec

from store.tables.coincidences import coincidence_of
from store.tables.records import Member, Record, Terms, sequence_id
from streamgen import schema
from streamgen.families import family_of
from streamgen.logic.numerals import as_fields
from streamgen.oeis.presenting import presented
from streamgen.seam.family import Family

_SHORT_BITS = 1000


def public_record(record: Record) -> schema.Record:
    numbers, definition, shift = record.terms, record.definition, record.shift_of
    numerals = numerals_of(numbers, definition.is_triangle)
    terms, rows = numerals["terms"], numerals.get("rows")
    oeis: dict[str, Any] = record.oeis or {"status": "pending", "matches": []}
    if "attribution" in oeis:
        oeis = presented(oeis, terms, definition.threshold)
    own = described(record, definition.code)
    others = _others(record, own["name"]) if record.members[1:] else ()
    lengths = [member.length for member in record.members if member.length]
    other_ids = (sequence_id(numbers[:length]) for length in sorted(set(lengths)) if lengths[1:])
    public: schema.Record = {
        "id": record.id.hex(),
        "terms": terms,
        "sentence": own["sentence"],
        "layer": own["layer"],
        "product_of": [factor.hex() for factor in record.product_of or ()] or None,
        "oeis": cast(schema.Oeis, oeis),
        "family": own["family"],
        "name": own["name"],
        "definitions": [{**own, "agreement": None}, *others],
        "other_ids": [each.hex() for each in other_ids if each != record.id],
        "interest": sum(record.points) / 100,
        "a0": own["a0"],
        "shift_of": {"id": shift.id.hex(), "by": shift.by} if shift else None,
    }
    if rows:
        public["rows"] = rows
    return public


def as_json(value: Mapping[str, Any]) -> str:
    """Give what `json.dumps` gives. msgspec is quicker, but leaves all from DEL on unescaped.

    The two write a float alike unless it needs an exponent, and a record's are hundredths.
    """
    with suppress(UnicodeError):
        text = msgspec.json.format(msgspec.json.encode(value), indent=0).decode("ascii")
        if "\x7f" not in text:
            return text
    return json.dumps(value)


def numerals_of(terms: Terms, is_triangle: bool) -> dict[str, Any]:
    """Do what `as_fields` does. Most terms are short, and for those `str` is far quicker."""
    if is_triangle or max(map(abs, terms), default=0) >> _SHORT_BITS:
        return as_fields(terms, is_triangle)
    return {"terms": list(map(str, terms))}


def described(record: Record, code: bytes) -> schema.Described:
    """Write out one of a record's definitions."""
    return _written_out(family_of(code).configured(record.options), code).copy()


@lru_cache(1 << 13)
def _written_out(family: Family, code: bytes) -> schema.Described:
    """A list has hundreds of definitions, with its shifts, and the next has many of the same."""
    definition = family.decode(code)
    return {
        "family": definition.family.name,
        "layer": definition.layer,
        "sentence": definition.text,
        "name": definition.name,
        "a0": definition.a0_numeral,
    }


def public_coincidence(record: Record) -> schema.Coincidence | None:
    if not (found := coincidence_of(record)):
        return None
    return {
        "surprise": found.surprise / 100,
        "definitions": [described(record, side.definition.code) for side in found.sides],
        "terms": min(side.length for side in found.sides),
        "proved": all(side.is_proved for side in found.sides),
    }


def other_families(public: schema.Record) -> list[Mapping[str, Any]]:
    """Of a JSON record's definitions, the simplest in each family but its own."""
    firsts: dict[str, Mapping[str, Any]] = {}
    for each in public["definitions"]:
        firsts.setdefault(each["family"], each)
    return list(firsts.values())[1:]


def _others(record: Record, name: str) -> list[schema.Definition]:
    """The simplest of each family, and then those of its others that were counted as far.

    One that only adds conditions to another has that one's very objects, and is left out. So
    is one that has only another's name, as where two searches start from the same objects.
    """
    best = record.best
    own = best.code

    def with_agreement(member: Member) -> schema.Definition:
        is_proved = member.is_proved_equal(best)
        agreement: schema.Agreement = {"proved": is_proved, "terms": member.length}
        if not is_proved and member.length < max(map(record.threshold_of, (own, member.code))):
            agreement["unchecked"] = True
        return {**described(record, member.code), "agreement": agreement}

    firsts: dict[str, Member] = {}
    more: list[Member] = []
    for member in (each for each in record.members if each.length):
        first = firsts.setdefault(family_of(member.code).name, member)
        is_new = not any(member.code[1:].startswith(each.code[1:]) for each in (first, *more))
        more += [member] * (is_new and member.length == first.length)
    listed = [with_agreement(each) for each in (*firsts.values(), *more) if each.code != own]
    names = {name, *(each["name"] for each in listed if each["sentence"] != each["name"])}
    shown = []
    for each in listed:
        shown += [each] * (each["sentence"] != each["name"] or each["name"] not in names)
        names.add(each["name"])
    return shown
