"""What the engine calls back: our worksheet functions, and the cells of array formulas."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from boilerxl.functions import FUNCTIONS, CellError, call
from boilerxl.hosts.headless.formulas import values
from boilerxl.hosts.headless.formulas.engine import place_of
from boilerxl.text import Text

Place = tuple[int, int, int]  # the sheet's index, row, column


class Bridge:
    """The callbacks of one calculation, and what they learn on the way."""

    def __init__(self, blocked: set[Place]) -> None:
        self._blocked = blocked  # spills with no room
        self.arrays: dict[Place, list[list[Any]]] = {}  # the whole result of each array formula
        self.cut_short: dict[Place, tuple[str, tuple[int, ...]]] = {}  # a table in a cell that shows one value
        self._failures: dict[Place, list[tuple[str, Any]]] = {}  # each function's result that held an error

    def functions(self) -> dict[str, Callable[..., Any]]:
        """The callbacks by name."""
        ours: dict[str, Callable[..., Any]] = {name: partial(self._call, name) for name in FUNCTIONS}
        return ours | {"BXL.KEEP": self._keep, "BXL.PICK": self._pick}

    def _call(self, name: str, place: float, *arguments: Any) -> Any:
        result = call(name, *[a if type(a) is float or type(a) is str else _from_engine(a) for a in arguments])
        if type(result) is float:
            return result
        if isinstance(result, np.ndarray) and place < 0:
            if result.size > 1:
                self.cut_short[place_of(place)] = name, result.shape
            result = result.item(0)
        if isinstance(result, np.ndarray) and result.dtype != object:
            return result.tolist()
        rows = result.tolist() if isinstance(result, np.ndarray) else [[result]]
        if any(isinstance(cell, CellError) for row in rows for cell in row):
            self._failures.setdefault(place_of(place), []).append((name, rows))
            rows = [[values.error(cell.code) if isinstance(cell, CellError) else cell for cell in row] for row in rows]
        return rows if isinstance(result, np.ndarray) else rows[0][0]

    def _keep(self, place: float, value: Any) -> Any:
        """The first cell of an array formula holds on to the whole result."""
        rows = self.arrays[place_of(place)] = values.as_rows(value) or [[None]]
        return values.error("#SPILL!") if place_of(place) in self._blocked else rows[0][0]

    def _pick(self, sheet: float, top: float, left: float, row: float, column: float, first: Any) -> Any:
        """Each other cell takes its part. It refers to the first cell so as to be computed after it."""
        rows = self.arrays.get((int(sheet), int(top), int(left))) or [[first]]
        return values.element(rows, int(row - top), int(column - left))

    def cause(self, formula: Place, row: int, column: int, code: str) -> Text | None:
        """Why our function gave this error in a cell of the formula at that place, if one did."""
        for name, rows in self._failures.get(formula, ()):
            error = values.element(rows, row - formula[1], column - formula[2])
            if isinstance(error, CellError) and error.code == code:
                return Text("{name}: {reason}", "{name}: {reason}").format(name=name, reason=error.reason)
        return None


def _from_engine(value: Any) -> Any:
    if isinstance(value, list):
        if dict not in map(type, chain.from_iterable(value)):
            return value
        return [[values.cell_error(cell) if type(cell) is dict else cell for cell in row] for row in value]
    return values.cell_error(value) if isinstance(value, dict) else value
