"""The words for literals: a unary predicate is a colour, and a binary one is a kind of arc."""

import re
from dataclasses import dataclass

from streamgen.logic.clauses import B_XX, B_XY, B_YX, B_YY, U_X, U_Y, shape_of

COLOURS = ("red", "blue", "green", "gold", "violet", "brown")
_KNOWN = (*COLOURS, "yellow", "orange", "purple", "pink", "black", "white", "grey", "gray", "cyan")
INITIALS = {"R": "red", "B": "blue", "G": "green"}
_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def colour_of(index: int) -> str:
    return COLOURS[index] if index < len(COLOURS) else f"U{index}-colored"


def colours_of(arities: dict[str, int]) -> dict[str, str]:
    """A colour for each unary predicate: the one that it names, or else one that none names.

    >>> colours_of({"blue": 1, "big": 1, "isRed": 1, "dark_green": 1})
    {'blue': 'blue', 'big': 'gold', 'isRed': 'red', 'dark_green': 'dark_green-colored'}
    """
    words = {name: _words_in(name) for name, k in arities.items() if k == 1 or len(name) > 1}
    named = {word for each in words.values() for word in each}
    unary = [name for name, arity in arities.items() if arity == 1]
    colours: dict[str, str] = {}
    for name in unary:
        if re.fullmatch("U(?:0|[1-9][0-9]?)", name) and colour_of(int(name[1:])) not in named:
            colours[name] = colour_of(int(name[1:]))
        elif not set(words[name]).isdisjoint(_KNOWN):
            is_plain = len(words[name]) == 1 and words[name][0] not in colours.values()
            colours[name] = words[name][0] if is_plain else f"{name}-colored"
    free = (colour for colour in COLOURS if colour not in named.union(colours.values()))
    return {name: colours.get(name) or next(free, f"{name}-colored") for name in unary}


def _words_in(name: str) -> list[str]:
    name = re.sub(rf"^(is|non|not|light|dark)(?={'|'.join(_KNOWN)})", r"\1_", name)
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+", INITIALS.get(name, name))
    return [word.lower().removesuffix("s") for word in words if word.lower() != "is"]


def is_arc(literal: int) -> bool:
    """Tell whether a literal has both variables."""
    return shape_of(literal) in (B_XY, B_YX)


def subject_of(literal: int) -> str:
    return "x" if shape_of(literal) in (U_X, B_XY, B_XX) else "y"


def exactly_so_many(k: int, one: str, many: str) -> str:
    return f"exactly {_NUMBERS[k] if k < len(_NUMBERS) else k} {one if k == 1 else many}"


@dataclass(frozen=True, slots=True)
class Words:
    names_arcs: bool
    """Whether there are several binary predicates to tell apart."""

    def kind(self, literal: int) -> str:
        """Return the prefix, such as "B1-", that says of which predicate an arc or a loop is."""
        return f"B{literal // 12}-" if self.names_arcs else ""

    def adjective(self, literal: int) -> str:
        """Describe the vertices of which a literal in one variable holds."""
        if shape_of(literal) in (U_X, U_Y):
            return "non-" * (literal & 1) + colour_of(literal // 12)
        return self.kind(literal) + ("loopless" if literal & 1 else "looped")

    def verb_phrase(self, literal: int) -> str:
        """Say what a literal says of its first argument, such as "has no loop"."""
        shape, negated, kind = shape_of(literal), literal & 1, self.kind(literal)
        if shape in (U_X, U_Y):
            return f"is {'not ' * negated}{colour_of(literal // 12)}"
        if shape in (B_XX, B_YY):
            return f"has {'no' if negated else 'a'} {kind}loop"
        article = "no" if negated else "a" if kind else "an"
        return f"has {article} {kind}arc to {'y' if shape == B_XY else 'x'}"

    def counterexamples(self, literals: list[int]) -> str:
        """Describe the vertices that fail all the literals, by adjectives that end in a space."""
        loops_first = sorted(literals, key=lambda literal: (shape_of(literal) < B_XY, literal))
        return "".join(f"{self.adjective(literal ^ 1)} " for literal in loops_first)
