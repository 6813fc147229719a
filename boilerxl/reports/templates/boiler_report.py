"""The monthly boiler section of the thermal-economy report, modelled on form 3-тех, section III."""

import re
from collections.abc import Sequence

from boilerxl.core.data.coefficients import PEKKER
from boilerxl.functions import glossary as g
from boilerxl.functions import units
from boilerxl.functions.arguments import NOT_NEGATIVE, POSITIVE, Limits
from boilerxl.reports.kit import charts
from boilerxl.reports.kit import terms as t
from boilerxl.reports.kit.book import Book, Formula
from boilerxl.reports.kit.page import Page
from boilerxl.reports.kit.quantities import Quantity, across, fields, led_by, remark, why
from boilerxl.text import Text

TITLE = Text("Boiler performance for the month", "Показатели котлоагрегатов за месяц")

BOILERS = 6
_COLUMNS = 2 * BOILERS  # norm, then actual
_FIRST = 5
_WIDTHS = [50, 6, 7, 11, *[7.5] * _COLUMNS, 8.5, 8.5, 19]
_NORM, _ACTUAL = Text("N", "Н"), Text("A", "Ф")
_STATION = Text("Plant", "Станция")
_KWH_T = Text("kWh/t", "кВт·ч/т")
_LEAK = Limits(0, 1)


def _q2(alpha: str, t_flue: str, t_air: str, mark: str = "") -> str:
    """q2 of the main fuel with gas and mazut, by heat share. `mark` picks the column of the shares and of q4."""
    point, q4 = f"{alpha},{t_flue},{t_air}", f"{{q4{mark}}}"
    main = f"Q2_RD({{fuel}},{point},{{fired_moisture!}},{{fired_lhv!}},{q4},{{k_q}},{{fired_ash!}},{{fly_share}})"
    others = "".join(
        f'+IF({{{key}?}}>0,{{{key}?}}/100*Q2_RD("{name}",{point},0,"",{q4},{{k_q}}),0)'
        for key, name in (("gas_share", "natural gas"), ("mazut_share", "mazut"))
    )
    return f"{{main_share}}*{main}{others}"


def _line(
    code: int | None,
    key: str,
    label: Text,
    symbol: str | Text,
    unit: Text,
    form: str,
    source: Sequence[float] | str,
    limits: Limits = NOT_NEGATIVE,
    by: str = "made",
) -> Quantity:
    """A row of the form. `by` is what weights it for the plant, or "sum"."""
    formula, example = (source, None) if isinstance(source, str) else ("", source)
    return Quantity(
        key, label, unit, form, example, formula, limits, symbol=symbol, main=key in ("gross", "net"), extra=(code, by)
    )


_Q4 = "Q4_ASH({fired_ash?},{fired_lhv!},{fly!},{slag!},{fly_share})"
_C, _P, _NONE = units.CELSIUS, units.PERCENT, units.NONE
# The first boiler's actual column is the stored case of Novosibirsk CHP-5's reporting program.
_FORM = (
    _line(
        41,
        "steam",
        Text("Mean steam load", "Средняя паровая нагрузка"),
        "D",
        units.TONNES_PER_HOUR,
        "0",
        [620, 620, 585, 585, 540, 540],
        by="hours",
    ),
    _line(
        42,
        "heat",
        Text("Mean heat load", "Средняя тепловая нагрузка"),
        "Q",
        t.GCAL_H,
        "0.0",
        [420, 420, 397, 397, 368, 368],
        by="hours",
    ),
    _line(
        43,
        "pressure",
        Text("Live-steam pressure", "Давление свежего пара"),
        "p",
        Text("kgf/cm²", "кгс/см²"),
        "0",
        [140, 138, 140, 139, 140, 137],
        t.PRESSURE_LIMITS,
    ),
    _line(
        44,
        "t_steam",
        Text("Live-steam temperature", "Температура свежего пара"),
        "t",
        _C,
        "0",
        [545, 543, 545, 544, 545, 541],
        Limits(0, 700),
    ),
    _line(
        45,
        "hours",
        Text("Hours running", "Число часов в работе"),
        "τ",
        t.HOURS,
        "0",
        [720, 720, 690, 690, 512, 512],
        Limits(0, 8784),
        "sum",
    ),
    _line(
        None,
        "reserve",
        Text("Hours in reserve", "Число часов в резерве"),
        "",
        t.HOURS,
        "0",
        [0, 0, 30, 30, 208, 208],
        Limits(0, 8784),
        "sum",
    ),
    _line(46, "t_air", t.T_AIR.label, t.T_AIR.symbol, _C, "0", [35, 35, 35, 32, 35, 34], g.T_AIR.valid),
    _line(
        None,
        "t_coil",
        Text("Air after the preheater coil", "Температура воздуха после калориферов"),
        "",
        _C,
        "0",
        [40, 38, 40, 37, 40, 39],
        g.T_AIR.valid,
    ),
    _line(
        47,
        "t_hot",
        Text("Air after the air heater", "Температура воздуха за воздухоподогревателем"),
        "",
        _C,
        "0",
        [330, 326, 325, 322, 318, 315],
        Limits(0, 600),
    ),
    _line(48, "t_flue", t.T_FLUE.label, t.T_FLUE.symbol, _C, "0", [141, 146, 139, 143, 136, 135], g.T_FLUE.valid),
    _line(
        49,
        "alpha",
        Text("Excess air behind the boiler", "Коэффициент избытка воздуха за котлом"),
        "α",
        _NONE,
        "0.000",
        [1.2, 1.213, 1.2, 1.24, 1.22, 1.25],
        g.ALPHA.valid,
    ),
    _line(
        50,
        "leak_fan",
        Text("In-leakage, boiler to fan", "Присосы на тракте котёл — дымосос"),
        "Δα",
        _NONE,
        "0.00",
        [0.28, 0.3, 0.29, 0.34, 0.3, 0.31],
        _LEAK,
    ),
    _line(
        51,
        "fly",
        Text("Combustibles in fly ash", "Содержание горючих в уносе"),
        "",
        _P,
        "0.0",
        [2.5, 2.8, 2.5, 3.3, 2.5, 2.2],
        Limits(0, 99),
    ),
    _line(
        52,
        "slag",
        Text("Combustibles in slag", "Содержание горючих в шлаке"),
        "",
        _P,
        "0.0",
        [2, 1.7, 2, 2.4, 2, 1.5],
        Limits(0, 99),
    ),
    _line(
        53,
        "fineness",
        Text("Pulverised-fuel fineness", "Тонкость помола пыли"),
        "R90",
        _P,
        "0",
        [25, 26, 25, 28, 25, 24],
        t.PERCENTAGE,
    ),
    _line(54, "starts", Text("Starts", "Число растопок"), "", _NONE, "0", [0, 0, 1, 1, 1, 2], by="sum"),
    _line(
        None,
        "unplanned",
        Text("of which unplanned", "в том числе неплановых"),
        "",
        _NONE,
        "0",
        [0, 0, 0, 0, 0, 1],
        by="sum",
    ),
    _line(
        55,
        "burnt",
        Text("Standard fuel, total", "Расход условного топлива, всего"),
        "B",
        units.TCE,
        "#,##0",
        "{made}*FUEL_SPECIFIC({gross})/1000",
        by="sum",
    ),
    _line(
        56,
        "burnt_gas",
        Text("of which gas", "в том числе газа"),
        "",
        units.TCE,
        "#,##0",
        "{burnt}*{gas_share?}/100",
        by="sum",
    ),
    _line(
        None,
        "burnt_mazut",
        Text("of which mazut", "в том числе мазута"),
        "",
        units.TCE,
        "#,##0",
        "{burnt}*{mazut_share?}/100",
        by="sum",
    ),
    _line(57, "q2", t.Q2.label, "q2", _P, "0.00", _q2("{alpha_flue}", "{t_flue}", "{t_air}"), by="burnt"),
    _line(
        58,
        "q4",
        t.Q4.label,
        "q4",
        _P,
        "0.00",
        f'IF({{fired_ash?}}&{{fly?}}="",0,IF({{gas}},0,{_Q4}))*{{main_share}}',
        by="burnt",
    ),
    _line(59, "q3", t.Q3.label, "q3", _P, "0.00", [0] * 6, t.PERCENTAGE, "burnt"),
    _line(
        60,
        "other",
        Text("Other losses", "Прочие потери"),
        "q5+q6",
        _P,
        "0.00",
        [0.34, 0.34, 0.36, 0.36, 0.39, 0.39],
        t.PERCENTAGE,
        "burnt",
    ),
    _line(
        61, "gross", t.EFFICIENCY.label, Text("η", "ηбр"), _P, "0.00", "EFF_REVERSE({q2},{q3},{q4},{other})", by="burnt"
    ),
    _line(
        62,
        "own_power",
        Text("Own electricity of the unit, total", "Электроэнергия на собственные нужды блока, всего"),
        "",
        _P,
        "0.00",
        [7.2, 7.33, 7.3, 7.52, 7.5, 7.46],
        Limits(0, 50),
    ),
    _line(
        63, "milling", Text("for milling", "на пылеприготовление"), "", _KWH_T, "0.0", [22, 22.6, 22, 23.4, 22.5, 22.1]
    ),
    _line(
        64, "pumps", Text("for feed pumps", "на питательные насосы"), "", _KWH_T, "0.0", [7.4, 7.5, 7.5, 7.6, 7.7, 7.7]
    ),
    _line(
        65,
        "draught",
        Text("for draught", "на тягу и дутьё"),
        "",
        Text("kWh/Gcal", "кВт·ч/Гкал"),
        "0.0",
        [8.1, 8.4, 8.2, 8.9, 8.5, 8.6],
    ),
    _line(
        66,
        "turbo",
        Text("Turbine-driven feed pumps, as electricity", "Питательные турбонасосы в пересчёте на электроэнергию"),
        "",
        _P,
        "0.00",
        [0] * 6,
        t.PERCENTAGE,
    ),
    _line(
        67,
        "own_heat",
        Text("Own heat", "Теплота на собственные нужды"),
        "",
        _P,
        "0.00",
        [2, 2.04, 2, 2.15, 2.1, 2.08],
        Limits(0, 50),
    ),
    _line(
        68,
        "net",
        Text("Net efficiency", "КПД нетто"),
        Text("η net", "ηн"),
        _P,
        "0.00",
        "{gross}*(100-{own_heat})/100*(100-{own_power})/(100-{own_turbine})",
        by="burnt",
    ),
)
_FURTHER = (
    _line(
        None,
        "leak",
        Text("In-leakage up to the last heating surface", "Присосы до последней поверхности нагрева"),
        "Δα",
        _NONE,
        "0.000",
        [0.19, 0.204, 0.2, 0.238, 0.21, 0.219],
        _LEAK,
    ),
    _line(
        None,
        "gas_share",
        Text("Gas burnt with the main fuel, by heat", "Доля газа при совместном сжигании, по теплу"),
        "",
        _P,
        "0.0",
        [0, 0, 0, 0, 5, 5],
        t.PERCENTAGE,
    ),
    _line(
        None,
        "mazut_share",
        Text("Mazut burnt with the main fuel, by heat", "Доля мазута при совместном сжигании, по теплу"),
        "",
        _P,
        "0.0",
        [0, 0, 0.5, 0.5, 0, 0],
        t.PERCENTAGE,
    ),
    _line(
        None,
        "own_turbine",
        Text("Own electricity of the turbine", "Электроэнергия на собственные нужды турбины"),
        "",
        _P,
        "0.00",
        [1.3, 1.34, 1.3, 1.36, 1.35, 1.38],
        Limits(0, 50),
    ),
    _line(
        None,
        "main_share",
        Text("Share of the main fuel", "Доля основного топлива"),
        "",
        units.SHARE,
        "0.000",
        'IF(OR({heat}<0,{gas_share?}+{mazut_share?}>100),"",1-({gas_share?}+{mazut_share?})/100)',
    ),
    _line(None, "alpha_flue", t.ALPHA.label, "α", _NONE, "0.000", 'IF(OR({alpha}<1,{leak}<0),"",{alpha}+{leak})'),
    _line(
        None,
        "made",
        Text("Heat produced", "Выработка теплоты"),
        "",
        t.GCAL,
        "0",
        'IF(MIN({heat},{hours})<0,"",{heat}*{hours})',
    ),
)
_FUEL = (
    t.fuel("hard coal", list(PEKKER)).but(label=Text("Main fuel", "Основное топливо")),
    t.LHV.but(example=5330),
    t.MOISTURE.but(example=10.5),
    t.ASH.but(example=17.6),
    Quantity(
        "fly_share",
        Text("Share of the ash in the fly ash", "Доля золы в уносе"),
        units.SHARE,
        "0.00",
        0.95,
        limits=g.FLY_SHARE.valid,
    ),
    Quantity(
        "k_q",
        Text("K_Q, for heat brought in with air and fuel", "K_Q, учёт теплоты воздуха и топлива"),
        form="0.000",
        example=1,
        limits=Limits(0.5, 1.5),
    ),
    Quantity(
        "price",
        Text("Price of standard fuel", "Цена условного топлива"),
        Text("RUB/t c.e.", "руб./т у.т."),
        "#,##0",
        3200,
        limits=POSITIVE,
    ),
)


def build(book: Book) -> None:
    """Lay the template out."""
    form = Page(book, Text("Form", "Форма"), _WIDTHS, landscape=True)
    further = Page(book, Text("Fuel and checks", "Топливо и проверки"), _WIDTHS, landscape=True)
    deviations = Page(book, Text("Deviations", "Отклонения"), [46, 11, *[11] * (BOILERS + 1)], landscape=True)
    t.guide(
        book,
        [
            Text(
                "For each boiler fill in the norm (N) and the actual (A) on the first two sheets, and clear the columns "
                "of boilers that you do not have. The second sheet says why a column has no result. The plant's "
                "figures stay blank until every boiler with a heat load has its efficiency.",
                "Для каждого котла заполните норму (Н) и факт (Ф) на первых двух листах; столбцы лишних котлов "
                "очистите. На втором листе написано, почему в столбце нет результата. Показатели станции пусты, пока "
                "КПД не получен для всех котлов с тепловой нагрузкой.",
            )
        ],
        [
            Text(
                "The sheet is modelled on form 3-тех, section III, as one plant fills it in; it has not been checked "
                "against the text of RD 34.08.552-95. q2 is by the RD formula, at α behind the boiler plus the "
                "in-leakage up to the last heating surface. For the plant, loads are weighted by hours, losses and "
                "efficiencies by fuel, and the rest by heat produced.",
                "Лист составлен по образцу формы 3-тех, раздел III, одной из станций; с текстом РД 34.08.552-95 он не "
                "сверялся. q2 считается по формуле РД при α за котлом с присосами до последней поверхности нагрева. По "
                "станции нагрузки взвешены по часам работы, потери и КПД — по топливу, остальное — по выработке теплоты.",
            ),
            Text(
                "Net efficiency = gross × (100 − own heat)/100 × (100 − own electricity of the unit)/(100 − that of the "
                "turbine). Extra fuel = actual fuel × rise in the loss / norm efficiency. The rise in q2 is split by "
                "replacing norms with actuals in turn: flue temperature, excess air, then the rest.",
                "КПД нетто = КПД брутто × (100 − теплота на СН)/100 × (100 − электроэнергия на СН блока)/(100 − то же "
                "турбины). Перерасход = фактический расход топлива × рост потери / нормативный КПД. Рост q2 разложен "
                "поочерёдной заменой нормы фактом: температура газов, избыток воздуха, затем остальное.",
            ),
        ],
    )
    hidden = charts.workings(book)
    _form(form)
    _further(further, hidden)
    _deviations(deviations, hidden)


def _headings(page: Page, own_names: bool) -> None:
    for column, text in enumerate((t.QUANTITY, Text("Line", "Код"), t.SYMBOL, t.UNIT), 1):
        page.put(column, text, "heading")
        page.sheet.merge_cells(start_row=page.row, end_row=page.row + 1, start_column=column, end_column=column)
    for boiler in range(BOILERS + own_names):
        name = Text("Boiler {n}", "Котёл {n}").format(n=boiler + 1) if boiler < 3 else None
        content, style = (
            (_STATION, "heading")
            if boiler == BOILERS
            else (name, "input")
            if own_names
            else (Formula("{names}", 2 * boiler), "heading")
        )
        page.put(_FIRST + 2 * boiler, content, style, to=_FIRST + 2 * boiler + 1)
    if own_names:
        page.name("names", _FIRST, _FIRST + _COLUMNS - 1, 1)
        page.name("kinds", _FIRST, _FIRST + _COLUMNS - 1, 1, page.row + 1)
    page.row += 1
    page.headings(*[_NORM, _ACTUAL] * (BOILERS + own_names), start=_FIRST)


def _row(page: Page, quantity: Quantity) -> None:
    for column, value in enumerate((quantity.label, quantity.extra[0], quantity.symbol, quantity.unit), 1):
        page.put(column, value, "unit" if column > 1 else "label")
    across(page, quantity, _FIRST, _COLUMNS)


def _for_plant(quantity: Quantity) -> str:
    own, values, by = "--({kinds*}={kinds})", f"{{{quantity.key}*}}", quantity.extra[1]
    total = f"SUMPRODUCT({own},{values})"
    if by != "sum":
        total = f"SUMPRODUCT({own},{values},{{{by}*}})/SUMPRODUCT({own},--ISNUMBER({values}),{{{by}*}})"
    # Blank rather than partial: SUMPRODUCT would pass over a running boiler whose figure is missing or is text.
    gaps = f"SUMPRODUCT({own},--ISNUMBER({{burnt*}}),--ISTEXT({values}))"
    return f'IF({gaps}+{{unfinished}}>0,"",{total})'


def _form(page: Page) -> None:
    page.title(TITLE, t.example(Text("three coal-fired boilers", "три пылеугольных котла")))
    _headings(page, own_names=True)
    page.sheet.freeze_panes = page.sheet.cell(page.row, _FIRST)
    for quantity in _FORM:
        _row(page, quantity)
        for index, kind in enumerate(("norm", "actual")):
            formula = Formula(_for_plant(quantity), index)
            page.put(
                _FIRST + _COLUMNS + index,
                formula,
                "key" if quantity.main else "result",
                quantity.form,
                key=f"plant_{quantity.key}_{kind}",
            )
        page.row += 1
        if quantity.main:
            page.headline(page.row - 1, page.last_column - 1)
    unfinished = Text(
        "Some columns have no result: see the next sheet.", "В некоторых столбцах нет результата: см. следующий лист."
    )
    page.line(Formula(f'IF(SUM({{unfinished*}})>0,{page.book.quoted(unfinished)},"")'), "remark")
    page.signatures(t.ENGINEER, t.CHIEF)


def _further(page: Page, hidden: Page) -> None:
    page.title(Text("Fuel and further inputs", "Топливо и дополнительные данные"))
    fields(page, _FUEL, value=2, unit=4)
    remark(
        page, "Q2_RD({fuel},1.3,140,30,{fired_moisture!},{fired_lhv!},0,{k_q},{fired_ash!},{fly_share})", "problem", 1
    )
    _headings(page, own_names=False)
    for quantity in _FURTHER:
        _row(page, quantity)
        page.row += 1
    page.section(Text("Why a column has no result", "Почему в столбце нет результата"))
    say = page.book.quoted
    gaps = say(
        Text(
            "an input is missing or wrong: loads, hours, α, in-leakage, shares or losses",
            "нет или неверны данные: нагрузка, часы, α, присосы, доли топлив или потери",
        )
    )
    q2 = "Q2_RD({fuel!},{alpha_flue!},{t_flue!},{t_air!},{fired_moisture!},{fired_lhv!})"
    q4 = re.sub(r"\{(\w+)\??\}", r"{\1!}", _Q4)
    cause = (
        f'IF(OR({{main_share?}}="",{{alpha_flue?}}=""),{gaps},IF({{q4?}}="",{why(q4)},IF({{q2?}}="",{why(q2)},{gaps})))'
    )
    for index in range(_COLUMNS):
        lead = f'INDEX({{names*}},{index - index % 2 + 1})&", "&{{kinds?}}&": "'
        used = '{steam?}&{heat?}&{hours?}<>"",{hours?}&""<>"0"'
        page.line(
            Formula(f'IF(AND({used},{{burnt?}}=""),{led_by(lead, cause)},"")', index),
            "remark",
            key=f"problem_{index + 1}",
        )

    fields(hidden, t.AS_FIRED)
    count = 'SUMPRODUCT(({kinds*}={kinds})*({steam*}&{heat*}&{hours*}<>"")*({hours*}&""<>"0")*ISTEXT({burnt*}))'
    hidden.column(1, 2, Formula(count), "result", key="unfinished")
    hidden.row += 2


def _deviations(page: Page, hidden: Page) -> None:
    page.title(Text("Fuel cost of the deviations from norm", "Перерасход топлива из-за отклонений от нормы"))
    warmer = _q2("{alpha_flue<}", "{t_flue}", "{t_air<}", "<")
    leaner = _q2("{alpha_flue}", "{t_flue}", "{t_air<}", "<")
    for key, formula in (("q2_warmer", warmer), ("q2_leaner", leaner)):
        for boiler in range(BOILERS):
            hidden.put(2 + 2 * boiler, Formula(formula, 2 * boiler + 1), "result")
        hidden.name(key, 1, _COLUMNS, 1)
        hidden.row += 1
    causes = {
        t.T_FLUE.label: "{q2_warmer}-{q2<}",
        Text("Excess air and in-leakage", "Избыток воздуха и присосы"): "{q2_leaner}-{q2_warmer}",
        Text("Cold air and the rest of q2", "Холодный воздух и прочее в q2"): "{q2}-{q2_leaner}",
        Text("Unburnt carbon", "Механический недожог"): "{q4}-{q4<}",
        Text("Unburnt gases", "Химический недожог"): "{q3}-{q3<}",
        Text("Other losses", "Прочие потери"): "{other}-{other<}",
    }
    page.headings(
        Text("Extra fuel (+) or saving (−)", "Перерасход (+) или экономия (−)"),
        t.UNIT,
        *(Formula("{names}", 2 * b) for b in range(BOILERS)),
        _STATION,
    )
    top, signed = page.row, "+#,##0.0;-#,##0.0;0.0"
    extra = "{burnt}*({gross<}-{gross})/{gross<}"
    lines = [(label, units.TCE, f"{{burnt}}*({rise})/{{gross<}}") for label, rise in causes.items()]
    lines += [
        (t.TOTAL, units.TCE, extra),
        (Text("Its cost", "Стоимость"), Text("1000 RUB", "тыс. руб."), f"{extra}*{{price}}/1000"),
    ]
    for number, (label, unit, formula) in enumerate(lines, 1):
        style = "key" if number > len(causes) else "result"
        page.put(1, label)
        page.put(2, unit, "unit")
        for boiler in range(BOILERS):
            page.put(3 + boiler, Formula(formula, 2 * boiler + 1), style, signed)
        page.name(f"extra_{number}", 3, 2 + BOILERS, 1)
        whole = f"COUNT({{extra_{number}*}})=SUMPRODUCT(({{kinds*}}=INDEX({{kinds*}},2))*ISNUMBER({{burnt*}}))"
        page.put(
            3 + BOILERS,
            Formula(f'IF(AND({whole},{{plant_burnt_actual}}>0),SUM({{extra_{number}*}}),"")'),
            style,
            signed,
            key=f"plant_extra_{number}",
        )
        page.row += 1
    page.name("causes", 1, 1, len(causes), top)
    page.name("plant_extras", 3 + BOILERS, 3 + BOILERS, len(causes), top)
    axes = Text("Cause", "Причина"), Text("Extra fuel, t c.e.", "Перерасход топлива, т у.т.")
    chart = charts.bars(page.book, "causes", [("plant_extras", _STATION)], axes, "0.0", flat=True)
    charts.place(page, [(Text("Extra fuel of the plant by cause", "Перерасход топлива по станции"), chart)], 17)
    page.signatures(t.ENGINEER)
