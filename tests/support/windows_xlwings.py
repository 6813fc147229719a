"""xlwings' real Windows call path on any system: pywin32 is mocked, and nothing of xlwings is."""

import atexit
import ctypes
import datetime
import importlib
import sys
from contextlib import contextmanager
from unittest import mock

import xlwings

_PYWIN32 = """pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com
win32com.client win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util""".split()


def _pywin32():
    modules = {name: mock.MagicMock(name=name, __file__=f"{name}.py") for name in _PYWIN32}
    for name, module in modules.items():
        if "." in name:
            setattr(modules[name.rpartition(".")[0]], name.rpartition(".")[2], module)
    types, client = modules["pywintypes"], modules["win32com.client"]
    types.TimeType, types.IID = type("TimeType", (datetime.datetime,), {}), type("IID", (), {})
    types.com_error = modules["pythoncom"].com_error = type("com_error", (Exception,), {})
    client.CDispatch, client.DispatchBaseClass = type("CDispatch", (), {}), type("DispatchBaseClass", (), {})
    modules["win32com.server.util"].unwrap.side_effect = ValueError
    return modules


@contextmanager
def com_server():
    """The object that the DLL hands to VBA, with `boilerxl.udfs` declared through the real decorators."""
    before = dict(sys.modules)
    sys.modules.update(_pywin32())
    with mock.patch.multiple(
        ctypes, create=True, oledll=mock.MagicMock(), windll=mock.MagicMock(), PyDLL=mock.MagicMock()
    ):
        windows, udfs, server = (
            importlib.import_module(f"xlwings.{name}") for name in ("_xlwindows", "udfs", "com_server")
        )
    atexit.unregister(windows.cleanup)
    engine = xlwings.Engine(impl=windows.engine)
    sys.modules.pop("boilerxl.udfs", None)
    with (
        mock.patch.multiple(xlwings, func=udfs.xlfunc, arg=udfs.xlarg, ret=udfs.xlret),
        mock.patch.dict(xlwings.engines.engines_by_name, excel=engine),
    ):
        yield server.XLPython()
    for name in (*_PYWIN32, "boilerxl.udfs"):
        sys.modules.pop(name, None)
    sys.modules.update(before)
