"""A sentence that is put together from its restrictions, against the printer of whole sentences."""

import random

from streamgen.families import BY_NAME
from streamgen.logic.printing import format_sentence
from streamgen.restrictions import writing
from streamgen.restrictions.codes import HEAD
from streamgen.restrictions.definition import Restricted
from streamgen.restrictions.family import restrictions_costing


def test_the_text_is_that_of_the_whole_sentence():
    rng, joined = random.Random(0), 0
    for name in "words", "cyclic-words", "graphs", "trees", "digraphs", "functions", "partitions":
        family = BY_NAME[name]
        for root in family.roots():
            if not isinstance(bare := family.decode(root), Restricted):
                continue
            parts = restrictions_costing(bare.variant, 1) + restrictions_costing(bare.variant, 2)
            for count in range(min(4, len(parts))):
                each = family.decode(root[:HEAD] + b"".join(rng.sample(parts, count)))
                assert each.text == (format_sentence(each.sentence) if each.sentence else each.name)
                joined += bool(each.sentence and writing.joined(each.variant, each.parts))
    assert joined > 50
