"""Making and reading small workbooks."""

import io
import zipfile

import openpyxl
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula


def make_book(path, cells, names=None, prepare=None):
    """`cells` maps `A1`, `Sheet!A1`, or a range for an array formula, to its content."""
    book = openpyxl.Workbook()
    book.active.title = "S"
    for address, content in cells.items():
        title, _, place = address.rpartition("!")
        title = title or "S"
        sheet = book[title] if title in book else book.create_sheet(title)
        first = place.partition(":")[0]
        sheet[first] = ArrayFormula(place, content) if ":" in place else content
    for name, formula in (names or {}).items():
        book.defined_names[name] = DefinedName(name, attr_text=formula)
    if prepare:
        prepare(book)
    book.save(path)
    return path


def rows_at(rows, top=1, sheet="S"):
    """A table as the `cells` of `make_book`, from column A."""
    return {
        f"{sheet}!{chr(65 + c)}{r}": v for r, row in enumerate(rows, top) for c, v in enumerate(row) if v is not None
    }


def values(path, sheet=0):
    """A sheet's stored values by address."""
    book = openpyxl.load_workbook(path, data_only=True)
    rows = (book[sheet] if isinstance(sheet, str) else book.worksheets[sheet]).iter_rows()
    return {cell.coordinate: cell.value for row in rows for cell in row if cell.value is not None}


def parts(source):
    with zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source) as package:
        return {name: package.read(name) for name in package.namelist()}


def rewrite(path, changes):
    """Replace parts: with bytes, or with what a function makes of the old bytes."""
    old = parts(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as package:
        for name, data in (old | changes).items():
            package.writestr(name, data(old[name]) if callable(data) else data)
    return path


def with_sheet_data(path, rows, after=""):
    """A workbook whose one sheet has exactly this XML, as other programs write it."""
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    xml = f'<worksheet xmlns="{main}"><dimension ref="A1:B2"/><sheetData>{rows}</sheetData>{after}</worksheet>'
    return rewrite(make_book(path, {}), {"xl/worksheets/sheet1.xml": xml.encode()})
