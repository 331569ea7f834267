"""The phrases that the names of all families share."""

from streamgen.names.amounts import Amount, K
from streamgen.names.said import Quality
from streamgen.names.wording import Table

_THAT = "(that|which)"
_FILLERS = {
    "_NUMBER_OF": "(|the |total |the total )number of|(a n|a n =|a n is) (|the )number of|how many",
    "_OF": "of|on",
    "_INTO": "into",
    "_COMMA": ",|;",
    "_AND": "and|but|&",
    "_OR": "or|nor",
    "_A": "a|an",
    "_ANY": "any",
    "_THE": "the",
    "_NO": "no|neither",
    "_NOT": "not|never|other than|different from|except|!=|not equal to",
    "_EVERY": "every|each|all|all the",
    "_ONLY": "only",
    "_THAN": "than|as",
    "_IN": "in|from|among|in the set|from the set",
    "_IS": "is|are|are each|are all|equals",
    "_HAS": "has|have|each have|all have|contains|contain",
    "_HAS_NOT": "(does|do) not (have|contain)",
    "_THERE_IS": "there (is|are)",
    "_TIMES": "time|times",
    "_BETWEEN": "between",
    "_MULTIPLE_OF": "multiple(|s) of|divisible by",
    "_DIVIDING": "dividing",
    "_CONGRUENT": "congruent to|==",
    "_MOD": "mod|modulo",
}
JOINTS: Table = {
    **{kind: {phrases: None} for kind, phrases in _FILLERS.items()},
    "WITH": {
        "with": "with",
        f"having|{_THAT} have": "having",
        f"{_THAT} has": "has",
        f"containing(| both)|{_THAT} contain(|s)(| both)": "containing",
    },
    "WITHOUT": {
        f"without|not having|{_THAT} (do|does) not have": "with",
        f"not containing|{_THAT} (do|does) not contain": "containing",
        f"avoiding|free of|{_THAT} avoid(|s)": "avoiding",
    },
    "WHERE": {"in which|where|such that|so that|for which": "where", "whose": "whose"},
    "THAT_IS": {f"{_THAT} is": False, f"{_THAT} are": True},
    "COMPARISON": {
        "exactly|precisely|just|equal to|=": "=",
        "at most|up to|<=|(no|not) (more|greater|larger|longer) than|not exceeding": "<=",
        "less than or equal to": "<=",
        "at least|>=|(no|not) (less|fewer|smaller|shorter) than|greater than or equal to": ">=",
        "(less|fewer|smaller|shorter) than|<|below": "<",
        "(more|greater|larger|bigger|longer) than|>|above|exceeding": ">",
    },
    "OR_MORE": {"or (more|greater|larger|longer)": ">=", "or (fewer|less|smaller|shorter)": "<="},
    "PARITY": {"even": Amount.EVEN, "odd": Amount.ODD},
    "AMOUNT": {
        "(|an )even number of|evenly many": Amount.EVEN,
        "(|an )odd number of|oddly many": Amount.ODD,
        "only #": lambda k: Amount.among([k]),
        "some": Amount.SOME,
        "a (single|unique)": Amount.ONE,
    },
    "FREE": {"k": K},
    "TIMES": {"once|only once": "1", "twice": "2", "thrice": "3"},
    "OCCURS": {
        "occur(|s)|appear(|s)": Amount.SOME,
        "(does|do) not (occur|appear)|never (occur|appear)(|s)": Amount.NONE,
    },
    # The least and the most by which these exceed those, and the multiple of those.
    "MORE": {
        "more": (1, None),
        "(fewer|less)": (None, -1),
        "as many|exactly as many|the same number of": (0, 0),
        "at least as many": (0, None),
        "at most as many": (None, 0),
        "twice as many": (0, 0, 2),
    },
    "EQUALLY": {"equally many|equal numbers of|an equal number of": (0, 0)},
    "SAID": {
        "(|for )n (>=|>) #": lambda _: [],
        "labeled": [Quality("labeled")],
        "unlabeled|non isomorphic|nonisomorphic|(|counted )up to isomorphism": [
            Quality("labeled", False)
        ],
    },
}
