"""The daemon against the list of every sequence in the paper's two spaces, if that is at hand."""

import csv
from pathlib import Path

import pytest

REFERENCE = Path(__file__).parents[2] / "shared" / "reference"


@pytest.mark.skipif(not REFERENCE.is_dir(), reason="no reference answers beside the checkout")
@pytest.mark.parametrize(("preset", "required"), [("paper-fo2", 5860), ("paper-c2", 6200)])
def test_the_papers_spaces_are_mined_completely(cli, tmp_path, preset, required):
    with (REFERENCE / f"{preset}.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    cli.mine(tmp_path / "db", "--preset", preset)
    found = {",".join(record["terms"]): record["layer"] for record in cli.export(tmp_path / "db")}
    assert found.keys() <= {row["terms"] for row in rows}
    due = {row["terms"]: int(row["layer"]) for row in rows if row["need"] == "required"}
    assert len(due) == required
    assert [terms for terms, layer in due.items() if found.get(terms, 99) > layer] == []
