"""`streamgen count`: the terms or the triangle of one definition, or of each in a file."""

import json
import os
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from streamgen.alarm import TimeLimitReached, memory_limit, time_limit
from streamgen.cli import arguments, definitions, oeis_count
from streamgen.cli.arguments import MAX_TERMS, add_switch, add_value, integer
from streamgen.cli.wording import how_far, report_refusal, report_time_limit, say
from streamgen.errors import InputError, until_refused
from streamgen.explain.given import is_a_number
from streamgen.logic.numerals import as_fields, to_decimal
from streamgen.logic.syntax import Weight
from streamgen.reading import by_statistic, looks_like_name, name_or_sentence
from streamgen.rows import table
from streamgen.seam.countable import Countable
from streamgen.seam.family import imported

if TYPE_CHECKING:
    from streamgen.logic.read.files import FileSentence

DONE, TIMED_OUT, BAD_INPUT = 0, 1, 2
_NOTATIONS = ("text", "latex")


_Taken: TypeAlias = tuple[list[Any], InputError | None, bool]


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("sentence", nargs="?", metavar="DEFINITION", help=definitions.HELP)
    add_value(
        parser,
        "--file F",
        arguments.path,
        "a file with one definition a line, or a .wfomcs file; - is standard input",
    )
    add_value(parser, "--terms N", integer(1, MAX_TERMS), "count for n = 1 to N", 10)
    add_value(
        parser, "--at N|domain", _size, "give just a(N), or the term that a .wfomcs file asks for"
    )
    meaning = (
        "print the triangle T(n,k), where k is a statistic such as peaks, or a predicate's size"
    )
    add_value(parser, "--by STATISTIC", str, meaning)
    definitions.add_unlabelled(parser)
    meaning = "the rational weights of a predicate's true and false atoms; may be repeated"
    add_value(parser, "--weight P=TRUE,FALSE", _weight, meaning, action="append")
    meaning = "also print a formula for a(n), if there is a readable one (default: as text)"
    add_value(parser, "--formula text|latex", _notation, meaning, nargs="?", const="text")
    add_switch(
        parser,
        "--recurrence",
        "also print a recurrence and generating functions, each proved or a conjecture",
    )
    add_switch(parser, "--gf", "also print the generating function, its recurrence and the growth")
    add_switch(parser, "--reading", "also say in English what is counted")
    arguments.add_time_limit(parser)
    add_value(
        parser,
        "--memory SIZE",
        arguments.size("100M"),
        "the memory allowed for one sentence (default: three quarters of this machine's)",
    )
    add_switch(parser, "--json", "print a JSON object per sentence")
    oeis_count.configure(parser)


def run(args: Namespace) -> int:
    """Count. The status is the worst of any sentence: bad input, then a time-out, then done."""
    if args.formula and args.formula not in _NOTATIONS:
        if args.sentence is not None or args.file is not None:
            raise InputError(f"--formula: expected text or latex, got {args.formula!r}")
        # In `count --formula SENTENCE` the flag has taken the sentence for its value.
        args.sentence, args.formula = args.formula, "text"
    if (args.sentence is None) == (args.file is None):
        raise InputError("count takes either a DEFINITION, in quotes, or --file")
    if args.file is None:
        if re.fullmatch(r"[^\s(]+\.\w+", args.sentence) and os.path.isfile(args.sentence):
            raise InputError(f"{args.sentence} is a file; count its sentences with --file")
        subject, domain = definitions.given(args.sentence, args), None
        if args.at == "domain":
            domain = imported("streamgen.logic.read.files:domain_size")(args.sentence)
        return _count(subject, _last_term(domain, args), args, "")
    from streamgen.logic.read.files import read_file, read_sentences

    sentences = read_sentences(read_file(args.file), args.file.name, _is_name)
    statuses = [_count_line(given, args) for given in sentences]
    if not statuses:
        raise InputError(f"--file: {args.file} holds no sentence")
    return max(statuses)


def _is_name(line: str) -> bool:
    """Tell a file's names from its sentences. Raises `ParseError` for a name that is refused."""
    if is_a_number(line):
        return True
    return looks_like_name(line) and isinstance(name_or_sentence(line), Countable)


def _notation(text: str) -> str:
    """Read the value of `--formula`, for which a configuration file may say `formula = true`."""
    return {"true": "text", "false": ""}.get(text.lower(), text)


def _size(text: str) -> int | str:
    with suppress(InputError):
        return text if text == "domain" else integer(1, MAX_TERMS)(text)
    raise InputError(f"expected domain, or 1 to {MAX_TERMS}, got {text!r}")


def _weight(text: str) -> Weight:
    from streamgen.logic.read.weights import parse_weight

    try:
        return parse_weight(text)
    except InputError as error:
        raise InputError(f"{error}, got {text!r}") from None


def _count_line(given: "FileSentence | InputError", args: Namespace) -> int:
    if isinstance(given, InputError):
        _say(f"streamgen: {args.file}: {given}")
        return BAD_INPUT
    place = f"line {given.line}: "
    if given.domain_size is not None and args.at is None:
        own = f"the file's own domain has size {given.domain_size}"
        _say(f"{own}; the terms start at n = 1, and --at domain gives that one alone")
    try:
        subject = definitions.given(given.sentence, args)
        return _count(subject, _last_term(given.domain_size, args), args, place)
    except InputError as error:
        _say(f"streamgen: {args.file}: {place}{error}")
        return BAD_INPUT


def _last_term(domain: str | None, args: Namespace) -> int:
    if args.at != "domain":
        return int(args.at or args.terms)
    try:
        return integer(1, MAX_TERMS)(domain or "")
    except InputError:
        wanted = f"a domain line such as V = 7, of 1 to {MAX_TERMS} elements"
        raise InputError(f"--at domain needs {wanted}") from None


def _take(subject: Countable, last: int, args: Namespace) -> _Taken:
    """Return the terms or rows that the limits allow, any refusal, and if memory ran out."""
    terms: list[Any] = []
    refusals: list[InputError] = []
    try:
        with suppress(TimeLimitReached), time_limit(args.time_limit), memory_limit(_memory(args)):
            for term in until_refused(subject.by_size(last), refusals.append):
                terms.append(term)
    except MemoryError:
        return terms, None, True
    return terms, next(iter(refusals), None), False


def _memory(args: Namespace) -> int:
    return int(args.memory or os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 3 // 4)


def _laws(
    subject: Countable,
    known: list[int | Fraction],
    args: Namespace,
    show: Callable[[str], None],
    place: str,
) -> dict[str, object]:
    """Seek a recurrence in as many terms as the limits allow. Reaching a limit is no failure."""
    from streamgen.explain.laws import function_lines, law_lines, laws_of

    def count(terms: int) -> Iterator[int | Fraction]:
        with suppress(MemoryError):
            yield from subject.terms(terms)

    with memory_limit(_memory(args)):
        laws = laws_of(
            subject, args.time_limit, known, count, args.gf, needs_recurrence=args.recurrence
        )
    found = laws.as_json()
    lines = ["no generating function found"] * (args.gf and not laws.series and not laws.extraction)
    if args.recurrence and not laws.recurrence:
        lines.append(f"no recurrence found in {len(laws.terms)} terms")
    lines += function_lines(found) if args.gf else law_lines(found)
    show("\n".join(lines))
    if laws.series and not args.recurrence:
        return found
    if not laws.recurrence and len(laws.terms) <= laws.threshold:
        hiding = f"the sentence's own numbers can hide until n = {laws.threshold:,}"
        _say(f"streamgen: {place}{hiding}, so nothing is guessed from fewer terms")
    if laws.is_cut_short:
        _say(f"streamgen: {place}with a higher --time-limit or --memory, more terms might give one")
    return found


def _count(subject: Countable, last: int, args: Namespace, place: str) -> int:
    subject = subject if args.by is None else by_statistic(subject, args.by)
    if subject.is_triangle and (args.formula or args.recurrence or args.gf):
        instead = 'for a column, name the objects "with exactly 2 …"'
        raise InputError(f"--formula, --recurrence and --gf are not for triangles; {instead}")
    definitions.echo(subject, place)
    terms, refusal, is_full = _take(subject, last, args)
    first = last if args.at else 1
    numerals = as_fields(terms[first - 1 :], subject.is_triangle)
    record = subject.as_read() | numerals | ({"at": last} if args.at else {})
    if args.json:
        # On n+100 vertices, a(0) is nearly as slow as the a(1) for which there was no time.
        record["a0"] = subject.a0_numeral if terms or subject.sentence else None

    def show(text: str) -> None:
        if not args.json:
            print(text, flush=True)

    if subject.is_triangle:
        show("\n".join(table(numerals["rows"], first)))
    else:
        show(", ".join(numerals["terms"]))
    if len(terms) < last:
        record["timed_out"] = True
        reached = how_far(len(terms), last, subject.is_triangle)
        if refusal:
            record["refused"] = str(refusal)
            report_refusal(refusal, reached, place)
        elif is_full:
            record["out_of_memory"] = True
            say(f"{place}--memory was reached {reached}")
        else:
            report_time_limit(args.time_limit, reached, place)
        if args.at and terms and not subject.is_triangle:
            _say(f"streamgen: the last was a({len(terms)}) = {to_decimal(terms[-1])}")
    if args.reading:
        record["reading"] = (reading := subject.reading).as_json("legend")
        if subject.family_name and subject.sentence:
            # The legend is of a sentence that the echo has not shown.
            reading = reading._replace(legend=[f"Its sentence is {subject.text}.", *reading.legend])
        show(reading.in_full())
    if args.formula:
        from streamgen.counting.formula import find_formula
        from streamgen.explain.laws import formula_line

        with suppress(TimeLimitReached), time_limit(args.time_limit):
            found = subject.sentence and find_formula(subject.sentence, terms)
            record["formula"] = formula = found and found.as_json()
            show(formula_line(formula, args.formula) if formula else "no readable formula")
        if "formula" not in record:
            record |= {"formula": None, "timed_out": True}
            _say(f"streamgen: {place}the time limit was reached in the search for a formula")
    if args.recurrence or args.gf:
        record |= _laws(subject, terms, args, show, place)
    try:
        if args.oeis:
            record["oeis"] = answer = oeis_count.look_up(args, subject, terms)
            show(oeis_count.describe(answer))
    finally:
        # A lookup that fails does not cost the terms.
        if args.json:
            print(json.dumps(record), flush=True)
    return TIMED_OUT if "timed_out" in record else DONE


def _say(message: str) -> None:
    print(message, file=sys.stderr)
