"""How Excel takes each argument of a built-in function.

The tables are pyopenvba's, which measured them in Excel. They take a third of a second to import, so they are
loaded only for a formula that holds a range.
"""

from typing import Literal

# value: only one value is wanted. range: cells are taken whole, but an operation on them gets operands.
# operand: cells are cut to one, while an array stays an array. array: nothing is cut.
Role = Literal["value", "range", "operand", "array"]

_ROLES: dict[str, Role] = {"V": "value", "R": "range", "A": "array"}


def role(function: str, position: int) -> Role:
    """What a function takes at an argument's position, from 0."""
    from pyopenvba.formula._formula2 import _role

    return "array" if function == "TRANSPOSE" else _ROLES[_role(function, position)]


def inner(outer: Role, wanted: Role) -> Role:
    """The role of an argument or operand for which `wanted` is declared, in an expression of role `outer`."""
    if outer == "array":
        return "array"
    return "operand" if wanted == "value" and outer != "value" else wanted


def gives_array(function: str) -> bool:
    """Whether its result can be an array whatever its arguments."""
    return function in _ARRAY_RESULTS


def hands_on(function: str, position: int) -> bool:
    """Whether the argument may come back as the result, as the branches of IF do."""
    return position > 0 and function in ("IF", "IFERROR", "IFNA", "CHOOSE", "IFS", "SWITCH")


_ARRAY_RESULTS = frozenset(
    """CHOOSECOLS CHOOSEROWS DROP EXPAND FILTER FREQUENCY GROWTH HSTACK INDIRECT LINEST LOGEST MINVERSE MMULT MODE.MULT
    MUNIT RANDARRAY SEQUENCE SORT SORTBY TAKE TEXTSPLIT TOCOL TOROW TRANSPOSE TREND UNIQUE VSTACK WRAPCOLS WRAPROWS
    """.split()
)
