"""The link from LibreOffice's Python to ours. This folder runs inside LibreOffice: standard library only."""

from __future__ import annotations

import contextlib
import json
import os
import struct
import subprocess
import threading
import time
from typing import Any

RETRY_SECONDS = 30  # after a failed start, so that a column of cells does not try once each
WHOLE_COLUMN = 65_000  # rows

# Calc holds an error as a NaN with its number in the low bits.
ERROR_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_CODES = {number: code for code, number in ERROR_NUMBERS.items()}
_FOREIGN = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH")


def error_value(code: str) -> float:
    """An error as Calc takes it."""
    return struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | ERROR_NUMBERS.get(code, 519)))[0]


def _cell(value: Any) -> Any:
    if value != value:
        return {"error": _CODES.get(struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF, "#VALUE!")}
    return value


def _argument(value: Any) -> Any:
    if not isinstance(value, tuple):
        return _cell(value)
    used = height = len(value)
    if height >= WHOLE_COLUMN:
        empty = ("",) * len(value[0])
        while used > 1 and value[used - 1] == empty:
            used -= 1
    rows = [[_cell(cell) for cell in row] for row in value[:used]]
    return {"rows": rows, "height": height} if height >= WHOLE_COLUMN else rows


class Worker:
    """One child process, started on demand and again if it dies."""

    def __init__(self, command: list[str]) -> None:
        self.command = command
        self.process: Any = None
        self._failure, self._retry_at = "", 0.0
        self._lock = threading.Lock()

    def call(self, name: str, arguments: tuple[Any, ...]) -> tuple[tuple[Any, ...], ...]:
        """The function's rows. Raises OSError if Python cannot be reached."""
        request = json.dumps([name, [_argument(value) for value in arguments]]).encode() + b"\n"
        with self._lock:
            if time.monotonic() < self._retry_at:
                raise OSError(self._failure)
            for _ in range(2):
                try:
                    rows = json.loads(self._exchange(request), object_hook=lambda cell: error_value(cell["error"]))
                    return tuple(map(tuple, rows))
                except (OSError, ValueError) as error:
                    self._failure = str(error) if isinstance(error, OSError) else f"{self.command[0]} ended"
                    self.stop()
            self._retry_at = time.monotonic() + RETRY_SECONDS
            raise OSError(self._failure)

    def _exchange(self, request: bytes) -> bytes:
        if self.process is None:
            self.process = subprocess.Popen(
                self.command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={name: value for name, value in os.environ.items() if name not in _FOREIGN},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        self.process.stdin.write(request)
        self.process.stdin.flush()
        return self.process.stdout.readline()

    def stop(self) -> None:
        """End the process, if there is one."""
        process, self.process = self.process, None
        if process is not None:
            process.kill()
            with contextlib.suppress(OSError, ValueError):
                process.communicate()
