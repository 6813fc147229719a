"""`python -m boilerxl.reference FOLDER` writes the reference pages, as in `docs/`."""

import sys
from pathlib import Path

from boilerxl.reference.pages import page

if __name__ == "__main__":
    for name, lang in (("functions.md", "en"), ("functions.ru.md", "ru")):
        Path(sys.argv[1], name).write_text(page(lang), "utf-8", newline="\n")
