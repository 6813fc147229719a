"""`python -m boilerxl.reports FOLDER` writes every template in both languages, as in `workbooks/`."""

import sys
from pathlib import Path

from boilerxl.reports.catalog import TEMPLATES, make
from boilerxl.text import LANGUAGES

if __name__ == "__main__":
    for template in TEMPLATES:
        for lang in LANGUAGES:
            Path(sys.argv[1], f"{template}.{lang}.xlsx").write_bytes(make(template, lang).data)
