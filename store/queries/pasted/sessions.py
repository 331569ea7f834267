"""What a computer algebra system or a notebook prints around the terms."""

import re

from store.queries.pasted.numbers import read_list
from streamgen.errors import InputError

_OUTPUT_LABEL = re.compile(
    r"(?<!\S)(?:Out ?\[[0-9]+\](?://\w+)? ?[=:]|%[0-9]+ ?=|\(%o[0-9]+\)(?: ?/T/)?)"
)
_PROMPT = re.compile(
    r"""\ * (?: In\ ?\[[0-9]+\]\ ?:=? | \(%i[0-9]+\) | sage: | >>>
              | (?:\([0-9:]+\)\ )? (?:gp|gap|julia|ghci)\ ?>
              | [?>] (?=\ +[^\W\d_])  # Before a number, it is an unknown term or a quotation.
            )""",
    re.VERBOSE,
)
_ANNOUNCEMENT = re.compile(
    r" *(?:[0-9]+-element .*:|Big Integer .*:|[a-z]\w* ="
    r"|Columns? [0-9]+(?: (?:through|and) [0-9]+)?:?) *"
)
_WRAPPERS = re.compile(
    r"""\b (?:np\.u?int[0-9]+|mpz|Integer|Vecsmall|c) (?=\((?![0-9]+\)\ ?:?=)[-0-9\[])
      | ,\s{0,40}dtype=\w+ | (?<=[0-9])L\b | (?<=\])~ | \[,[0-9]+\] | \[[0-9]+,\](?=\ )""",
    re.VERBOSE,
)
_EQUATION_NUMBER = re.compile(r"(?<=[0-9\])])\s+\([0-9]{1,3}(?:\.[0-9]+)*\)\Z")
_R_POSITION = re.compile(r"(?:(?:##|#>) {0,9})?\[([0-9]{1,6})\](?= +[-0-9\"N])")


def output_of(text: str) -> str:
    """Strip the text of prompts, commands, the label of its output and the names of types."""
    text = re.sub(r"(?<=[0-9, ])\\\n *", "", text)
    _, *outputs = _OUTPUT_LABEL.split(text)
    if len(outputs) > 1:
        raise InputError(f"these are {len(outputs)} outputs of a session; give one of them")
    lines = (outputs[0] if outputs else text).split("\n")
    printed = [line for line in lines if not (_PROMPT.match(line) or _ANNOUNCEMENT.fullmatch(line))]
    text = "\n".join(printed).strip() or _PROMPT.sub("", text, count=1).strip()
    text = _WRAPPERS.sub("", text).strip()
    # Maple numbers its output at the right margin.
    return _EQUATION_NUMBER.sub("", text) if len(re.findall(r"\([0-9.]+\)", text)) == 1 else text


def read_r_vector(text: str) -> list[int | None] | None:
    """Read `[1] 1 2 4` and `[4] 10 26`, where each line gives the position of its first term."""
    if not _R_POSITION.match(text):
        return None
    _, *pieces = _R_POSITION.split(text)
    positions = list(map(int, pieces[::2]))
    terms: list[int | None] = []
    for position, line in zip(positions, pieces[1::2], strict=True):
        # A loop that prints one value at a time starts every line with [1].
        if position != (expected := positions[0] + len(terms)) and set(positions) != {1}:
            raise InputError(
                f"this is read as R's output, but the line [{position}] comes where "
                f"[{expected}] should; a line is missing or repeated"
            )
        terms += read_list(line.replace("NA", "_"))
    return terms
