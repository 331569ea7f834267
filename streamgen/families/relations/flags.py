"""The flags of `serve` that set the language, and the checks of what they give."""

from collections.abc import Collection, Mapping
from typing import Any

from streamgen.errors import InputError
from streamgen.families.relations.language import MOST_LITERALS, PRESETS, Language
from streamgen.families.relations.rules import RULE_NAMES
from streamgen.families.relations.rules.by_key import contradiction
from streamgen.logic.clauses import format_clauses, listed, name_of, predicates_of
from streamgen.logic.clauses.clausal import to_clauses
from streamgen.seam.family import Flag

_LIMITS = {
    "unary": (0, 4, "unary predicates"),
    "binary": (0, 4, "binary predicates"),
    "max_clauses": (1, 255, "clauses in a sentence"),
    "max_clause_literals": (1, 255, "literals in a clause"),
    "max_literals": (
        1,
        255,
        "literals in a sentence, which is the last layer; a restart may raise it",
    ),
    "max_k": (0, 9, "the largest k in E=k"),
    "max_counting_clauses": (0, 255, "clauses with a counting quantifier"),
    "max_counting_literals": (1, 255, "literals in such a clause"),
}


def flags() -> list[Flag]:
    found = [
        Flag(
            "preset",
            f"one of the paper's languages: {' or '.join(PRESETS)}",
            "NAME",
            choices=PRESETS,
        )
    ]
    for name, (least, most, meaning) in _LIMITS.items():
        default = getattr(Language(), name)
        meaning += f" (default: {'no limit' if default is None else default})"
        found.append(Flag(name.replace("_", "-"), meaning, "N", (least, most)))
    rules = f"do without a pruning rule; may be repeated ({', '.join(RULE_NAMES)})"
    return [
        *found,
        Flag("double-counting", "allow the prefixes E E=k, E=k E and E=k E=l"),
        Flag("seed", "mine only extensions of this sentence", "SENTENCE"),
        Flag("disable-rule", rules, "NAME", choices=RULE_NAMES, is_repeated=True),
    ]


def options_in(flags: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of `Language` that the flags name, themselves or through a preset."""
    names, preset = (*_LIMITS, "double_counting"), PRESETS.get(flags["preset"])
    given = {name: getattr(preset, name) for name in names} if preset else {}
    given |= {name: flags[name] for name in names if flags[name] is not None}
    if flags["disable_rule"] is not None:
        given["disabled_rules"] = tuple(flags["disable_rule"])
    if flags["seed"] is not None:
        try:
            if not flags["seed"].sentence:
                raise InputError("this name has no sentence of our logic")
            given["seed"] = to_clauses(flags["seed"].sentence)
        except InputError as error:
            raise InputError(f"--seed: {error}") from None
    return given


def check(language: Language, stored: Language | None, given: Collection[str]) -> None:
    """Of a stored language, only `max_literals` may change, and only upwards."""
    for name in given if stored else ():
        assert stored
        old, new = _shown(stored, name), _shown(language, name)
        continues = name == "max_literals" and language.last_layer >= stored.last_layer
        if new != old and not continues:
            flag = "disable-rule" if name == "disabled_rules" else name.replace("_", "-")
            raise InputError(
                f"--{flag} is {new}, but the database was made with {old}; "
                "leave the flag out, or use another --db"
            )
    if not language.unary and not language.binary:
        raise InputError("--unary and --binary cannot both be 0")
    if language.last_layer > MOST_LITERALS:
        raise InputError(
            f"--max-clauses and --max-clause-literals allow {language.last_layer} literals; "
            f"lower them, or give --max-literals, to allow at most {MOST_LITERALS}"
        )
    for arity, flag, most in (1, "--unary", language.unary), (2, "--binary", language.binary):
        for p in listed(predicates_of(language.seed), arity):
            if p // 2 >= most:
                raise InputError(f"--seed uses {name_of(p)}, which needs {flag} {p // 2 + 1}")
    if language.seed and contradiction(language.seed):
        raise InputError("--seed is a contradiction: no extension of it has a model")


def _shown(language: Language, name: str) -> str:
    value = getattr(language, name)
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, tuple | frozenset):
        return (
            format_clauses(language.seed) if name == "seed" else ", ".join(sorted(value))
        ) or "none"
    return "none" if value is None else str(value)
