"""Parses the head of a binder, which says how many: `∃≤2`, `for any two distinct vertices`."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import combinations

from streamgen.logic.read.items import Binder, Word, compared
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import Notes
from streamgen.logic.read.spellings import (
    COMPARISON,
    CONGRUENT,
    MODULO,
    NUMBER_WORD,
    commands,
    comparison_of,
    number_of,
    words,
)
from streamgen.logic.syntax import MAX_K, Comparison, Count, Quantifier, Residue

FUNCTION_WORD = words(
    "and", "or", "xor", "implies", "iff", "then", "in", "is", "of", "has", "with", "where", "such"
)
# A word is a keyword only before a variable, so that it stays free for use as a name.
_NO_VARIABLE = (
    FUNCTION_WORD + "|" + words("true", "false", "not", "for", "forall", "exists?", "there")
)
_VARIABLE = rf"(?=[^\S\n]+(?!{_NO_VARIABLE})[^\W\d]\w*\b(?!\([\w\s,]+\)))"
_NUMBER = rf"(?P<number>\d+|{NUMBER_WORD})"
_LETTER = rf"(?=\s+(?!{FUNCTION_WORD})\w)"
# `Ax Ey Rxy`, in which `Ax` is no atom, since a formula follows it.
_SEPARATOR = (
    rf"{FUNCTION_WORD}|v |(?i:nor|nand|xnor|but|unless|only|then|else|for|if(?!.*\bthen\b))\s"
)
_GLUED = rf"(?=[a-z]\d?(?:[^\S\n]+(?!{_SEPARATOR})[\w(\[~¬]|:|\)\s*[\w(\[~¬]|\((?![\w\s,]*\))))"

_FORALL = (
    rf"[∀⋀]|{commands('forall', 'bigwedge', 'A(?= )')}|V{_LETTER}"
    rf"|{words('for_?all', 'for ?(?:all|every|each|any)')}"
    rf"|{words('all', 'every', 'each', 'given any')}{_VARIABLE}|[AV]{_GLUED}"
    r"|!(?=\s*\[[\w\s,]+\]\s*:)"
).replace(r"\s+?", r"\s*")
_LOOP = r"for(?=\s+\w+(?:\s*,\s*\w+)*\s*(?:in\b|∈|\\in\b|!=|≠|\\neq?\b|=\s*[01]\s*[,.]))"
_EXISTS = (
    rf"[∃⋁]|{commands('exists?', 'bigvee', 'E(?= )')}"
    r"|(?i:(?:there\s+)?exists?)(?![^\W_]|_\w)|\?(?=\s*\[)"
    rf"|{words('there (?:is|are)', 'there.s', 'for some')}|{words('some')}{_VARIABLE}"
    rf"|E(?:{_LETTER}|(?=\s*[=<>!≤≥≠≡]+\s*\d|![^=])|{_GLUED})"
)
_NONE = rf"∄|{commands('nexists')}|{words('there (?:does|do) not exist')}"
_SYMBOLIC = (
    r"\s*[_^]\s*\{(?!\s*[^\W\d](?!od))[^{}]*\}|\s*[_^]?(?:[=<>!≤≥≠⩽⩾]+|\\[lgn]e[a-z]*)\s*\d+"
    r"|\s*[_^]\d+|⁼?[⁰¹²³⁴-⁹₀-₉]+|\s*\^?!"
)
_RESIDUE = (
    rf"[_^]?\s*(?P<braced>\{{)?\s*(?:=|{CONGRUENT})?\s*(?P<k>[0-9]+)\s*{MODULO}"
    r"(?(braced)\s*\})"
)
_AMOUNTS: dict[Comparison, str] = {
    "=": words("exactly", "precisely", "just", "only", "one and only"),
    "<=": words("at ?most", "(?:no|not) more than", "up to"),
    ">=": words("at ?least", "(?:no|not) (?:fewer|less) than"),
    ">": words("more than"),
    "<": words("(?:fewer|less) than"),
}
_COMPARED = "|".join(_AMOUNTS.values()).replace(r"\s+?", r"\s*")
_AMOUNT = (
    rf"(?:(?P<comparison>{_COMPARED})\s+)?{_NUMBER}"
    rf"(?:\s+(?P<or>{words('or (?:more|fewer|less)')}))?"
    rf"(?:{_VARIABLE}|(?<=\d)(?=[a-z]))|(?P<one>{words('(?:an? )?unique', 'a single')}){_VARIABLE}"
    rf"|(?P<none>{words('no')}){_VARIABLE}"
)
_TWO = words("two") + _VARIABLE
_OTHER = words("another", "other") + _VARIABLE
_DISTINCT = words("(?:pairwise )?(?:distinct|different)") + _VARIABLE
_NOUN = words(
    "an?",
    "some",
    "(?:ordered )?pairs?(?: of)?",
    "vertex|vertices|index|indices|person|people",
    "(?:node|element|point|row|column|object|item|member)s?",
)
# In `exists a b: R(a, b)` and `∀a aRa` it is no article.
_VARIABLE_A = (
    r"(?s)(?!a\s+(?!a\b)\w+\s*(?:∈|\\in\b|in\b|such\b|with\b|s\.t\.|for which))"
    r"(?:A\s|a\s+(?:[ab]\b|\w+\s*(?:[.)&|∧∨]\s*)?\Z)"
    r"|a\s.*?(?:[(\[,]\s*a\s*[,)\]]|\ba\s*[=≠!~∈A-Z]|[=≠]\s*a\b|[A-Z_{][a-z]?a[a-z]?\b))"
)


@dataclass(slots=True)
class Head:
    quantifier: Quantifier
    at: int
    number: int | None = None
    """A number without "exactly" or "at least", as in `there exist two`."""
    is_distinct: bool = False
    is_other: bool = False


def read_head(scanner: Scanner) -> Head | None:
    at = scanner.at
    if not scanner.sees(r"[∀∃∄⋀⋁\\!?A-Za-z]") or scanner.sees(r"[A-Za-z]\d*[(\[]"):
        return None
    head: Head | None
    if scanner.take(_FORALL) or scanner.take(_LOOP):
        head = Head("V", at, 2 if scanner.take(_TWO) else None)
    elif scanner.take(_NONE):
        head = Head(Count("=", 0), at)
    elif exists := scanner.take(_EXISTS):
        head = _symbolic_amount(scanner, exists) or _amount(scanner, at) or Head("E", at)
    else:
        head = _amount_without_exists(scanner, at)
    if head:
        _read_description(scanner, head)
    return head


def counting(scanner: Scanner, at: int, comparison: Comparison, k: int) -> Count:
    if k > MAX_K:
        raise scanner.source.unsupported(at, f"a count past the limit of {MAX_K}")
    return Count(comparison, k)


def residue(notes: Notes, at: int, k: int, modulus: str) -> Residue:
    if not (modulus.isdecimal() and 1 <= number_of(modulus) <= MAX_K):
        raise notes.source.unsupported(at, f"the modulus of a count is a number from 1 to {MAX_K}")
    return Residue(k % int(modulus), int(modulus))


def _symbolic_amount(scanner: Scanner, exists: re.Match[str]) -> Head | None:
    at = exists.start()
    if found := scanner.take(_RESIDUE):
        return Head(residue(scanner.notes, at, number_of(found["k"]), found["modulus"]), at)
    found = re.compile(_SYMBOLIC).match(scanner.text, exists.end())
    if not found:
        return None
    scanner.move_to(found.end())
    bound = re.sub(r"[\s_^{}]", "", unicodedata.normalize("NFKC", found[0]))
    if bound == "!":
        return Head(Count("=", 1), at)
    if "mod" in bound or scanner.sees(MODULO):
        reason = "a residue takes = and two whole numbers, as in E=1 mod 2 y; negate it for !="
        raise scanner.source.malformed(at, reason)
    spelling = bound.rstrip("0123456789")
    if not re.fullmatch(COMPARISON, spelling) or spelling == bound:
        reason = "a counting quantifier takes a comparison and a whole number, as in E=2 or E<=2"
        raise scanner.source.malformed(at, reason)
    k = number_of(bound.removeprefix(spelling))
    return Head(counting(scanner, at, comparison_of(spelling), k), at)


def _amount_without_exists(scanner: Scanner, at: int) -> Head | None:
    """Read a head such as `no x` or `for exactly one y`."""
    start = scanner.last_end
    if scanner.sees(
        r"(?i:for|no|not|exactly|precisely|just|only|at|more|fewer|less|an?|evenly|oddly|)\s"
    ):
        scanner.take(words("for"))
        if (head := _amount(scanner, at)) and head.number is None:
            return head
    scanner.move_to(start)
    return None


def _amount(scanner: Scanner, at: int) -> Head | None:
    if parity := scanner.take(words("an? (?:even|(odd)) number of", "(?:evenly|(oddly)) many")):
        return Head(Residue(int(any(parity.groups())), 2), at)
    amount = scanner.take(_AMOUNT)
    if not amount:
        return None
    if not amount["number"]:
        return Head(Count("=", int(bool(amount["one"]))), at)
    k = number_of(amount["number"])
    comparison: Comparison = ">=" if k else "="
    if amount["comparison"]:
        spelling = re.sub(r"(?i)^at\s*", "at ", amount["comparison"])
        comparison = next(c for c, each in _AMOUNTS.items() if re.match(each, spelling))
    elif amount["or"]:
        comparison = ">=" if "more" in amount["or"].lower() else "<="
    is_bare = k and not (amount["comparison"] or amount["or"])
    return Head(counting(scanner, at, comparison, k), at, k if is_bare else None)


def _read_description(scanner: Scanner, head: Head) -> None:
    variable_a = r"[Aa]\s" if head.quantifier == "V" else _VARIABLE_A
    while scanner.sees(r"[A-Za-z]+\s"):
        if scanner.take(_OTHER):
            head.is_other = True
        elif scanner.take(_DISTINCT):
            head.is_distinct = True
        elif head.quantifier == Count("=", 0) and scanner.take(_TWO):
            head.number = 2
        elif scanner.sees(variable_a) or not scanner.take(_NOUN + _VARIABLE):
            return


def apply_description(scanner: Scanner, head: Head, binder: Binder) -> None:
    """Turn `two`, `distinct` and `another` into the binder's quantifier and conditions."""
    notes, variables = scanner.notes, binder.variables
    names = " and ".join(variable.text for variable in variables)
    if scanner.take(rf",?\s*{words('(?:pairwise )?(?:distinct|different)')}(?!\()"):
        head.is_distinct = True
    is_distinct, is_other = head.is_distinct, head.is_other
    if len(variables) > 1:
        if head.quantifier == Count(">=", len(variables)):
            binder.quantifier, is_distinct = "E", True
        elif head.number and not head.is_distinct:
            is_distinct = head.quantifier != "V"
            notes.warn(
                head.at,
                f"{names} are taken to be distinct; leave out the number if they may be equal"
                if is_distinct
                else f"{names} may be equal here; write 'distinct' if they may not",
            )
        if isinstance(binder.quantifier, Count | Residue) and binder.quantifier != Count("=", 0):
            reason = "a counting quantifier binds one variable; |R| = 2 counts the pairs of R"
            raise scanner.source.malformed(variables[1].at, reason)
        if is_distinct:
            notes.check_depth(head.at, len(variables))
            pairs = combinations(variables, 2)
            binder.conditions += [compared(a, "!=", b, head.at) for a, b in pairs]
    elif head.number and head.quantifier in ("V", Count("=", 0)):
        reason = "'two' needs two variables here, as in: for any two distinct x, y"
        raise scanner.source.malformed(head.at, reason)
    elif head.number:
        notes.warn(
            head.at,
            f"this is read as 'at least {head.number} {names}'; write 'exactly {head.number}' if "
            f"there may be no more, or 'at least {head.number}' to keep the reading",
        )
    elif is_distinct and not isinstance(head.quantifier, Count | Residue):
        is_other = True
    if is_other:
        others = set(notes.leading) - binder.names
        if len(others) != 1:
            reason = f"it is not clear what {names} is to differ from: say it with !="
            raise scanner.source.malformed(head.at, reason)
        other = Word(others.pop(), head.at)
        binder.conditions += [compared(variable, "!=", other, head.at) for variable in variables]
