"""What can be added to entries of the OEIS whose names we can read.

`counted` holds the name's count to the entry's data. Only if they agree are its conjectures made
`claims` for `settling`, and is it offered what it is `lacking`.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from streamgen.alarm import TimeLimitReached, is_lack_of_memory, take_within, time_limit
from streamgen.errors import InputError
from streamgen.explain.given import is_whole_definition, number_of, part_named_by
from streamgen.explain.improve import lacking, triangles, writing
from streamgen.explain.improve.claims import Linear
from streamgen.explain.improve.counted import (
    TELLING,
    Clock,
    Compared,
    Counted,
    agreeing,
    differs_only_at_first,
    is_mostly_different,
)
from streamgen.explain.improve.findings import Report, SkippedError, Status, shortened
from streamgen.explain.improve.formulas import Formulas
from streamgen.explain.improve.settling import Verdict, settle
from streamgen.oeis.clone import Article, Clone, find_clone, read_article
from streamgen.oeis.conjectures import Conjecture, Frame, conjectures_in
from streamgen.oeis.dumps import DumpError
from streamgen.oeis.entries import format_number
from streamgen.seam.countable import Countable
from streamgen.triangles.derived import Triangle

_ATTACHED = re.compile(r'href="/A\d+/(a\d+(?:_\d+)?\.txt)"')
_HAS_PROOF = re.compile(r"(?i)\b(?:proof|prove[dns]|verified|confirm|(?:is|are) (?:true|correct))")


def files_of(folder: Path, a_numbers: Iterable[str]) -> dict[int, Path | None]:
    """Find the entries that are named, or else all, in order.

    Raises:
        InputError: An A-number is malformed, or the folder holds no entry.
    """
    numbers = list(map(number_of, a_numbers))
    try:
        clone = find_clone(folder)
    except DumpError as error:
        raise InputError(str(error)) from None
    if numbers:
        files = {number: clone.file_of(number) for number in numbers}
    else:
        files = dict(sorted((int(file.stem[1:]), file) for file in clone.files()))
    if not any(files.values()) and not any(clone.files()):
        raise InputError(f"{folder} holds no entry such as seq/A000/A000045.seq")
    return files


def reports_on(
    folder: Path, files: dict[int, Path | None], seconds: float | None
) -> Iterator[Report]:
    """What was found before an entry's `seconds` ran out stays in its report."""
    for number, file in files.items():
        report = Report(format_number(number))
        try:
            if not file:
                raise SkippedError("missing", f"{folder} does not have it")
            with time_limit(seconds):
                _improve(report, read_article(file), Clone(folder), Clock(seconds))
        except SkippedError as skipped:
            report.status, report.reason = skipped.status, str(skipped)
        except DumpError as error:
            report.status, report.reason = "damaged", str(error)
        except InputError as error:
            report.status, report.reason = "too-large", str(error)
        except TimeLimitReached:
            report.status, report.reason = "time-limit", "the time ran out"
        except Exception as error:
            # One entry in 400,000 must not end a run through the whole clone.
            report.status = "too-large" if is_lack_of_memory(error) else "failed"
            report.reason = repr(error)
        yield report


def _improve(report: Report, article: Article, clone: Clone, clock: Clock) -> None:
    subject, is_in_part = _subject_of(article)
    report.read_as = subject.name
    if isinstance(subject, Triangle):
        _agrees(report, subject, triangles.compared_with(subject, article, clock), is_in_part)
        return
    terms = Counted(subject, article.entry, clock)
    compared = terms.align()
    is_complete = terms.last >= terms.end
    # With fewer terms, a shift could have been missed.
    is_telling = is_complete or len(compared) >= 2 * TELLING
    if is_telling and not _agrees(report, subject, compared, is_in_part):
        return
    if not is_complete:
        status: Status = "time-limit" if terms.is_cut_short else "too-large"
        raise SkippedError(status, f"the count reached only {len(compared)} terms of its data")
    if agreeing(compared) < (TELLING if is_in_part else 1):
        raise SkippedError("unread", "it has too few terms to confirm how its name was read")
    linked = _linked(article, clone)
    formulas = _settle_all(report, article, terms, linked)
    lacking.add_formulas(report, article, terms, formulas, bool(linked))
    lacking.add_terms(report, article, terms)
    if report.unsettled and terms.is_cut_short:
        raise SkippedError("time-limit", "the time ran out before enough terms were counted")


def _subject_of(article: Article) -> tuple[Countable, bool]:
    """Read the name, and tell whether a part of it was left out, which then is no condition."""
    entry = article.entry
    if entry.is_dead:
        raise SkippedError("unread", "it is a dead entry")
    if entry.offset is None or not entry.terms:
        raise SkippedError("damaged", "it has no offset or no terms")
    try:
        subject, part = part_named_by(entry)
    except InputError as error:
        reason = getattr(error, "reason", str(error))
        raise SkippedError("unread", f"its name cannot be read: {reason}") from None
    if not is_whole_definition(part, entry.name):
        raise SkippedError("unread", f"only a part of its name can be read: {part}")
    return subject, part != entry.name


def _agrees(report: Report, subject: Countable, compared: list[Compared], is_in_part: bool) -> bool:
    """A reading that is in doubt is given up, and not held against the data."""
    if all(each.ours == each.theirs for each in compared):
        return True
    may_be_meant = is_mostly_different(compared) or differs_only_at_first(compared)
    if is_in_part or (subject.warnings and may_be_meant):
        raise SkippedError("unread", "its name was read with doubt, and does not give its data")
    writing.add_disagreement(report, subject, compared)
    return False


def _linked(article: Article, clone: Clone) -> list[Conjecture]:
    """Read the files of links such as "Empirical recurrence of order 67"."""
    links = filter(lacking.LINKED.search, article.links)
    names = [name for link in links for name in _ATTACHED.findall(link)]
    files = (clone.attachment(article.entry.number, name) for name in names)
    return [each for lines in files for each in conjectures_in(lines, Frame(is_hedged=True))[0]]


def _settle_all(
    report: Report, article: Article, terms: Counted, linked: list[Conjecture]
) -> Formulas:
    conjectures = list(linked)
    for found, unread in map(conjectures_in, (article.formulas, article.comments)):
        conjectures += found
        report.unsettled += (
            shortened(e) for e in unread if not (linked and lacking.LINKED.search(e))
        )
    settled = take_within(terms.clock.share(0.9), (settle(each, terms) for each in conjectures))
    terms.is_cut_short |= len(settled) < len(conjectures)
    verdicts = list(filter(None, settled))
    decided = [each.claim.conjecture for each in verdicts]
    report.unsettled += (shortened(each.text) for each in conjectures if each not in decided)
    formulas = Formulas(terms, next(filter(None, map(_linear_law, verdicts)), None))
    has_proof = any(map(_HAS_PROOF.search, (*article.comments, *article.formulas, *article.links)))
    for verdict in verdicts:
        if not verdict.failure:
            writing.add_proof(report, verdict, " The entry may have a proof already." * has_proof)
            continue
        kind, instead = verdict.claim.conjecture.frame.kind, None
        if kind != "equation" or verdict.holds_from is None:
            with suppress(TimeLimitReached), time_limit(terms.clock.share()):
                instead = formulas.of_kind("recurrence" if kind == "equation" else kind)
        writing.add_refutation(report, verdict, instead)
    return formulas


def _linear_law(verdict: Verdict) -> tuple[Linear, str] | None:
    if verdict.holds_from is None or not (linear := verdict.claim.linear(verdict.holds_from)):
        return None
    lead = f"It follows from the entry's {verdict.claim.noun} and the first terms, proved thus."
    return linear, f"{lead} {writing.argument_of(verdict)}"
