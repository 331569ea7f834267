"""`streamgen count`: the spectrum of one sentence, or of each sentence in a file."""

import json
import os
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from streamgen.alarm import TimeLimitReached, take_within, time_limit
from streamgen.cli import arguments, oeis_count
from streamgen.cli.wording import report_time_limit, report_warnings
from streamgen.counting.spectrum import iter_terms
from streamgen.errors import InputError
from streamgen.logic.numerals import to_decimal
from streamgen.logic.printing import format_sentence
from streamgen.logic.read.files import FileSentence, read_sentences
from streamgen.logic.read.parsing import parse
from streamgen.logic.read.weights import add_weights, parse_weight
from streamgen.logic.syntax import Sentence, Weight

DONE, TIMED_OUT, BAD_INPUT = 0, 1, 2
_NOTATIONS = ("text", "latex")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "sentence",
        nargs="?",
        metavar="SENTENCE",
        help="such as 'forall x exists y: likes(x, y)', in ASCII, Unicode, words or LaTeX",
    )
    arguments.add_value(
        parser,
        "--file F",
        arguments.path,
        "a file with one sentence a line, or a .wfomcs file; - is standard input",
    )
    arguments.add_value(
        parser, "--terms N", arguments.integer(1, arguments.MAX_TERMS), "count for n = 1 to N", 10
    )
    parser.add_argument(
        "--weight",
        type=_weight,
        action="append",
        metavar="P=TRUE,FALSE",
        help="the rational weights of a predicate's true and false atoms; may be repeated",
    )
    parser.add_argument(
        "--formula",
        nargs="?",
        const="text",
        type=_notation,
        metavar="text|latex",
        help="also print a formula for a(n), if there is a readable one (default: as text)",
    )
    parser.add_argument(
        "--reading", action="store_true", help="also say in English what is counted"
    )
    arguments.add_time_limit(parser)
    parser.add_argument("--json", action="store_true", help="print a JSON object per sentence")
    oeis_count.configure(parser)


def run(args: Namespace) -> int:
    """Count. The status is the worst of any sentence: bad input, then a time-out, then done."""
    if args.formula and args.formula not in _NOTATIONS:
        if args.sentence is not None or args.file is not None:
            raise InputError(f"--formula: expected text or latex, got {args.formula!r}")
        # In `count --formula SENTENCE` the flag has taken the sentence for its value.
        args.sentence, args.formula = args.formula, "text"
    if (args.sentence is None) == (args.file is None):
        raise InputError("count takes either a SENTENCE, in quotes, or --file")
    if args.file is None:
        if re.fullmatch(r"[^\s(]+\.\w+", args.sentence) and os.path.isfile(args.sentence):
            raise InputError(f"{args.sentence} is a file; count its sentences with --file")
        return _count(parse(args.sentence), args, "")
    sentences = read_sentences(_read(args.file), args.file.name)
    statuses = [_count_line(given, args) for given in sentences]
    if not statuses:
        raise InputError(f"--file: {args.file} holds no sentence")
    return max(statuses)


def _notation(text: str) -> str:
    """A configuration file may say `formula = true`."""
    return {"true": "text", "false": ""}.get(text.lower(), text)


def _weight(text: str) -> Weight:
    try:
        return parse_weight(text)
    except InputError as error:
        raise ArgumentTypeError(f"{error}, got {text!r}") from None


def _read(path: Path) -> bytes:
    try:
        return sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    except OSError as error:
        raise InputError(f"--file: cannot read {path}: {error.strerror}") from None


def _count_line(given: FileSentence | InputError, args: Namespace) -> int:
    if isinstance(given, InputError):
        _say(f"streamgen: {args.file}: {given}")
        return BAD_INPUT
    place = f"line {given.line}: "
    if given.domain_size is not None:
        _say(f"the file's own domain has size {given.domain_size}; the terms start at n = 1")
    try:
        return _count(given.sentence, args, place)
    except InputError as error:
        _say(f"streamgen: {args.file}: {place}{error}")
        return BAD_INPUT


def _count(sentence: Sentence, args: Namespace, place: str) -> int:
    sentence = add_weights(sentence, args.weight or ())
    reading = format_sentence(sentence)
    _say(f"{place}read as {reading}")
    report_warnings(sentence)
    terms = take_within(args.time_limit, iter_terms(sentence, args.terms))
    numerals = [to_decimal(term) for term in terms]
    record: dict[str, object] = {"sentence": reading, "terms": numerals}
    record["warnings"] = list(sentence.warnings)

    def show(text: str) -> None:
        if not args.json:
            print(text, flush=True)

    show(", ".join(numerals))
    if len(terms) < args.terms:
        record["timed_out"] = True
        report_time_limit(args.time_limit, len(terms), args.terms, place)
    if args.reading:
        from streamgen.explain.reading import in_full, reading_of

        record["reading"] = words = reading_of(sentence)
        show(in_full(words))
    if args.formula:
        from streamgen.counting.closed_form import find_formula

        with suppress(TimeLimitReached), time_limit(args.time_limit):
            formula = find_formula(sentence, terms)
            record["formula"] = formula and asdict(formula)
            show(f"a(n) = {getattr(formula, args.formula)}" if formula else "no readable formula")
        if "formula" not in record:
            record |= {"formula": None, "timed_out": True}
            _say(f"streamgen: {place}the time limit was reached in the search for a formula")
    try:
        if args.oeis:
            record["oeis"] = answer = oeis_count.look_up(args, sentence, terms)
            show(oeis_count.describe(answer["matches"]))
    finally:
        # A lookup that fails does not cost the terms.
        if args.json:
            print(json.dumps(record), flush=True)
    return TIMED_OUT if "timed_out" in record else DONE


def _say(message: str) -> None:
    print(message, file=sys.stderr)
