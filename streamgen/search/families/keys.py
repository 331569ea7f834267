"""A definition's key. Two with one key have the same objects, up to a symmetry of their variant."""

from hashlib import blake2b

from streamgen.search.families.codes import HEAD
from streamgen.search.families.definition import Restricted
from streamgen.search.families.normal_form import least_normal_form
from streamgen.search.families.words.languages import least_language


def key_of(definition: Restricted) -> bytes | None:
    """None if it is known to have no object."""
    form = (least_language if definition.variant.letters else least_normal_form)(definition)
    return form and definition.code[1:HEAD] + blake2b(form, digest_size=16).digest()
