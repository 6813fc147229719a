"""A computed template's main results as plain text."""

import re
import textwrap
from itertools import groupby
from typing import Any, BinaryIO

import openpyxl


def summary(file: BinaryIO, headlines: list[tuple[str, Any]], lang: str) -> list[str]:
    """The rows of each area, in aligned columns. Neighbouring areas of one width make one table."""
    book = openpyxl.load_workbook(file, read_only=True, data_only=True)
    lines = []
    for _, areas in groupby(headlines, key=lambda headline: (headline[0], headline[1].max_col)):
        rows = [[_shown(cell, lang) for cell in row] for sheet, area in areas for row in book[sheet][area.coord]]
        if rows := [row for row in rows if any(row)]:
            lines += ["", *_table(rows)]
    return lines


def _shown(cell: Any, lang: str) -> str:
    if not isinstance(cell.value, int | float):
        return str(cell.value or "")
    decimals = re.search(r"\.(0+)", cell.number_format)
    text = f"{cell.value:z.{len(decimals[1]) if decimals else 0}f}"
    return text.replace(".", ",") if lang == "ru" else text


def _table(rows: list[list[str]]) -> list[str]:
    columns = [column for column in zip(*rows, strict=True) if any(column)]
    if len(columns) == 1:
        return [line for text in columns[0] for line in textwrap.wrap(text, 100)]
    # A heading over a column of numbers is wrapped rather than stretch it.
    widths = [max(map(len, columns[0]))]
    widths += [
        max(len(word) for text in column for word in textwrap.wrap(text, 14, break_long_words=False))
        for column in columns[1:]
    ]
    lines = []
    for row in zip(*columns, strict=True):
        wrapped = [textwrap.wrap(text, width) for text, width in zip(row, widths, strict=True)]
        for line in range(max(map(len, wrapped))):
            first, *rest = (parts[line] if line < len(parts) else "" for parts in wrapped)
            lines.append("  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip())
    return lines
