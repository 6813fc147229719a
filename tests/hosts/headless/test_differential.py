"""The formula engine against LibreOffice, on workbooks with no stored values."""

import datetime
from pathlib import Path

import pytest
from openpyxl.utils.datetime import to_excel

import boilerxl
from tests.support.books import make_book, rows_at, values
from tests.support.cells import alike

LINES = [line for line in Path(__file__).with_name("formulas.txt").read_text("utf-8").splitlines() if line[0] != "#"]
DATA = [
    ["Газ", 90, 92.73, 5, 45322, None, 2, 1, 0],
    ["мазут", 110, 92.98, "текст", 45323.4375, None, 1, 3, 1],
    ["Уголь", 130, 93.08, None, 45351, None, 0, 1, 4],
    ["ёлка", 150, 93.18, 0.3],
    ["газ", 170, 93.22, -2],
]
NAMES = {
    "Нагрузки": "S!$B$1:$B$5",
    "Коэф": "0.5",
    "Удвоенная": "S!$C$1*2",
    "Растущий": "OFFSET(S!$B$1,0,0,COUNT(S!$B:$B),1)",
}


def both(calc, book):
    return as_numbers(values(boilerxl.recalc(book).output)), as_numbers(values(calc.convert(book)))


def as_numbers(cells):
    """LibreOffice gives some results a date format, and openpyxl then reads them as dates."""
    moments = datetime.datetime | datetime.time | datetime.timedelta
    return {address: to_excel(value) if isinstance(value, moments) else value for address, value in cells.items()}


@pytest.fixture(scope="module")
def results(calc, tmp_path_factory):
    cells = rows_at(DATA) | {"Лист3!A1": 8, "Лист4!A1": 9}
    cells |= rows_at(
        [[7, "нагрузка", "КПД"], [None, 90, 1], [None, 110, 2], [], [None, 110, 3], [None, 130, 4]], sheet="Лист 2"
    )
    places = [f"{chr(ord('K') + n // 5 // 26)}{chr(ord('A') + n // 5 % 26)}{1 + n % 5}" for n in range(len(LINES))]
    for place, line in zip(places, LINES, strict=True):
        cells |= {f"{place}:{place}": line[1:-1]} if line[0] == "{" else {place: line}

    def hide(book):
        book["S"].row_dimensions[4].hidden = True

    ours, theirs = both(calc, make_book(tmp_path_factory.mktemp("differential") / "book.xlsx", cells, NAMES, hide))
    return {line: (ours.get(place), theirs.get(place)) for place, line in zip(places, LINES, strict=True)}


def test_formulas(results):
    assert {line: pair for line, pair in results.items() if pair[0] != alike(pair[1], rel=1e-7)} == {}


def test_an_iterative_circular_reference(calc, tmp_path):
    def iterate(book):
        book.calculation.iterate, book.calculation.iterateCount, book.calculation.iterateDelta = True, 200, 1e-9

    book = make_book(tmp_path / "book.xlsx", {"A1": "=100-0.1*B1", "B1": "=0.5*A1+3", "C1": "=A1+B1"}, prepare=iterate)
    ours, theirs = both(calc, book)
    assert ours["A1"] == pytest.approx(99.7 / 1.05)  # the solution of the two equations
    assert ours == pytest.approx(theirs, rel=1e-3)
