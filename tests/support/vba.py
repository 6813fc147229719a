"""The built add-in running in pyopenvba's VBA interpreter.

Only the module that calls the DLL is replaced. Values cross to xlwings' `CallUDF` as pywin32 would hand them over.
"""

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt

_TRANSPORT = """
Public Stand As Variant
Public Starts As Long
Public Sub UseServer(server)
    If IsObject(server) Then Set Stand = server Else Stand = server
End Sub
Public Sub BxlConnect(ByRef server As Variant)
    Starts = Starts + 1
    If IsObject(Stand) Then Set server = Stand Else server = Stand
End Sub
"""


def to_python(value):
    if isinstance(value, VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(to_python(value.get([i])) for i in spans[0])
        return tuple(tuple(to_python(value.get([r, c])) for c in spans[1]) for r in spans[0])
    if isinstance(value, VBAErrorValue):
        return 0x800A0000 + value.number - 2**32  # an SCODE
    return (
        None
        if value is EMPTY
        else -2147352572
        if value is MISSING
        else int(value)
        if isinstance(value, VBAInt)
        else value
    )


def to_vba(value):
    if not isinstance(value, list):
        assert type(value) in (float, str), "COM can pass only plain values"
        return value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=[to_vba(cell) for cell in value])
    by_column = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)


class Server(VBAObject):
    def __init__(self, xlpython):
        self.xlpython, self.received = xlpython, []

    @method
    def CallUDF(self, script, fname, args):
        self.received.append(to_python(args))
        return to_vba(self.xlpython.CallUDF(script, fname, self.received[-1]))


def excel_with(addin, server, book=None):
    """An Excel in memory, with a workbook and the add-in's standard modules."""
    app = ExcelApplication.open(book, with_vba=False) if book else ExcelApplication()
    if not book:
        app.add_workbook()
    with ExcelFile(addin) as file:
        for name, source in file.vba_modules().items():
            if name.startswith("Boilerxl"):
                app.add_module(_TRANSPORT if name == "BoilerxlTransport" else source, name=name)
    app.run("UseServer", server)
    return app
