"""Which files a run reads, and where each result goes."""

from pathlib import Path

from boilerxl.files import FileProblem
from boilerxl.text import Text

NATIVE = (".xlsx", ".xlsm", ".xltx", ".xltm")
CONVERTED = (".xls", ".ods", ".xlsb")

_MARKS = {False: ".recalc", True: ".values"}


def books_in(folder: Path) -> list[Path]:
    """The workbooks directly in a folder, without lock files and the results of earlier runs."""
    return sorted(
        path
        for path in folder.iterdir()
        if path.suffix.lower() in NATIVE + CONVERTED
        and not path.name.startswith(("~$", "."))
        and not path.stem.endswith(tuple(_MARKS.values()))
        and path.is_file()
    )


def target_for(source: Path, output: Path | None, in_place: bool, values: bool, converted: bool) -> Path:
    """The file to write. `output` may be a folder."""
    suffix = ".xlsx" if converted or source.suffix.lower() not in NATIVE else source.suffix
    if in_place:
        if output is not None:
            raise FileProblem(Text("give either -o or --in-place", "укажите либо -o, либо --in-place"))
        if values or converted:
            reason = Text(
                "--in-place would lose the original's formulas or format; write a copy instead",
                "с --in-place пропали бы формулы или формат исходного файла; запишите копию",
            )
            raise FileProblem(reason)
        return source
    stem = source.name if converted else source.stem  # a.xls and a.xlsx must not meet in one result
    if output is None:
        return source.with_name(stem + _MARKS[values] + suffix)
    target = output / (stem + suffix) if output.is_dir() else output
    if target.exists() and target.samefile(source):
        raise FileProblem(
            Text("only --in-place may replace the input", "заменить исходный файл можно только с --in-place")
        )
    if target.suffix.lower() != suffix.lower():
        reason = Text(
            "the result must be named {suffix}, or Excel will not open it",
            "результат должен иметь расширение {suffix}, иначе Excel его не откроет",
        )
        raise FileProblem(reason.format(suffix=suffix))
    return target
