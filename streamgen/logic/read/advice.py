"""The words of the warnings, and of what a refusal suggests typing instead."""

import re

from streamgen.logic.read.spellings import Link

NO_ORDER = (
    "elements have no order and no arithmetic: variables compare only with = and !=, "
    "and C² cannot define an order, which is transitive"
)
ORDERING = (
    r"(?i:even|odd|prime|positive|less|greater|smaller|larger|before|after|divides|precedes"
    r"|[lg](?:t|eq?))"
)
"""Words that presuppose numbers, and so are not taken for a user's own predicates."""
DEGREES = r"(?i:(?:in|out)?_?deg(?:ree)?(?:_?(?:in|out))?)"
NUMBERED = r"d|(?i:dist(?:ance)?|colou?r|label|weight|rank|size|len|count|sum)|c|χ|chi"
"""Names of things that books give other values than 0 and 1."""

FUNCTION_AND_TWO = (
    "three variables are in use at once, and C² has only two: a function's value takes one, "
    "so f(x) can stand beside y only as in f(x) = y"
)

IDLE_CONDITION = (
    "what follows this quantifier is read as a condition for the next statement, which does not "
    "use its variables; write a colon after the variables if these are two statements"
)
TWO_TRAILING = "the order of two quantifiers after a formula is unclear: write them before it"
TWO_RULES = (
    "this is read as A -> ((B & C) -> D); for two rules write (A -> B) & (C -> D), with brackets"
)
ARROWS_TO_THE_RIGHT = (
    "this is read as A -> (B -> C); WFOMC has (A -> B) -> C, and so does a text with its domain "
    "line; write the brackets that you mean"
)
ARROWS_OF_WFOMC = (
    "this is read as WFOMC reads it, in which A -> B -> C & D is A -> (B -> C & D), "
    "though A -> B -> C is (A -> B) -> C; write the brackets that you mean"
)
LOOSE_COMMA = (
    "A, B -> C is read as A & (B -> C); write A & B -> C if both are conditions, "
    "or brackets round B -> C to keep the reading"
)
CHAINS = {
    Link.IFF: "this is read as A <-> (B <-> C); for three equal values write (A <-> B) & (B <-> C)",
    Link.XOR: "A xor B xor C is read as an odd number of them; for one alone write "
    "ExactlyOne[A, B, C], or A(x) + B(x) + C(x) = 1",
}
ORDERED_PAIR = (
    "this is read as an arc, with a direction, and loops are allowed; for a graph add "
    "forall x: not E(x, x), forall x, y: E(x, y) -> E(y, x)"
)
TILDE = "~ is read as 'not'; if it is LaTeX's space, write a plain space"

_PROPERTIES = {
    "reflexive": "forall x: R(x, x)",
    "irreflexive|antireflexive|loopless|loop-?free": "forall x: not R(x, x)",
    "anti-?symmetric": "forall x, y: R(x, y) and R(y, x) -> x = y",
    "asymmetric|oriented": "forall x, y: R(x, y) -> not R(y, x)",
    "symmetric|undirected": "forall x, y: R(x, y) -> R(y, x)",
    "serial": "forall x exists y: R(x, y)",
    "total|complete|connex": "forall x, y: x != y -> R(x, y) or R(y, x)",
    "function(?:al)?|map(?:ping)?": "forall x exists exactly one y: R(x, y)",
    "injective|injection|one-to-one": "forall y exists at most one x: R(x, y)",
    "surjective|surjection|onto": "forall y exists x: R(x, y)",
    "bijective|bijection|permutation": (
        "forall x exists exactly one y: R(x, y), forall y exists exactly one x: R(x, y)"
    ),
    "simple|graph": "forall x: not R(x, x), forall x, y: R(x, y) -> R(y, x)",
    "tournament": "forall x: not R(x, x), forall x != y: R(x, y) xor R(y, x)",
    "regular|cubic": "forall x exists exactly 3 y: R(x, y), with your degree for 3",
    "non-?empty": "exists x, y: R(x, y)",
}
_INEXPRESSIBLE = {
    "transitive|transitivity|equivalence|poset|(?:pre)?order|triangle-?free": (
        "it needs three variables, and C² has two"
    ),
    "connected|acyclic|trees?|forests?|dag|bipartite|planar|hamiltonian|eulerian": (
        "it speaks of paths of any length, which no first-order sentence can"
    ),
    "unlabell?ed": "structures are counted on labelled elements",
}
_CONNECTIVES = {
    r"\^": "write & for and, or xor",
    r"V\b": "write | or 'or' for a disjunction",
    r"[=!]=?": "to compare formulas write <-> or xor",
    r"<=": "for an implication write -> or <-",
    r"[≺≼⪯≻⪰⊑⊆⊂≈≅∣]|\\(?:prec|succ|subset|sqsubset|approx|cong|mid)": (
        "give the relation a name, as in R(x, y); A ⊆ B is forall x: A(x) -> B(x)"
    ),
    r"(?i:where|with|such that)": "put the condition first: forall x, y with x != y: …",
    r"(?i:then)\b": "'then' needs an 'if' before it",
    r"[∀∃]|\\(?:forall|exists)|(?i:for|exists|there)": "join two statements with 'and' or a comma",
}


def has_wfomc_quantifiers(text: str) -> bool:
    return bool(re.search(r"\\(?:forall|exists)[^:\n]{1,40}:|ExactlyOne\[", text))


def for_connective(rest: str) -> str:
    """What to write, given the text at which a connective was expected."""
    found = (hint for start, hint in _CONNECTIVES.items() if re.match(start, rest))
    return next(found, "formulas are joined by and, or, -> or <->, and atoms look like R(x, y)")


def for_property(text: str, relation: str) -> str | None:
    """How to write the first property that the text names in words, or why nothing will do."""
    for names, reason in _INEXPRESSIBLE.items():
        if found := re.search(_naming(names), text):
            return f"'{found[0]}' cannot be written: {reason}"
    for names, sentence in _PROPERTIES.items():
        if found := re.search(_naming(names), text):
            return f"for '{found[0]}' write {sentence.replace('R(', f'{relation}(')}"
    return None


def _naming(names: str) -> str:
    """One of the names, but not as a user's predicate of variables."""
    return rf"\b(?i:{names})\b(?!\(\s*[a-zX-Z]\d*\s*[,)])"


def unbound(name: str, variables: set[str]) -> str:
    if name[0].isdigit():
        return (
            f"{name} is a constant, and a sentence has only variables; "
            "to single out an element write exists exactly one x: Chosen(x)"
        )
    remedy = (
        "its quantifier has ended, so repeat it or move its bracket"
        if name in variables
        else f"put forall {name}: or exists {name}: before it"
    )
    return f"{name} is a free variable or a constant: no quantifier binds it here; {remedy}"


def three_variables(names: list[str]) -> str:
    return (
        f"three variables ({', '.join(names)}) are in use at once, and C² has only two, so it "
        "cannot say transitivity or speak of triangles; for several witnesses write exists at "
        "least 2 y"
    )


def unused(name: str) -> str:
    return (
        f"'{name}' is read as a quantified variable, and is never used; if it is one, write it as "
        f"an argument, as in P({name}), and otherwise leave it out"
    )


def long_reach(name: str) -> str:
    return (
        f"the quantifier over {name} is read as reaching past the last use of {name}; "
        "to end it there, put brackets round its formula"
    )


def trailing(name: str) -> str:
    return (
        f"the trailing 'for all {name}' is read inside the 'exists' before it, so one witness "
        f"serves every {name}; write forall {name} first if each has its own"
    )


def read_as_domain(name: str) -> str:
    return (
        f"{name} is read as the whole domain; if it is a subset, write {name}(x) -> … under forall "
        f"and {name}(x) & … under exists, and if it is the domain, V keeps the reading"
    )


def read_as_subset(name: str) -> str:
    return (
        f"{name} is read as a subset, which the models choose; write V if it is the whole domain, "
        f"or {name}(x) to keep the reading"
    )


def read_as_zero_or_one(name: str) -> str:
    return (
        f"{name} is read as taking the values 0 and 1, like a predicate; for more values write "
        "ExactlyOne[A, B, C], and for a map to the elements compare it with a variable"
    )


def read_as_relation(name: str, other: str) -> str:
    return (
        f"{name}(x) is read as a relation of its own, {name}(x, y), apart from {other}; "
        f"if it means the neighbours in {other}, write {other}(x, y)"
    )


def read_as_predicate(name: str) -> str:
    return (
        f"{name} is read as true or false, which <-> and xor say plainly; "
        f"for a map to the elements begin with {name}: V -> V and a comma"
    )


def not_unary(name: str) -> str:
    return (
        f"{name} is used as a function, and only one of one argument fits two variables; "
        "entries of a matrix are 0 or 1"
    )


def no_degree(name: str) -> str:
    return f"{name} is not built in: for degree 2 write exists exactly 2 y: R(x, y)"


def constant_arithmetic(value: bool) -> str:
    return (
        f"entries are 0 or 1, so this is always {str(value).lower()}; "
        "for more values write ExactlyOne[A, B, C]"
    )
