"""Calls of built-in functions, with the cases that the engine needs spelled differently."""

from dataclasses import replace

from boilerxl.hosts.headless.formulas import references, roles
from boilerxl.hosts.headless.formulas.code import Code, Size, Writer
from boilerxl.hosts.headless.formulas.syntax import CannotEvaluate
from boilerxl.text import Text

_MAPPED_BY_ENGINE = ("IF", "IFERROR")
_NEED_CELLS = ("OFFSET", "INDIRECT", "SUBTOTAL", "AGGREGATE", "CELL")
_TAKE_TEXT = ("LEFT", "RIGHT", "MID", "LEN", "SUBSTITUTE", "REPLACE", "TRIM", "REPT", "EXACT")
_GIVE_TEXT = ("LEFT", "RIGHT", "MID", "SUBSTITUTE", "REPLACE", "TRIM", "TEXT", "CONCATENATE", "CONCAT", "FIXED")
_WITH_CRITERIA = ("COUNTIF", "COUNTIFS", "SUMIF", "SUMIFS", "AVERAGEIF", "AVERAGEIFS", "MAXIFS", "MINIFS")
_GIVE_CELLS = ("INDEX", "OFFSET", "INDIRECT", "XLOOKUP", "ROW", "COLUMN")
# What Excel takes for an argument that is left out, by position, where the engine would take 0. {0} is the first.
_ORDINALS = "SEQUENCE(ROWS({0}),COLUMNS({0}))"
_LEFT_OUT = {
    "LINEST": {1: _ORDINALS, 2: "TRUE"},
    "LOGEST": {1: _ORDINALS, 2: "TRUE"},
    "TREND": {1: _ORDINALS, 2: "{1}", 3: "TRUE"},
    "GROWTH": {1: _ORDINALS, 2: "{1}", 3: "TRUE"},
    "ADDRESS": {2: "1", 3: "TRUE"},
}
_ORDER_AT = {"MATCH": 2, "VLOOKUP": 3, "HLOOKUP": 3}  # the argument that makes a lookup approximate
_MOST_ARGUMENTS = 254


def takes_lists(name: str) -> bool:
    """Whether a list of ranges means the same as those ranges given one by one."""
    return name.partition(".")[0] in (
        *("SUM", "AVERAGE", "AVERAGEA", "COUNT", "COUNTA", "MAX", "MAXA", "MIN", "MINA", "MEDIAN", "PRODUCT"),
        *("STDEV", "STDEVP", "VAR", "VARP", "SUMSQ", "SUBTOTAL"),
    )


def call(name: str, codes: list[Code], mapped: list[bool], writer: Writer) -> Code:
    """The call. `mapped` marks the arrays given where the function takes one value."""
    if name in ("ROW", "COLUMN", "ROWS", "COLUMNS") and codes and codes[0].references:
        return _position(name, codes[0].references[0], writer)
    if name == "AGGREGATE" and len(codes) == 4 and codes[0].text in ("14", "15") and codes[1].text == "6":
        ranked = "LARGE" if codes[0].text == "14" else "SMALL"
        return Code(f'{ranked}(IFERROR({codes[2].text},""),{codes[3].text})')
    codes = _respelled(name, codes, writer)
    arguments = ",".join(code.text for code in codes)
    if name in _ORDER_AT and (
        len(codes) <= _ORDER_AT[name] or codes[_ORDER_AT[name]].text.upper() not in ("", "0", "FALSE")
    ):
        # The engine is quick, and right where it finds anything. Ours gets the whole table for each call.
        if not any(mapped):
            return Code(f"IFNA({name}({arguments}),BXL.{name}({arguments}))")
        if len(codes) <= _ORDER_AT[name] or codes[_ORDER_AT[name]].text.upper() in ("1", "(-1)", "TRUE"):
            return Code(f"BXL.{name}({arguments})", Size.MANY)
    if any(mapped) and name not in _MAPPED_BY_ENGINE:
        if name in _NEED_CELLS:
            reason = Text(
                "it gives {name} an array in place of one value", "она передаёт в {name} массив вместо одного значения"
            )
            raise CannotEvaluate(reason.format(name=name))
        kinds = "".join(_kind(name, position, code, mapped[position]) for position, code in enumerate(codes))
        return Code(f'BXL.EACH("{name}","{kinds}",{arguments})', Size.MANY, is_text=name in _GIVE_TEXT)
    size = Size.MANY if any(mapped) else _size(name, codes)
    return Code(f"{name}({arguments})", size, is_text=name in _GIVE_TEXT, may_be_cells=name in _GIVE_CELLS)


def _kind(name: str, position: int, code: Code, mapped: bool) -> str:
    """For BXL.EACH: whether an argument is taken element by element, whole, or is omitted."""
    if not code.text:
        return "o"
    return "e" if mapped or roles.hands_on(name, position) else "w"


def _size(name: str, codes: list[Code]) -> Size:
    if roles.gives_array(name):
        return Size.MANY
    if name == "INDEX":
        return Size.MANY if any(code.text in ("", "0") for code in codes[1:]) else Size.LIKELY_ONE
    if name == "OFFSET":
        return Size.MANY if any(code.text != "1" for code in codes[3:]) or (codes and codes[0].size) else Size.ONE
    if name == "XLOOKUP":
        return Size.LIKELY_ONE
    handed = (code.size for i, code in enumerate(codes) if roles.hands_on(name, i) or name in ("ROW", "COLUMN"))
    return max(handed, default=Size.ONE)


def _position(name: str, reference: references.Reference, writer: Writer) -> Code:
    """Worked out here: the engine takes `ROWS(A$1:A5)` in A5 for a circular reference."""
    area = reference.area
    top, bottom = writer.rows(reference, clip=name == "ROW")
    height, width = f"({bottom}-{top}+1)", area.right - area.left + 1
    if name == "ROW":
        return Code(top) if top == bottom else Code(f"SEQUENCE({height},1,{top})", Size.MANY, may_be_cells=True)
    if name == "COLUMN":
        return (
            Code(str(area.left))
            if width == 1
            else Code(f"SEQUENCE(1,{width},{area.left})", Size.MANY, may_be_cells=True)
        )
    return Code(height if name == "ROWS" else str(width))


def _respelled(name: str, codes: list[Code], writer: Writer) -> list[Code]:
    if not codes:
        return codes
    first, *rest = codes
    if name in _TAKE_TEXT and not first.is_text:  # the engine would spell a number with 17 digits
        return [Code(f"BXL.JOIN({first.text})", first.size), *rest]
    if name in ("INDEX", "COUNTBLANK", "OFFSET") and first.references:  # these reach below the last used row
        return [replace(first, text=writer.spell(first.references[0], clip=False)), *rest]
    if name in _LEFT_OUT:
        texts: list[str] = []
        for position, code in enumerate(codes):
            texts.append(code.text or _LEFT_OUT[name].get(position, "").format(*texts))
        return [replace(code, text=text) for code, text in zip(codes, texts, strict=True)]
    if name in _WITH_CRITERIA:
        return [Code(f"BXL.CRITERION({code.text})", code.size) if code.is_text else code for code in codes]
    if name in ("SUBTOTAL", "AGGREGATE"):
        return _without_hidden_rows(name, codes, writer)
    return codes


def _without_hidden_rows(name: str, codes: list[Code], writer: Writer) -> list[Code]:
    """The engine sees no hidden rows, so SUBTOTAL gets the visible runs of its ranges."""
    found = [reference for code in codes[1:] for reference in code.references]
    if not any(reference.sheet.hidden_rows for reference in found):
        return codes
    writer.reach = 0
    visible = [part for reference in found for part in references.visible_parts(reference)]
    if [part.area for part in visible] == [reference.area for reference in found]:
        return codes
    option = codes[0 if name == "SUBTOTAL" else 1].text
    if name == "AGGREGATE" and option in ("0", "2", "4", "6"):
        return codes
    if name == "SUBTOTAL" and option.isdigit() and all(code.references for code in codes[1:]):
        if int(option) < 100 and not any(reference.sheet.filtered for reference in found):
            return codes
        if 0 < len(visible) <= _MOST_ARGUMENTS:
            return [codes[0], *(Code(writer.spell(part), Size.MANY) for part in visible)]
    raise CannotEvaluate(
        Text("its {name} depends on hidden rows", "её {name} зависит от скрытых строк").format(name=name)
    )
