"""Install, doctor and uninstall, on a described Windows PC."""

import dataclasses
import sys

import openpyxl
import pytest

import boilerxl
from boilerxl.hosts.excel import setup, windows


@pytest.fixture
def pc(tmp_path, monkeypatch):
    healthy = windows.Machine(sys.executable, True, False, True, tmp_path / "XLSTART", True, False, False, False)

    def describe(**changes):
        monkeypatch.setattr(windows, "this_machine", lambda: dataclasses.replace(healthy, **changes))
        return healthy.startup_folder

    return describe


def test_install_doctor_uninstall(cli, pc):
    folder = pc()
    assert "boilerxl install excel" in cli("doctor", "excel").output
    assert cli("install", "excel").exit_code == cli("install", "excel", "--lang", "ru").exit_code == 0
    (folder / "PERSONAL.XLSB").write_text("mine")
    assert cli("doctor", "excel").exit_code == 0
    pc(python=sys.executable + "2")
    assert "built for another Python" in cli("doctor", "excel").output
    assert "removed" in cli("uninstall", "excel").output
    assert [path.name for path in folder.iterdir()] == ["PERSONAL.XLSB"]


def test_someone_elses_file_is_left_alone(cli, pc):
    pc().mkdir()
    (foreign := pc() / "boilerxl.xlam").write_text("mine")
    assert cli("install", "excel").exit_code == 2
    assert "not installed" in cli("uninstall", "excel").output and foreign.read_text() == "mine"


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"store_python": True}, "Microsoft Store"),
        ({"dll_found": False}, "pip install --user"),
        ({"python_is_ansi": False}, "code page"),
        ({"store_excel": True}, "desktop edition"),
        ({"desktop_excel": False}, "Excel was not found"),
        ({"child_processes_blocked": True}, "Defender"),
        ({"macros_blocked": True}, "Trust Center"),
        ({"python": "no-such-python"}, "does not start"),
    ],
)
def test_doctor_names_the_cause_and_the_cure(cli, pc, fault, words):
    pc(**fault)
    run = cli("doctor", "excel")
    assert run.exit_code == 1 and words in run.output and "->" in run.output


def test_other_systems(cli, monkeypatch):
    monkeypatch.setattr(windows, "this_machine", lambda: None)
    run = cli("install", "excel")
    assert run.exit_code == 2 and "macOS" in run.output
    assert cli("build", "excel", "-o", "a.xlam", "--python", "C:\\py\\python.exe").exit_code == 0
    assert cli("build", "excel", "--python", 'C:\\a" & calc & "\\python.exe').exit_code == 2


@pytest.mark.parametrize(("spoilt", "verdict"), [(False, "SELFTEST PASSED"), (True, "SELFTEST FAILED")])
def test_the_verdict_of_the_selftest(cli, pc, monkeypatch, spoilt, verdict):
    def compute(book, sheet):  # recalc stands in for Excel
        rows = [list(row) for row in openpyxl.load_workbook(boilerxl.recalc(book).output, data_only=True)[sheet].values]
        rows[0][1] += spoilt * 1e-4
        return "a stand-in", rows

    pc()
    cli("install", "excel")
    monkeypatch.setattr(setup, "compute", compute)
    run = cli("doctor", "excel", "--selftest")
    assert verdict in run.output and run.exit_code == spoilt
