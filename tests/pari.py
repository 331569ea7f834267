"""Real gp, which shares no code with streamgen."""

import pytest

from benchmarks.gp import HAS_GP, run_programs

needs_gp = pytest.mark.skipif(not HAS_GP, reason="needs PARI's gp (Debian's pari-gp)")


def assert_programs_give(cases):
    """Each case is a program, an offset and the terms. `seq` is called at small n, and the last."""
    lengths = [sorted({*range(1, min(len(terms), 7)), len(terms)}) for *_, terms in cases]
    jobs = [
        (program, [offset + length - 1 for length in own])
        for (program, offset, _), own in zip(cases, lengths, strict=True)
    ]
    for (program, _, terms), own, run in zip(cases, lengths, run_programs(jobs), strict=True):
        assert not run.messages, (program, run.messages)
        assert run.vectors == [list(map(str, terms[:length])) for length in own], program
