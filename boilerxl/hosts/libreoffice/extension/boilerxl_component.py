"""The UNO components: the add-in's functions, and the job that runs when a workbook opens."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import boilerxl_repair
import boilerxl_worker
import uno
import unohelper
from com.sun.star.lang import Locale, XServiceName
from com.sun.star.sheet import LocalizedName, XAddIn, XCompatibilityNames
from com.sun.star.task import XJob

SETTINGS = json.loads((Path(boilerxl_worker.__file__).parent / "settings.json").read_text("utf-8"))
SERVICE, FUNCTIONS = SETTINGS["service"], SETTINGS["functions"]
WORKER = boilerxl_worker.Worker(SETTINGS["command"])


class Functions(unohelper.Base, XAddIn, XServiceName, XCompatibilityNames):
    """The method names, misspelling included, are those of the UNO interfaces."""

    def __init__(self, context: Any) -> None:
        self.locale = Locale("en", "US", "")

    def getServiceName(self) -> str:
        return SERVICE

    def setLocale(self, locale: Any) -> None:
        self.locale = locale

    def getLocale(self) -> Any:
        return self.locale

    def getProgrammaticFuntionName(self, name: str) -> str:
        return name

    def getDisplayFunctionName(self, name: str) -> str:
        return name

    def getFunctionDescription(self, name: str) -> str:
        return FUNCTIONS[name]["summary"]

    def getDisplayArgumentName(self, name: str, position: int) -> str:
        return FUNCTIONS[name]["arguments"][position][0]

    def getArgumentDescription(self, name: str, position: int) -> str:
        return FUNCTIONS[name]["arguments"][position][1]

    def getProgrammaticCategoryName(self, name: str) -> str:
        return "Add-In"

    def getDisplayCategoryName(self, name: str) -> str:
        return "Add-In"

    def getCompatibilityNames(self, name: str) -> tuple[Any, ...]:
        return (LocalizedName(Locale("en", "US", ""), name),)


def _method(name: str) -> Any:
    def method(self: Functions, *arguments: Any) -> Any:
        try:
            rows = WORKER.call(name, arguments)
        except OSError as error:
            cause = f"{SETTINGS['no_worker']} ({error})"
            rows = ((cause if name == "BXL_WHY" else boilerxl_worker.error_value("#VALUE!"),),)
        # Calc's = never matches text inside an add-in's array, so a lone value goes back on its own.
        return rows[0][0] if FUNCTIONS[name]["single"] else rows

    return method


def _create_functions(context: Any) -> Any:
    """The class is completed only here: while unopkg registers this file, our interface is not yet known."""
    interface = uno.getClass(SETTINGS["interface"])
    return type("AddIn", (Functions, interface), {name: _method(name) for name in FUNCTIONS})(context)


class Repair(unohelper.Base, XJob):
    """Runs when any document has loaded."""

    def __init__(self, context: Any) -> None:
        pass

    def execute(self, arguments: tuple[Any, ...]) -> None:
        environment = next(entry.Value for entry in arguments if entry.Name == "Environment")
        document = next((entry.Value for entry in environment if entry.Name == "Model"), None)
        if document is not None and document.supportsService("com.sun.star.sheet.SpreadsheetDocument"):
            boilerxl_repair.repair(document, SERVICE, FUNCTIONS)


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(_create_functions, SERVICE, (SERVICE, "com.sun.star.sheet.AddIn"))
g_ImplementationHelper.addImplementation(Repair, SETTINGS["job"], (SETTINGS["job"], "com.sun.star.task.Job"))
