"""A definition's first attempt."""

import time

from stages.worker import counting
from streamgen.families import BY_NAME


def test_a_count_that_keeps_growing_is_left_to_the_slow_lane_and_the_others_are_done(monkeypatch):
    words, attempt, hoard = BY_NAME["words"], counting._attempt, []
    waiting = [(code, b"") for code in list(words.roots())[:3]]

    def greedy(family, code, *rest):
        while code == waiting[1][0] and len(hoard) < 100:
            hoard.append(b"x" * (counting.GROWTH // 10))
            time.sleep(0.01)
        return attempt(family, code, *rest)

    monkeypatch.setattr(counting, "_attempt", greedy)
    [attempts] = counting.count_batch(words, 10, waiting, 60, 60, False)
    assert [each.status for each in attempts] == ["counted", "slow", "counted"]
    assert len(hoard) < 100
