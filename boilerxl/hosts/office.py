"""Finding LibreOffice's programs."""

import os
import shutil
from pathlib import Path


def find_program(name: str) -> Path | None:
    """`soffice` or `unopkg`: beside the `soffice` on PATH, or in LibreOffice's usual folders."""
    folders = [Path(found).resolve().parent for found in map(shutil.which, ("soffice", "libreoffice")) if found]
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)"):
        if root := os.environ.get(variable):
            folders.append(Path(root, "LibreOffice", "program"))
    folders.append(Path("/Applications/LibreOffice.app/Contents/MacOS"))
    # On Windows the .com launchers wait and print; the .exe ones do neither.
    candidates = (folder / f"{name}{suffix}" for folder in folders for suffix in (".com", ".exe", ""))
    return next((path for path in candidates if path.is_file()), None)


def clean_environment() -> dict[str, str]:
    """This environment without what would mislead LibreOffice's own Python, a virtual environment on PATH included."""
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV")}
    if os.name == "posix":
        environment["PATH"] = os.pathsep.join(["/usr/bin", "/bin", environment.get("PATH", "")])
    return environment
