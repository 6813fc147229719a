"""The ways in which a stored formula spells a call of one of our functions."""

from boilerxl.functions import FUNCTIONS

LIBREOFFICE_SERVICE = "org.boilerxl.Functions"

PREFIXES = ("_XLUDF.", "_XLL.", "_XLFN.", f"{LIBREOFFICE_SERVICE.upper()}.")


def our_name(spelling: str) -> str | None:
    """The function meant by `_xludf.NAME`, `[1]!NAME`, `'C:\\…\\boilerxl.xlam'!NAME` and the like; else None."""
    name = spelling.rpartition("!")[2].upper()
    for prefix in PREFIXES:
        name = name.removeprefix(prefix)
    return name if name in FUNCTIONS else None
