"""What `boilerxl doctor` reports."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

from boilerxl.text import Text, join


@dataclass(frozen=True)
class Check:
    """A fact about the installation. With a `cure`, it is a problem."""

    finding: Text
    cure: Text | None = None

    def __str__(self) -> str:
        if self.cure is None:
            return str(join(["  [ok]", self.finding]))
        return str(join(["  [!!]", self.finding, "\n       ->", self.cure]))


def check_start(command: list[str | Path]) -> Check:
    """Run Python as an add-in does, with nothing to compute, and see that it ends well."""
    try:
        run = subprocess.run(command, input=b"", capture_output=True, timeout=120, check=False)
        complaint = (run.stderr.decode(errors="replace").strip().splitlines() or ["?"])[-1] if run.returncode else None
    except (OSError, subprocess.TimeoutExpired) as error:
        complaint = str(error)
    if complaint is None:
        return Check(Text("Python starts and finds boilerxl", "Python запускается и находит boilerxl"))
    return Check(
        Text("Python does not start boilerxl: {error}", "Python не запускает boilerxl: {error}").format(
            error=complaint
        ),
        Text(
            "install boilerxl into a virtual environment of its own, as the install page shows",
            "установите boilerxl в отдельное виртуальное окружение, как показано в инструкции",
        ),
    )


def check_current(host: str, installed: bool, current: bool) -> Check:
    """Whether the add-in is there, and was built for this Python and this version."""
    cure = Text("run: boilerxl install {host}", "выполните: boilerxl install {host}").format(host=host)
    if not installed:
        return Check(Text("the add-in is not installed", "надстройка не установлена"), cure)
    if not current:
        stale = Text(
            "the add-in was built for another Python or another version of boilerxl",
            "надстройка собрана для другого Python или другой версии boilerxl",
        )
        return Check(stale, cure)
    return Check(Text("the add-in is installed and up to date", "надстройка установлена и актуальна"))
