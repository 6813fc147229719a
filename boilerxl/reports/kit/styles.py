"""The look of the templates, as named cell styles."""

from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

FONT = "Arial"
LINE_HEIGHT = 12.5  # points, of one line of text
SERIES_COLOURS = ("1F4E79", "C55A11", "548235", "7030A0", "BF9000", "2E9BD6", "7F7F7F", "C00000")
WRONG = PatternFill(bgColor="F8CBAD", fill_type="solid")


def named_styles() -> list[NamedStyle]:
    """A fresh set, since a style belongs to one workbook."""
    thin = Side("thin", color="999999")
    box = Border(thin, thin, thin, thin)

    def style(name: str, align: str, border: Border | None = None, fill: str = "", **font: object) -> NamedStyle:
        return NamedStyle(
            f"bxl {name}",
            font=Font(**{"name": FONT, "size": 9} | font),
            fill=PatternFill("solid", fgColor=fill) if fill else PatternFill(),
            border=border or Border(),
            alignment=Alignment(align, "center", wrap_text=True),
        )

    return [
        style("title", "left", size=13, bold=True),
        style("section", "left", size=10, bold=True, color=SERIES_COLOURS[0]),
        style("text", "left"),
        style("note", "left", italic=True, color="595959"),
        style("remark", "left", color="C00000"),
        style("heading", "center", box, "DDEBF7", bold=True),
        style("label", "left", box),
        style("unit", "center", box),
        style("input", "center", box, "FFF9DB", color="0000C0"),
        style("entry", "left", box, "FFF9DB", color="0000C0"),
        style("result", "center", box),
        style("key", "center", box, "E2EFDA", bold=True),
    ]
