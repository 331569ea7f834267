"""What the grammar's terminals mean, in each of their spellings."""

import re
import unicodedata
from typing import TypeAlias

from lark import Token, Tree

from streamgen.logic.source import Source
from streamgen.logic.syntax import Comparison, Count, Quantifier

Node: TypeAlias = Tree[Token] | Token

MAX_DEPTH = 50
"""Levels of brackets, negations, quantifiers and chained arrows."""
MAX_WITNESSES = 255
"""The largest k in a counting quantifier."""

AND, OR, IMPLIES, IFF = "&", "|", "->", "<->"

_SPELLINGS: dict[Comparison, tuple[str, ...]] = {
    "=": ("=", "==", "exactly"),
    "!=": ("!=", "≠", r"\ne", r"\neq"),
    "<": ("<", r"\lt", "fewerthan"),
    "<=": ("<=", "≤", r"\le", r"\leq", "atmost"),
    ">": (">", r"\gt", "morethan"),
    ">=": (">=", "≥", r"\ge", r"\geq", "atleast"),
}
COMPARISONS = {spelling: meaning for meaning, each in _SPELLINGS.items() for spelling in each}


def position_of(node: Node) -> int:
    """Where a part of the parse tree starts in the text."""
    while isinstance(node, Tree):
        node = node.children[0]
    return node.start_pos or 0


def tokens_of(tree: Tree[Token]) -> list[Token]:
    """The tokens that are direct children of a tree."""
    return [child for child in tree.children if isinstance(child, Token)]


def check_depth(source: Source, node: Node, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise source.unsupported(position_of(node), f"nesting past the limit of {MAX_DEPTH} levels")


def read_connective(spelling: str) -> str:
    spelling = spelling.lower().removeprefix("\\")
    if spelling in ("&", "&&", "∧", "/\\", "and", "land", "wedge"):
        return AND
    if spelling in ("|", "||", "∨", "/", "or", "lor", "vee"):
        return OR
    if spelling[0] in "<↔⇔⟷⟺" or spelling == "iff" or "left" in spelling:
        return IFF
    return IMPLIES


def read_quantifier(source: Source, token: Token) -> Quantifier:
    if token in ("∄", r"\nexists"):
        return Count("=", 0)
    text = re.sub(r"[\s_^{}]|\\[,;!]", "", unicodedata.normalize("NFKC", token)).lower()
    exists = re.match(r"(there)?\\?exists?|∃|e", text)
    if exists is None:
        return "V"
    bound = text[exists.end() :]
    if not bound:
        return "E"
    if bound in ("!", "unique"):
        return Count("=", 1)
    position = position_of(token)
    if "mod" in bound:
        raise source.unsupported(position, "modulo counting quantifiers are not part of C²")
    spelling = bound.rstrip("0123456789")
    digits = bound[len(spelling) :]
    if spelling not in COMPARISONS or not digits:
        reason = "a counting quantifier takes a comparison and a whole number, as in E=2 or E<=2"
        raise source.malformed(position, reason)
    if len(digits) > 9 or int(digits) > MAX_WITNESSES:
        raise source.unsupported(position, f"a count past the limit of {MAX_WITNESSES}")
    return Count(COMPARISONS[spelling], int(digits))
