"""Each spelling of the connectives, comparisons, numbers and names, as regular expressions."""

import re
from enum import Enum
from functools import cache

from streamgen.logic.syntax import Comparison


@cache
def words(*phrases: str) -> str:
    """Build a pattern for any of the phrases, in any case and with any spacing."""
    return rf"(?i:{'|'.join(phrases)})\b".replace(" ", r"\s+")


def commands(*names: str) -> str:
    """Build a pattern for any of these LaTeX commands."""
    return rf"\\(?:{'|'.join(names)})(?![A-Za-z])"


class Op(Enum):
    """A binary connective. One of higher precedence binds tighter.

    Books disagree on the order within a level, so a mixture needs brackets.
    """

    COMMA = ",", 0
    ELSE = "else", 0
    IFF = "<->", 1
    IMPLIES = "->", 2
    IF = "<-", 2
    UNLESS = "unless", 2
    XOR = "xor", 3
    OR = "|", 3
    NOR = "nor", 3
    NAND = "nand", 3
    AND = "&", 4

    def __init__(self, symbol: str, precedence: int) -> None:
        self.symbol, self.precedence = symbol, precedence


_CONNECTIVES = {
    Op.IFF: r"<-+>|<=+>|[↔⇔⟷⟺≡]|"
    + commands("iff", "equiv", "(?:[Ll]ong)?[Ll]eft[Rr]ightarrow")
    + "|"
    + words("iff", "if and only if", "is equivalent to", "(?:exactly|precisely) when", "xnor"),
    Op.IMPLIES: r"-+>|=+>|[→⇒⟶⟹⊃]|"
    + commands("to", "implies", "supset", "(?:[Ll]ong)?[Rr]ightarrow")
    + "|"
    + words(r"implies(?: that(?!\(\w+(?:,\s*\w+)?\)))?", "only (?:if|when)"),
    Op.IF: r"<-+|<==|[←⇐⟵⟸]|"
    + commands("impliedby", "gets", "(?:[Ll]ong)?[Ll]eftarrow")
    + "|"
    + words("if", "when(?:ever)?", "provided(?: that)?"),
    Op.UNLESS: words("unless"),
    Op.ELSE: words("else", "otherwise"),
    Op.XOR: rf"[⊕⊻↮⇎]|<~>|{commands('oplus', 'veebar', 'xor')}|{words('xor')}",
    Op.NOR: rf"[↓⊽]|{words('nor')}",
    Op.NAND: rf"[↑⊼]|{words('nand')}",
    Op.AND: rf"&&?|/\\|[∧•]|{commands('land', 'wedge')}|{words('and', 'but')}",
    # In `P ||Q| = 1` the second bar opens a size.
    Op.OR: r"\|\|(?!\w+\|\s*[-+=<>!≤≥≠])|\\/|[|∨]|" + f"{commands('lor', 'vee')}|{words('or')}",
}
CONNECTIVE = "|".join(f"(?P<{op.name}>{spelling})" for op, spelling in _CONNECTIVES.items())

NOT = rf"[~¬!∼￢]|{commands('neg', 'lnot', 'sim', 'not')}|(?:not|NOT)\b"
"""The spellings of "not" that can never be a name."""
SUCH_THAT = r"(?i:s\.\s?t\.)|" + words(
    "such that", "so that", "with", "where", "satisfying", "for which"
)
THEN = rf":+|{commands('colon')}|" + words(
    "then",
    "(?:we have|one has|it holds)(?: that)?",
    "(?:it is|is it) (?:the case|true) that",
    "the following holds:?",
)
MEMBER = (
    rf"(?P<out>∉|{commands('notin')}|\\not\s*\\in\b|{words('(?:is )?not in')})"
    rf"|[∈∊]|{commands('in')}|{words('(?:is )?in')}"
)

_COMPARISONS: dict[Comparison, str] = {
    "!=": rf"!==?|=/=|\\=|/=|~=|<>|≠|=\u0338|\\not\s*=|{commands('neq?')}",
    "<=": rf"<=|[≤⩽]|{commands('leq?', 'leqslant')}",
    ">=": rf">=|[≥⩾]|{commands('geq?', 'geqslant')}",
    "=": "={1,3}",
    "<": f"<|{commands('lt')}",
    ">": f">|{commands('gt')}",
}
_MIRRORED: dict[Comparison, Comparison] = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}
COMPARISON = "|".join(_COMPARISONS.values())
ORDER = "|".join(rf"(?![<=]-*=*>|<-|<>)(?:{_COMPARISONS[c]})" for c in ("<=", ">=", "<", ">"))
CONGRUENT = rf"≡|{commands('equiv')}"
MODULO = (
    r"(?P<bracket>\(\s*)?(?:\\[bp]?mod|\\(?:text|mathrm|operatorname)\{mod\}|mod(?:ulo)?|%)"
    r"\s*(?P<brace>\{)?(?P<modulus>n|[0-9]+)(?![0-9])(?(brace)\})(?(bracket)\s*\))"
)
OFFSET = r"\s*([-−+])\s*([0-9]+)\b"
UNEQUAL, AT_MOST = _COMPARISONS["!="], _COMPARISONS["<="]

WORD = r"[^\W\d]\w*(?:(?<=_)\{\w+\})?'*"
NAME = (
    r"\\(?:math[a-z]+|text[a-z]*|operatorname)\{[\w\\]+\}(?:_\w+|_\{[\w\s,]+\})?"
    r"|\\[A-Za-z]+(?=\s*\()"
    r"|[^\W\d]\w*(?:(?<=_)\{[\w\s,']+\})?'*"
)
ARGUMENT = r"\w+(?:(?<=_)\{\w+\})?'*"
WIDE_SPACE = "\v"
"""What stands in for LaTeX's `\\quad`, which may separate two statements."""
OPEN, CLOSE = r"[(\[{]", r"[)\]}]"

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_VALUES = {word: value for value, word in enumerate(_SMALL.split())} | {
    word: 10 * value for value, word in enumerate(_TENS.split(), 2)
}
NUMBER_WORD = (
    rf"(?i:(?:{_TENS.replace(' ', '|')})(?:(?:-| +)(?:{'|'.join(_SMALL.split()[1:10])})\b)?"
    rf"|{_SMALL.replace(' ', '|')})\b"
)
SOFT_KEYWORDS = frozenset(
    f"{_SMALL} {_TENS} all every each some any no another other distinct different either neither "
    "both if then else otherwise when whenever unless provided but xor nor nand xnor with where "
    "satisfying of from has in is just only precisely pair pairs vertex vertices index indices "
    "person people "
    "node nodes element elements point points row rows column columns object objects item items "
    "member members an and or not implies iff".split()
)
"""Keywords that become names in a text that uses them as a predicate or as an argument.

The last five do so only in mixed case, as in `And(x, y)`.
"""


def comparison_of(spelling: str) -> Comparison:
    """Return the comparison that a match of `COMPARISON` spells."""
    return next(c for c, each in _COMPARISONS.items() if re.fullmatch(each, spelling))


def mirrored(comparison: Comparison) -> Comparison:
    """Return the comparison with its sides swapped: `<` for `>`."""
    return _MIRRORED.get(comparison, comparison)


def bound_of(word: str | None) -> Comparison:
    """Return `>=` for the word "least", `<=` for "most", and `=` for no word."""
    return "=" if word is None else ">=" if word.lower() == "least" else "<="


def number_of(spelling: str) -> int:
    """Return the value of digits or of a `NUMBER_WORD`, capped at a billion."""
    if spelling.isdecimal():
        return int(spelling) if len(spelling) < 10 else 10**9
    return sum(_VALUES[word] for word in re.split("[- ]+", spelling.casefold()))
