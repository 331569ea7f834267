"""The words of the warnings, and of what a refusal suggests typing instead."""

import re

from streamgen.logic.read.spellings import Link

NO_ARITHMETIC = (
    "the only arithmetic on elements is to compare two, as in x < y, y = x + 2 and "
    "y = x + 1 mod n, or one with a number, as in x = 1, x < n - 1 and x = 0 mod 2"
)
SHIFTED_ARGUMENT = (
    "an argument is a variable, with no arithmetic: for U(x + 1) write "
    "exists y: y = x + 1 and U(y), which is false at the end, "
    "or forall y: y = x + 1 -> U(y), which is true there"
)
ENTRIES_AS_ELEMENTS = (
    "entries are 0 or 1, and take no n or mod; for their parity write xor, "
    "and for a map to the elements begin with function(f)"
)
NUMERICAL = r"(?i:even|odd|prime|positive|less|greater|smaller|larger|before|after|divides)"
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
    "this is read as an arc, with a direction, and loops are allowed; for a graph add graph(E)"
)
TILDE = "~ is read as 'not'; if it is LaTeX's space, write a plain space"

ANY_ORDER = (
    "this is WFOMC's order, which is part of a model, so each term has a factor n!; "
    "for the usual order alone write x <= y, y = x + 1 or y = x + 1 mod n"
)
TWO_ORDERS = (
    "WFOMC's order, which a model chooses, and the usual one are two orders, which are #P₁-hard "
    "to count; keep one, and write x <= y for LEQ(x, y) and y = x + 1 for PRED(x, y)"
)

_PROPERTIES = {
    "reflexive": "forall x: R(x, x)",
    "irreflexive|antireflexive|loopless|loop-?free": "forall x: not R(x, x)",
    "anti-?symmetric": "forall x, y: R(x, y) and R(y, x) -> x = y",
    "asymmetric|oriented": "forall x, y: R(x, y) -> not R(y, x)",
    "symmetric|undirected": "forall x, y: R(x, y) -> R(y, x)",
    "serial": "forall x exists y: R(x, y)",
    "total|complete|connex": "forall x, y: x != y -> R(x, y) or R(y, x)",
    "function(?:al)?|map(?:ping)?": "function(R)",
    "injective|injection|one-to-one": "forall y exists at most one x: R(x, y)",
    "surjective|surjection|onto": "forall y exists x: R(x, y)",
    "bijective|bijection|permutation": "permutation(R)",
    "strongly[ _-]?connected": "strongly_connected(R)",
    "connected": "connected(R), with graph(R) if it is undirected",
    "acyclic|dag": "acyclic(R), or forest(R) if it is undirected",
    "trees?": "tree(R)",
    "forests?": "forest(R)",
    "bipartite": "bipartite(R), with graph(R) if it is undirected",
    "equivalence": "equivalence(R)",
    "eulerian": "graph(R) & connected(R) & (V x E=0 mod 2 y R(x, y))",
    "unlabell?ed": "'; unlabelled' at the end of the sentence",
    "simple|graph": "graph(R)",
    "tournament": "tournament(R)",
    "regular|cubic": "forall x exists exactly 3 y: R(x, y), with your degree for 3",
    "non-?empty": "exists x, y: R(x, y)",
}
_INEXPRESSIBLE = {
    "transitive|transitivity|poset|(?:pre)?order|triangle-?free": (
        "it needs three variables, and C² has two; there are x < y, equivalence(R) and acyclic(R)"
    ),
    "planar|hamiltonian": "it speaks of paths of any length, and no axiom says it",
}
_RELATION = r"\bR\b"
_CONNECTIVES = {
    r"\^": "write & for and, or xor",
    r"\(?\\?[bp]?mod|%": "for the residue of a size write E=0 mod 2 x P(x)",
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
    relation = "R" if re.search(_naming("|".join(_PROPERTIES)), relation) else relation
    for names, sentence in _PROPERTIES.items():
        if found := re.search(_naming(names), text):
            return f"for '{found[0]}' write {re.sub(_RELATION, relation, sentence)}"
    return None


def _naming(names: str) -> str:
    """One of the names, but not as a user's predicate of variables."""
    return rf"\b(?i:{names})\b(?!\(\s*[a-zX-Z]\d*\s*[,)])"


def unbound(name: str, variables: set[str]) -> str:
    if name[0].isdigit():
        return (
            f"{name} is a constant, and a sentence has only variables; "
            "to single out an element write exists exactly one x: Chosen(x), or x = 1 for the first"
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


def edge_is_cycle(name: str) -> str:
    return (
        f"acyclic({name}) is read as directed, so in a symmetric relation every edge is a cycle; "
        f"for a graph without cycles write forest({name})"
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
