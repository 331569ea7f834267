"""The daemon, as Trio tasks. Start with `pipeline`, which wires the stages together.

    refine ─▶ dedupe ═▶ spectrum ──▶ products ─▶ catalogue
       ▲        ║       slow_lane ──▶   ▲            ║
       ╚════════╝           ▲           ╚════════════╣
        frontier            ╚════════════════════════╝

Single lines are bounded channels of batches. Double lines go through the store, which is the
truth: whatever a channel holds is lost by a kill, and is made again from the last commit.

`lookup` follows the catalogue through the store, and asks the OEIS. `runtime` is what the stages
share, and `worker` is the code of the worker processes.
"""
