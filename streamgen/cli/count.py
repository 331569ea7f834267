"""`streamgen count`: the spectrum of one sentence, or of each sentence in a file."""

import json
import signal
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

from streamgen.cli import arguments
from streamgen.counting.spectrum import iter_terms
from streamgen.logic.errors import InputError
from streamgen.logic.files import Entry, read_sentences
from streamgen.logic.numerals import to_decimal
from streamgen.logic.parsing import parse
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence, Weight
from streamgen.logic.weights import add_weights, parse_weight

MAX_TERMS = 100_000
DONE, TIMED_OUT, BAD_INPUT = 0, 1, 2


class _TimeLimitReached(BaseException):
    """Not an `Exception`, so that no handler in the code it interrupts can swallow it."""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "sentence",
        nargs="?",
        metavar="SENTENCE",
        help="such as 'forall x exists y: likes(x, y)', in ASCII, Unicode, words or LaTeX",
    )
    parser.add_argument(
        "--file",
        type=arguments.path,
        metavar="F",
        help="a file with one sentence a line, or a .wfomcs file; - is standard input",
    )
    parser.add_argument(
        "--terms",
        type=arguments.integer(1, MAX_TERMS),
        default=10,
        metavar="N",
        help="count for n = 1 to N (default: 10)",
    )
    parser.add_argument(
        "--weight",
        type=_weight,
        action="append",
        metavar="P=TRUE,FALSE",
        help="the rational weights of a predicate's true and false atoms; may be repeated",
    )
    arguments.add_time_limit(parser)
    parser.add_argument("--json", action="store_true", help="print a JSON object per sentence")


def run(args: Namespace) -> int:
    """Count. The status is the worst of any sentence: bad input, then a time-out, then done."""
    if (args.sentence is None) == (args.file is None):
        raise InputError("count takes either a SENTENCE, in quotes, or --file")
    if args.file is None:
        return _count(parse(args.sentence), args, "")
    statuses = [
        _count_entry(entry, args) for entry in read_sentences(_read(args.file), args.file.name)
    ]
    if not statuses:
        raise InputError(f"--file: {args.file} holds no sentence")
    return max(statuses)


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


def _count_entry(entry: Entry | InputError, args: Namespace) -> int:
    if isinstance(entry, InputError):
        _say(f"streamgen: {args.file}: {entry}")
        return BAD_INPUT
    place = f"line {entry.line}: "
    if entry.domain_size is not None:
        _say(f"the file's own domain has size {entry.domain_size}; the terms start at n = 1")
    try:
        return _count(entry.sentence, args, place)
    except InputError as error:
        _say(f"streamgen: {args.file}: {place}{error}")
        return BAD_INPUT


def _count(sentence: Sentence, args: Namespace, place: str) -> int:
    sentence = add_weights(sentence, args.weight or ())
    reading = format_sentence(sentence)
    _say(f"{place}read as {reading}")
    terms = _terms_within(sentence, args.terms, args.time_limit)
    timed_out = len(terms) < args.terms
    numerals = [to_decimal(term) for term in terms]
    if args.json:
        record: dict[str, object] = {"sentence": reading, "terms": numerals}
        print(json.dumps(record | {"timed_out": True} if timed_out else record), flush=True)
    else:
        print(", ".join(numerals), flush=True)
    if timed_out:
        _say(
            f"streamgen: {place}the time limit of {args.time_limit:g} s was reached "
            f"after {len(terms)} of {args.terms} terms"
        )
    return TIMED_OUT if timed_out else DONE


def _terms_within(sentence: Sentence, wanted: int, seconds: float) -> list[int | Fraction]:
    terms = []
    try:
        with _time_limit(seconds):
            for term in iter_terms(sentence, wanted):
                terms.append(term)
    except _TimeLimitReached:
        pass
    return terms


@contextmanager
def _time_limit(seconds: float) -> Iterator[None]:
    def expire(*_: object) -> None:
        raise _TimeLimitReached

    previous = signal.signal(signal.SIGALRM, expire)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def _say(message: str) -> None:
    print(message, file=sys.stderr)
