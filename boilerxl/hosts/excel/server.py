"""The one Python process behind the add-in: `pythonw -I -m boilerxl.hosts.excel.server LANG [CLSID]`.

Without a class id it only loads, which is how `doctor` tries it.
"""

import os
import sys


def main(lang: str, clsid: str | None = None) -> None:
    """Load everything first, so that a broken installation ends the process at once, then serve."""
    os.environ.setdefault("BOILERXL_LANG", lang)
    import boilerxl.udfs  # noqa: F401

    if clsid:
        from xlwings.com_server import serve

        serve(clsid)


if __name__ == "__main__":
    main(*sys.argv[1:])
