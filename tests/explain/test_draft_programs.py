"""Whole drafts, whose PARI programs a real gp must take to the drafts' own terms."""

import pytest

from benchmarks.drafts import fields_of
from streamgen.explain.draft import draft_of
from streamgen.reading import read
from tests.pari import assert_programs_give, needs_gp

NAMES = [
    "binary words avoiding 101",
    "compositions into prime parts",
    "partitions into distinct odd parts",
    "Dyck paths",
    "plane trees",
    "rooted trees",
    "set partitions",
    "binary necklaces",
    "n X 2 binary arrays with no two adjacent 1s",
    "labeled graphs",
    "V x E y B(x, y)",
    "V x V y (B(x, y) -> B(y, x)) & V x E=1 y B(x, y) & V x ~B(x, x)",
]


@needs_gp
@pytest.mark.parametrize("offset", [None, 1])
def test_a_drafts_program_gives_its_data_from_its_offset(offset, tmp_path):
    names = NAMES if offset is None else ["Dyck paths", "set partitions"]
    drafts = [fields_of(draft_of(read(name), tmp_path, None, 12, offset=offset)) for name in names]
    assert [name for name, each in zip(names, drafts, strict=True) if not each.program] == []
    assert_programs_give([(each.program, each.offset, each.terms) for each in drafts])
