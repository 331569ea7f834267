"""The names of functions, and what those of permutations share with them."""

from collections.abc import Sequence

from streamgen.families.functions import FAMILY
from streamgen.families.functions.examples import EXAMPLES
from streamgen.families.functions.variants import MEANINGS
from streamgen.families.graphs import naming as graphs
from streamgen.families.graphs.components import COMPONENTS
from streamgen.names.amounts import Amount
from streamgen.names.said import Gloss, Has, Is, Negated, Quality, Statement, Things, every, no
from streamgen.names.wording import Table, Wording, merged, nouns
from streamgen.restrictions.colours import COLOURED
from streamgen.restrictions.conditions import Interpreter
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.request import Request
from streamgen.restrictions.variant import Variant
from streamgen.seam.countable import Countable

NO_FIXED_POINTS = [no("fixed point")]
_OWN: Table = {
    "SAID": {
        "fixed point free": NO_FIXED_POINTS,
        "(to|into) (itself|themselves)": [],
        **{text: [Gloss(text)] for text in MEANINGS.values()},
    },
    "_OF": {"from": None},
    "THING": nouns(
        (
            "element",
            "element|point|letter|object|set|element set|node",
            "elements|points|letters|objects|nodes",
        ),
        ("fixed point", "fixed point|1 cycle", "fixed points|1 cycles"),
        ("preimage", "preimage|pre image", "preimages|pre images"),
        ("excedance", "(|strict )(excedance|exceedance)", "(|strict )(excedance|exceedance)s"),
        ("small excedance", "small excedance", "small excedances"),
        ("deficiency", "deficiency|anti excedance", "deficiencies|anti excedances"),
    ),
    "PROPERTY": {"fixed": Is("fixed point"), "non fixed|moved": Negated(Is("fixed point"))},
    "LINK": {
        "mapped to|sent to": "mapped to",
        "one less than": "one less than",
        "one more than": "one more than",
    },
}
MAPS = merged(COLOURED, _OWN)


def variant_for(request: Request, family: RestrictedFamily) -> Variant:
    number = 4 * request.take("colored") + 2 * request.is_unlabelled() + request.take("connected")
    variant: Variant = family.numbered(number)
    return variant


def defined(request: Request, family: RestrictedFamily, variant: Variant) -> Countable:
    interpreter = Interpreter(variant)
    found = [each for tally in request.conditions() for each in interpreter.restrictions(tally)]
    return request.defined(family, interpreter.variant, found)


def _define(statements: Sequence[Statement]) -> Countable:
    request = Request(statements, {"element": 0})
    return graphs.defined(request, FAMILY, variant_for(request, FAMILY))


_IDEMPOTENT = [every("element", Has(Amount.SOME, Things("fixed point"), "mapped to"))]
_TABLE: Table = {
    "OBJECTS": {
        "functions|functions f|endofunctions|mappings|self maps": [],
        "idempotent maps": _IDEMPOTENT,
    },
    "SAID": {
        "connected": [Quality("connected")],
        "idempotent": _IDEMPOTENT,
    },
    "_OF": {"from|to|:|- >|→": None},
}
WORDING = Wording("functions", merged(MAPS, COMPONENTS, _TABLE), _define, examples=EXAMPLES)
