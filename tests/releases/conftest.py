"""The frozen releases. `freeze.py` says what each folder holds."""

import json
import shutil
import tarfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.conftest import Command

HERE = Path(__file__).parent


@pytest.fixture(scope="package", params=["65d0e25", "7171e7f"])
def release(request, tmp_path_factory):
    """A release's frozen files. Tests copy its `db` before they open it."""
    frozen, folder = HERE / request.param, tmp_path_factory.mktemp(request.param)
    with tarfile.open(frozen / "store.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    printed = json.loads((folder / "printed.json").read_text())
    return SimpleNamespace(
        matched=printed["export"][4],
        db=folder / "db",
        dump=folder / "dump",
        **printed,
        **json.loads((frozen / "interface.json").read_text()),
    )


@pytest.fixture(scope="package")
def resumed(release, tmp_path_factory, forks):
    """Today's daemon on the release's store, once it has finished the search and the lookup."""
    folder = tmp_path_factory.mktemp("resumed")
    cli, db = Command(folder, forks), shutil.copytree(release.db, folder / "db")
    try:
        cli.mine(db, "--workers", 1, "--retry-timeouts", "--oeis-dump", release.dump)
        _, url = cli.start_serving(db, "--workers", 1)
        yield SimpleNamespace(db=db, url=url)
    finally:
        cli.close()
