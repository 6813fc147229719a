"""Re-entering our formulas when a workbook opens.

LibreOffice 7 does not know add-in functions by their bare names in a file, and no version knows them behind
the path of the Excel add-in. No other formula is touched.
"""

from __future__ import annotations

import re
from collections.abc import Container
from typing import Any

_FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA
# Text is skipped. Otherwise: a path or link, then a name with any prefixes, before an opening bracket.
_CALL = re.compile(r"""(?:"[^"]*")|((?:'[^']*'|\[\d+\]|[\w.]+\.xlam)[!#]\$?)?([\w.]+)(?=\()|'[^']*'""")


def mended(formula: str, service: str, names: Container[str]) -> str:
    """The formula with each call of our functions spelled as Calc's API wants it."""

    def spelled(call: re.Match[str]) -> str:
        name = (call[2] or "").rpartition(".")[2].upper()
        return f"{service}.{name}" if name in names else call[0]

    return _CALL.sub(spelled, formula)


def repair(document: Any, service: str, names: Container[str]) -> None:
    """Mend every formula and named expression of a spreadsheet, without marking it as changed."""
    was_modified, automatic = document.isModified(), document.isAutomaticCalculationEnabled()
    document.enableAutomaticCalculation(False)
    changed = False
    try:
        for owner in (document, *document.Sheets):
            for entry in map(owner.NamedRanges.getByName, owner.NamedRanges.ElementNames):
                if (formula := mended(entry.Content, service, names)) != entry.Content:
                    entry.Content, changed = formula, True
        for sheet in document.Sheets:
            changed |= _repair_sheet(sheet, service, names)
    finally:
        document.enableAutomaticCalculation(automatic)
        if changed:  # LibreOffice 7.4 leaves some array formulas with what they made of the unknown names
            document.calculateAll()
        if not document.isReadonly():
            document.setModified(was_modified)


def _repair_sheet(sheet: Any, service: str, names: Container[str]) -> bool:
    """True if any cell was entered again."""
    done: set[tuple[int, int]] = set()
    for area in sheet.queryContentCells(_FORMULA_CELLS):
        top, left = area.RangeAddress.StartRow, area.RangeAddress.StartColumn
        for row, formulas in enumerate(area.getFormulaArray(), top):
            for column, stored in enumerate(formulas, left):
                if (row, column) in done or (formula := mended(stored, service, names)) == stored:
                    continue
                cell = sheet.getCellByPosition(column, row)
                done.add((row, column))
                if not stored.startswith("{"):
                    cell.setFormula(formula)
                    continue
                cursor = sheet.createCursorByRange(cell)
                cursor.collapseToCurrentArray()
                whole = cursor.RangeAddress
                rows, columns = range(whole.StartRow, whole.EndRow + 1), range(whole.StartColumn, whole.EndColumn + 1)
                done.update((r, c) for r in rows for c in columns)
                cursor.setArrayFormula(formula[1:-1])
    return bool(done)
