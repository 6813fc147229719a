"""Numbers that may be one float or an array of them.

Core formulas use plain arithmetic, so a single cell is computed on Python floats, which is some ten times
faster than on arrays of one element. NaN stands for an optional input that was not given.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Values: TypeAlias = float | Floats
Mask: TypeAlias = bool | np.bool_ | NDArray[np.bool_]

NOT_GIVEN = float("nan")


def missing(values: Values) -> Any:
    """Where an optional input was not given."""
    return values != values


def given(values: Values) -> Any:
    """Where an optional input was given."""
    return values == values


def choose(where: Mask, chosen: Values, other: Values) -> Values:
    """`numpy.where` that leaves single floats as they are."""
    if isinstance(where, np.ndarray):
        return np.where(where, chosen, other)
    return chosen if where else other


def fill(values: Values, default: Values) -> Values:
    """`values`, with `default` where none was given."""
    return choose(missing(values), default, values)
