import doctest
import re
from pathlib import Path

import pytest

from boilerxl.functions import FUNCTIONS
from boilerxl.reference.pages import page
from tests.benchmarks import accuracy

ROOT = Path(__file__).parents[1]
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]


def text(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.mark.parametrize(("name", "lang"), [("functions.md", "en"), ("functions.ru.md", "ru")])
def test_the_reference_is_current(name, lang):
    """If not, run: python -m boilerxl.reference docs"""
    assert text(name) == page(lang)


def test_the_measured_tables_are_current():
    assert accuracy.q2_table() in text("methods.md") and accuracy.injection_table() in text("methods.md")


def test_the_table_of_wasted_fuel_is_current(public_data):
    assert accuracy.dispatch_table(public_data) in text("dispatch.md")


def test_the_python_examples_run():
    assert doctest.testfile(str(ROOT / "docs" / "usage.md"), module_relative=False, encoding="utf-8") == (0, 4)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", path.read_text("utf-8"))
    assert [link for link in links if not (path.parent / link).exists()] == []


def test_the_functions_command(cli):
    listed = cli("functions").output
    assert all(f"  {name} " in listed for name in FUNCTIONS)
    assert "→ 5,1774" in cli("functions", "q2_bulanin", "--lang", "ru").output
    unknown = cli("functions", "Q2_BULANINA")
    assert unknown.exit_code == 2 and "Q2_BULANIN" in unknown.output
