"""The boards that are mined: their codes, names, keys and pictures."""

import random
from functools import cache

from flint import fmpz_mat

from streamgen.families import BY_NAME
from streamgen.reading import read_name

GRIDS = BY_NAME["grids"]


@cache
def codes():
    roots = [each for each in GRIDS.roots() if each[3] >= 200]
    later = (GRIDS.children(root, layer) for root in roots for layer in range(root[0] + 1, 14))
    return sorted(roots + [code for each in later for code in each])


def test_a_mined_name_reads_back_as_the_same_board():
    for code in random.Random(1).sample(codes(), 150):
        mined = GRIDS.decode(code)
        read = read_name(mined.name)
        assert (read.name, read.board) == (mined.name, mined.board) and mined.is_valid


def test_a_code_that_is_not_mined_is_not_valid():
    code = next(each for each in codes() if each[3] == 201 and each[4:])
    assert not GRIDS.decode(code[:6] + bytes([99]) + code[7:]).is_valid
    assert not GRIDS.decode(code + code[4:]).is_valid


def test_a_key_hides_only_the_same_tilings_and_no_key_means_none():
    by_key, hidden = {None: set()}, 0
    for code in (each for each in codes() if each[3] == 201 and each[0] <= 5):
        each = GRIDS.countable(code)
        if each.board.rows * each.board.columns.times <= 3:
            tilings, key = set(each.listing(3)), each.key()
            hidden += key in by_key
            assert by_key.setdefault(key, tilings) == tilings, each.name
    assert hidden > 3


def test_the_terms_obey_their_bound_and_each_object_is_drawn_inside_its_box():
    for code in random.Random(2).sample([each for each in codes() if each[0] <= 4], 25):
        each = GRIDS.countable(code)
        if 0 < (k := each.recurrence_bound) < 30:
            terms = list(each.terms(2 * k + 3))
            rows = [terms[start : start + k + 1] for start in range(k + 3)]
            assert fmpz_mat(rows).rank() == fmpz_mat([row[:-1] for row in rows]).rank()
        n = min(2, each.largest)
        shown = each.gallery(n, 30)
        assert int(shown["total"]) == list(each.terms(n))[-1]
        assert len({tuple(model["text"]) for model in shown["models"]}) == len(shown["models"])
        for picture in (model["picture"] for model in shown["models"]):
            assert all(abs(at) <= 52 for shape in picture["shapes"] for at in shape["at"][:2])
