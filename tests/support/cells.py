"""Short ways to call functions and read their results."""

import numpy as np
from pytest import approx

from boilerxl.functions import CellError, call, why

METHANE = [["CH4", 100]]
FURNACE_GAS = [["CO", 28], ["H2", 2.7], ["CH4", 0.3], ["CO2", 10.5], ["N2", 58.5]]
SOUR_GAS = [
    ["CH4", 70],
    ["C2H6", 9],
    ["C3H8", 5],
    ["C4H10", 2],
    ["C5H12", 1],
    ["C2H4", 2],
    ["H2S", 3],
    ["O2", 1],
    ["H2O", 2],
    ["N2", 5],
]
BROWN_COAL = [["W", 33], ["A", 4.7], ["S", 0.2], ["C", 44.2], ["H", 3.1], ["N", 0.4], ["O", 14.4], ["LHV", 15660]]
MAZUT = [["W", 3], ["A", 0.1], ["S", 1.4], ["C", 83.8], ["H", 11.2], ["N", 0], ["O", 0.5], ["LHV", 39730]]


def refused(code, words, name, *args):
    """Assert that the call gives that error, and that BXL_WHY names the cause in those words."""
    result = call(name, *args)
    assert set(np.ravel(result)) == {CellError(code)}, result
    assert words in why(name, *args)


def report(name, *args):
    """A report's values by key."""
    result = call(name, *args)
    assert isinstance(result, np.ndarray), why(name, *args)
    return {row[0]: row[1] for row in result}


def column(result):
    return [str(cell) if isinstance(cell, CellError) else cell for cell in np.ravel(result)]


def alike(value, rel=1e-12):
    """What compares equal to this cell: a number nearly, anything else exactly."""
    return approx(value, rel=rel, abs=1e-12) if type(value) in (int, float) else value
