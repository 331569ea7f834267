"""Text in the OEIS's notation, which is ASCII."""

import re
import unicodedata

_LETTERS = str.maketrans(
    {"…": "...", "≠": "!=", "≤": "<=", "≥": ">=", "−": "-", "·": "*", "²": "^2"}
    | {"├": "+", "└": "`", "─": "-", "│": "|"}
)
_CALL = re.compile(r"\b(Sum|factorial2?|Mod)\(")


def in_ascii(text: str) -> str:
    """Write one line of ASCII. A letter loses its accent, and an unknown sign is escaped."""
    plain = unicodedata.normalize("NFKD", text.translate(_LETTERS))
    kept = "".join(c if c.isprintable() else " " for c in plain if not unicodedata.combining(c))
    return kept.encode("ascii", "backslashreplace").decode()


def oeis_formula(text: str) -> str:
    """Turn SymPy's notation for sums, factorials and remainders into that of the OEIS.

    >>> oeis_formula("Sum(factorial(k), (k, 0, n))")
    'Sum_{k=0..n} k!'
    """
    if not (call := _CALL.search(text)):
        return text
    arguments, end = _arguments(text, call.end())
    first, before, after = oeis_formula(arguments[0]), text[: call.start()], text[end:]
    if call[1] == "Sum":
        index, low, high = _arguments(arguments[1], 1)[0]
        said = f"Sum_{{{index}={low}..{high}}} {first}"
        # A sum sign reaches as far as it can.
        said = said if after[:1] in ("", ")") else f"({said})"
    elif call[1] == "Mod":
        said = f"(({first}) mod {arguments[1]})"
    else:
        said = (first if first.isalnum() else f"({first})") + "!" * (1 + call[1].endswith("2"))
    return before + said + oeis_formula(after)


def _arguments(text: str, start: int) -> tuple[list[str], int]:
    """Split the arguments of the call whose bracket opens before `start`, and find its end."""
    found, depth = [], 0
    for at in range(start, len(text)):
        if not depth and text[at] in ",)":
            found.append(text[start:at].strip())
            start = at + 1
            if text[at] == ")":
                break
        depth += (text[at] == "(") - (text[at] == ")")
    return found, start
