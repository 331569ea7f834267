"""`streamgen improve`: proofs, formulas and terms for the entries of a clone of the OEIS."""

import json
import sys
import time
from argparse import ArgumentParser, Namespace
from collections import Counter

from streamgen.cli.arguments import add_switch, add_value, path, seconds
from streamgen.cli.wording import labelled, printable, say
from streamgen.errors import InputError
from streamgen.explain.improve import files_of, reports_on
from streamgen.explain.improve.findings import KINDS, STATUSES, Report

_PROGRESS_SECONDS = 5.0


def configure(parser: ArgumentParser) -> None:
    meaning = "the entries to improve (default: all that the clone has)"
    parser.add_argument("entries", metavar="A-NUMBER", nargs="*", help=meaning)
    add_value(parser, "--oeis-data DIR", path, "a clone of oeis/oeisdata, whole or in part")
    add_value(parser, "--time-limit SECONDS", seconds, "the time allowed for one entry", 10.0)
    add_switch(parser, "--json", "print a line of JSON for each entry")


def run(args: Namespace) -> int:
    if args.oeis_data is None:
        raise InputError("improve needs --oeis-data DIR, a clone of oeis/oeisdata")
    files = files_of(args.oeis_data, args.entries)
    statuses, kinds, shown = Counter[str](), Counter[str](), time.monotonic()
    if not args.entries:
        say(f"going through the {len(files):,} entries of {args.oeis_data}")
    try:
        for report in reports_on(args.oeis_data, files, args.time_limit):
            statuses[report.status] += 1
            kinds.update(each.kind for each in report.findings)
            _show(report, args)
            if time.monotonic() - shown > _PROGRESS_SECONDS:
                say(f"at {report.entry}, {_tally(len(files), statuses, kinds)}")
                shown = time.monotonic()
    finally:
        say(_tally(len(files), statuses, kinds))
    return int(bool(statuses["missing"] or statuses["failed"]))


def _show(report: Report, args: Namespace) -> None:
    """Most of a whole clone is unread, so there the text has only entries with findings."""
    is_fault = report.status in ("damaged", "missing", "failed")
    if is_fault:
        say(f"{report.entry} is skipped as {report.status}: {report.reason}")
    if args.json:
        print(json.dumps(report.as_json()))
    elif report.findings or (args.entries and not is_fault):
        print(
            printable(f"{report.entry}  {report.read_as or ''}".rstrip()), *_lines(report), sep="\n"
        )
    sys.stdout.flush()


def _lines(report: Report) -> list[str]:
    lines = []
    for kind, statement, argument, line in report.findings:
        lines += labelled(kind, [statement]) + labelled("argument", [argument])
        lines += labelled("paste", [line])
    lines += labelled("unsettled", report.unsettled)
    if report.reason:
        lines += labelled("stopped" if report.findings else "skipped", [report.reason])
    return lines or ["  its data agree with the count, and there is nothing to add"]


def _tally(total: int, statuses: Counter[str], kinds: Counter[str]) -> str:
    entries = ", ".join(f"{statuses[each]:,} {each}" for each in STATUSES if statuses[each])
    findings = ", ".join(f"{kinds[each]:,} {each}" for each in KINDS if kinds[each])
    done = f"{statuses.total():,} of {total:,} entries"
    return f"{done} ({entries or 'none done'}); findings: {findings or 'none'}"
