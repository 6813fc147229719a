"""One sheet, filled from the top down."""

import copy
import math
import textwrap
from collections.abc import Sequence
from typing import Any

from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange

from boilerxl.reports.kit.book import Book, Formula
from boilerxl.reports.kit.styles import LINE_HEIGHT
from boilerxl.text import Text

_NO_ADDIN = Text(
    "The boilerxl add-in is not running, so results are blank. Run: boilerxl doctor",
    "Надстройка boilerxl не работает, поэтому результатов нет. Выполните: boilerxl doctor",
)


class Page:
    """A sheet that prints one A4 page wide. `row` is the next free row.

    With `margin`, the last of the columns holds remarks for the screen, and is not printed.
    """

    def __init__(
        self, book: Book, name: Text, widths: Sequence[float], landscape: bool = False, margin: bool = False
    ) -> None:
        self.book, self.widths, self.row = book, widths, 1
        self.last_column = len(widths) - margin
        self.sheet = sheet = book.workbook.create_sheet(name[book.lang])
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 1
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        margins = sheet.page_margins
        margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.75, 0.4, 0.5, 0.65, 0.3
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "&P / &N"

    def put(
        self,
        column: int,
        value: Any,
        style: str = "label",
        form: str = "",
        *,
        row: int | None = None,
        to: int | None = None,
        key: str = "",
        lines: int = 1,
    ) -> None:
        """Fill a cell of the current row, merged up to column `to`. Text is always text; a `Formula` is a formula."""
        row, to = row or self.row, to or column
        area = CellRange(None, column, row, column, row)
        cell = self.sheet.cell(row, column)
        cell.style = f"bxl {style}"
        if form:
            cell.number_format = form
        self._enter(cell, value)
        if key:
            self.book.name(key, self.sheet, area)
        if to > column:
            self.sheet.merge_cells(start_row=row, end_row=row, start_column=column, end_column=to)
        if cell.data_type == "s":
            per_line = sum(self.widths[column - 1 : to]) * 9.6 / cell.font.size / (1.08 if cell.font.bold else 1)
            lines = max(lines, sum(len(textwrap.wrap(part, max(int(per_line), 1))) for part in cell.value.splitlines()))
        height = lines * LINE_HEIGHT * cell.font.size / 9 + 2
        self.sheet.row_dimensions[row].height = max(height, self.sheet.row_dimensions[row].height or 0)

    def _enter(self, cell: Any, value: Any) -> None:
        if isinstance(value, Formula):
            self.book.defer(self.sheet, CellRange(cell.coordinate), value)
        elif isinstance(value, Text | str):
            cell.value = (
                ILLEGAL_CHARACTERS_RE.sub(" ", value[self.book.lang] if isinstance(value, Text) else value) or None
            )
            if cell.value:
                cell.data_type = "s"
                cell.quotePrefix = cell.value[0] in "=+-@#"  # stays text when the user edits the cell, too
        elif not (isinstance(value, float) and math.isnan(value)):
            cell.value = value

    def column(self, column: int, count: int, content: Any, style: str, form: str = "", key: str = "") -> None:
        """Fill `count` cells down from the current row: with values, one array formula, or a formula for each."""
        area = CellRange(None, column, self.row, column, self.row + count - 1)
        self.put(column, None, style, form)
        look = self.sheet.cell(self.row, column)._style
        values = content if isinstance(content, Sequence) else ()
        if long_table := self.book.long_tables.get(self.sheet):
            long_table.columns[get_column_letter(column)] = values
        for index in range(1 if long_table else count):
            cell = self.sheet.cell(self.row + index, column)
            cell._style = copy.copy(look)
            if isinstance(content, Formula) and not content.array:
                self._enter(cell, Formula(content.text, index, bare=content.bare))
            elif index < len(values):
                self._enter(cell, values[index])
        if isinstance(content, Formula) and content.array:
            self.book.defer(self.sheet, area, content)
        if key:
            self.book.name(key, self.sheet, area)

    def name(self, key: str, first: int, last: int, rows: int, top: int | None = None) -> None:
        """Give a key to a block of cells, from the current row unless `top` is given."""
        top = top or self.row
        self.book.name(key, self.sheet, CellRange(None, first, top, last, top + rows - 1))

    def line(self, value: Any, style: str = "text", lines: int = 1, key: str = "") -> None:
        """A row across the whole page."""
        self.put(1, value, style, to=self.last_column, lines=lines, key=key)
        self.row += 1

    def title(self, text: Text, subject: Text | str | None = None) -> None:
        """The page's title, over what the report is about: typed on the first page, and repeated on the others."""
        self.line(text, "title")
        if subject is not None:
            self.line(subject, "entry", key="subject")
        shown = '""' if subject is not None else '{subject?}&""'
        self.line(Formula(f"IF(ISERROR(BXL_VERSION()),{self.book.quoted(_NO_ADDIN)},{shown})", bare=True), "note")

    def section(self, text: Text) -> None:
        """A heading, with a little room above it."""
        self.gap()
        self.line(text, "section")

    def gap(self) -> None:
        """A narrow empty row."""
        self.sheet.row_dimensions[self.row].height = 6
        self.row += 1

    def headings(self, *texts: Any, start: int = 1) -> None:
        """A table's heading row."""
        for column, text in enumerate(texts, start):
            self.put(column, text, "heading")
        self.row += 1

    def signatures(self, *posts: Text) -> None:
        """A line to sign for each post."""
        for post in posts:
            self.gap()
            blanks = Text(
                "{post}   ____________________  /  ____________________  /      Date  ______________",
                "{post}   ____________________  /  ____________________  /      Дата  ______________",
            )
            self.line(blanks.format(post=post))
        self.end_print()

    def end_print(self) -> None:
        """Print no further down than here."""
        self.sheet.print_area = CellRange(None, 1, 1, self.last_column, self.row - 1).coord

    def headline(self, top: int, last_column: int | None = None) -> None:
        """Have `boilerxl new` print the rows from `top` to here."""
        self.book.headlines.append(
            (self.sheet.title, CellRange(None, 1, top, last_column or self.last_column, self.row - 1))
        )

    def run_on(self, repeated_row: int | None = None) -> None:
        """Let the sheet take as many pages down as it needs, repeating a heading row."""
        self.sheet.page_setup.fitToHeight = 0
        if repeated_row:
            self.sheet.print_title_rows = f"{repeated_row}:{repeated_row}"
