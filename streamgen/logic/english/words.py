"""The words for literals: a unary predicate is a colour, and a binary one is a kind of arc."""

from dataclasses import dataclass

from streamgen.logic.clauses import B_XX, B_XY, B_YX, B_YY, U_X, U_Y, shape_of

COLOURS = ("red", "blue", "green", "gold", "violet", "brown")
_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def colour_of(index: int) -> str:
    return COLOURS[index] if index < len(COLOURS) else f"U{index}-coloured"


def is_arc(literal: int) -> bool:
    """Whether a literal has both variables."""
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
        """What goes before "arc", "loop" or "neighbour" to say of which predicate."""
        return f"B{literal // 12}-" if self.names_arcs else ""

    def adjective(self, literal: int) -> str:
        """Describe the vertices of which a literal in one variable holds."""
        if shape_of(literal) in (U_X, U_Y):
            return "non-" * (literal & 1) + colour_of(literal // 12)
        return self.kind(literal) + ("loopless" if literal & 1 else "looped")

    def verb_phrase(self, literal: int) -> str:
        """What a literal says of its first argument."""
        shape, negated, kind = shape_of(literal), literal & 1, self.kind(literal)
        if shape in (U_X, U_Y):
            return f"is {'not ' * negated}{colour_of(literal // 12)}"
        if shape in (B_XX, B_YY):
            return f"has {'no' if negated else 'a'} {kind}loop"
        article = "no" if negated else "a" if kind else "an"
        return f"has {article} {kind}arc to {'y' if shape == B_XY else 'x'}"

    def counterexamples(self, literals: list[int]) -> str:
        """Adjectives, each with a space after it, for the vertices that fail all the literals."""
        loops_first = sorted(literals, key=lambda literal: (shape_of(literal) < B_XY, literal))
        return "".join(f"{self.adjective(literal ^ 1)} " for literal in loops_first)
