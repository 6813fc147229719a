"""The worksheet functions. Every host goes through `call`."""

from boilerxl.functions.catalog import FUNCTIONS, TOPICS, call, why
from boilerxl.functions.errors import CellError

__all__ = ["FUNCTIONS", "TOPICS", "CellError", "call", "why"]
