import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from boilerxl.cli import main
from tests.support import libreoffice

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def english_messages(monkeypatch):
    monkeypatch.setenv("BOILERXL_LANG", "en")


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *args: CliRunner().invoke(main, [str(arg) for arg in args], catch_exceptions=False)


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    """LibreOffice with the extension, in a throw-away profile."""
    if not libreoffice.is_available():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice Calc with python3-uno is not installed")
    return libreoffice.Calc(tmp_path_factory.mktemp("libreoffice"))


@pytest.fixture(scope="session")
def public_data():
    """The folder of public data sets that docs/development.md lists."""
    if not (folder := os.environ.get("BOILERXL_DATA")):
        pytest.skip("BOILERXL_DATA does not name the folder of public data sets")
    return Path(folder)
