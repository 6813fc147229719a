"""Boiler heat engineering functions for Excel and LibreOffice Calc."""

from typing import Any

__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    """Offer `boilerxl.recalc` without making every import wait for the formula engine."""
    if name == "recalc":
        from boilerxl.hosts.headless.workbook import recalc

        return recalc
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
