"""A system that refuses RLIMIT_DATA, as macOS does."""

import os

from tests.daemons import size

REFUSAL = """
import resource
def refuse(*_):
    raise ValueError("current limit exceeds maximum limit")
resource.setrlimit = refuse
"""


def test_workers_go_on_without_the_limit_and_the_log_says_so_once(cli, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(REFUSAL)
    flags = ("--max-literals", 2, "--workers", 2, "--exit-when-done")
    env = os.environ | {"PYTHONPATH": str(tmp_path)}
    daemon, _ = cli.start_serving(tmp_path / "db", *flags, env=env)
    assert daemon.wait(120) == 0
    [warning] = [line for line in cli.logs(daemon) if line["level"] != "info"]
    assert "RLIMIT_DATA" in warning["event"] and "maximum limit" in warning["reason"]
    assert size(tmp_path / "db")
