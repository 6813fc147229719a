"""A test summary feeding a regime map, once for a steam boiler and once for a hot-water boiler."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from boilerxl.functions import glossary as g
from boilerxl.functions import units
from boilerxl.functions.arguments import NOT_NEGATIVE, POSITIVE, Limits
from boilerxl.reports.kit import charts
from boilerxl.reports.kit import terms as t
from boilerxl.reports.kit.book import Book, Formula
from boilerxl.reports.kit.page import Page
from boilerxl.reports.kit.quantities import Quantity, across, fields, led_by, why
from boilerxl.text import Text, join, same

TITLE = Text("Regime map", "Режимная карта")

TESTS = 5
MOST_MISMATCH = 2  # points between the direct and the reverse balance

_MEASURED, _COMPUTED = Text("measured", "измерено"), Text("computed", "расчёт")
_IF97 = same("IAPWS-IF97")
_DRAUGHT = Text("kgf/m²", "кгс/м²")
_NOT_ON_MAP = ("blowdown", "h_in", "h_out", "q4", "direct", "mismatch", "t_air")


@dataclass(frozen=True)
class _Boiler:
    """One kind of boiler with its example."""

    prefix: str
    name: Text
    model: Text
    nominal: Quantity
    q5_nominal: float
    load: str  # the key of the row that is the load
    water_side: Sequence[Quantity]
    fuel_flow: Sequence[float]
    t_flue: Sequence[float]


def _enthalpy(key: str, label: Text, call: str) -> Quantity:
    return Quantity(key, label, t.KCAL_KG, "0.0", formula=f'BXL_CONVERT({call},"kJ","kcal")', symbol="h", extra=_IF97)


def _pressure(key: str, label: Text, example: Sequence[float]) -> Quantity:
    return Quantity(key, label, t.KGF, "0.0", example, limits=t.PRESSURE_LIMITS, symbol="p")


def _temperature(key: str, label: Text, example: Sequence[float], highest: float = 350) -> Quantity:
    return Quantity(key, label, units.CELSIUS, "0", example, limits=Limits(0, highest), symbol="t")


def _water(pressure: str, temperature: str) -> str:
    """Enthalpy of water; no result above its boiling point, where it would be that of steam."""
    p = t.megapascals(f"{{{pressure}}}")
    return f"IF({{{temperature}}}*1<STEAM_TSAT({p}),STEAM_H({p},{{{temperature}}}),NA())"


_HEAT = Quantity("heat", Text("Heat output", "Теплопроизводительность"), t.GCAL_H, "0.00", symbol="Q", extra=_COMPUTED)
_NOMINAL = Quantity("nominal", Text("Nominal output", "Номинальная производительность"), form="0.0", limits=POSITIVE)
_DRUM = t.megapascals("{p_out}")
_STEAM = _Boiler(
    "steam",
    Text("steam", "паровой"),
    Text("DE-25-14, No. 1 (example)", "ДЕ-25-14, ст. № 1 (пример)"),
    _NOMINAL.but(unit=units.TONNES_PER_HOUR, example=25),
    1.25,
    "flow",
    [
        Quantity(
            "flow",
            Text("Steam output", "Паропроизводительность"),
            units.TONNES_PER_HOUR,
            "0.0",
            [10, 15, 20, 24.5],
            limits=POSITIVE,
            symbol="D",
        ),
        _pressure("p_out", Text("Steam pressure", "Давление пара"), [11.5, 12, 12.5, 13]),
        _temperature("t_out", Text("Steam temperature, if superheated", "Температура пара, если он перегрет"), [], 650),
        _temperature("t_in", Text("Feed-water temperature", "Температура питательной воды"), [102] * 4),
        Quantity(
            "blowdown",
            Text("Continuous blowdown", "Непрерывная продувка"),
            units.PERCENT,
            "0.0",
            [3] * 4,
            limits=Limits(0, 30),
        ),
        _enthalpy(
            "h_out",
            Text("Enthalpy of the steam", "Энтальпия пара"),
            f'IF({{t_out?}}="",STEAM_HSAT({_DRUM},1),IF({{t_out?}}*1<STEAM_TSAT({_DRUM})-2,NA(),'
            f"MAX(STEAM_H({_DRUM},{{t_out?}}),STEAM_HSAT({_DRUM},1))))",
        ),
        _enthalpy("h_in", Text("Enthalpy of the feed water", "Энтальпия питательной воды"), _water("p_out", "t_in")),
        _HEAT.but(
            formula=f'{{flow}}*({{h_out}}-{{h_in}}+{{blowdown?}}/100*(BXL_CONVERT(STEAM_HSAT({_DRUM},0),"kJ","kcal")-{{h_in}}))/1000'
        ),
    ],
    [772, 1143, 1525, 1880],
    [112, 121, 132, 142],
)
_HOT_WATER = _Boiler(
    "water",
    Text("hot water", "водогрейный"),
    Text("KV-GM-20, No. 2 (example)", "КВ-ГМ-20, ст. № 2 (пример)"),
    _NOMINAL.but(unit=t.GCAL_H, example=20),
    1.05,
    "heat",
    [
        Quantity(
            "flow",
            Text("Water flow", "Расход воды"),
            units.TONNES_PER_HOUR,
            "0",
            [247] * 4,
            limits=POSITIVE,
            symbol="G",
        ),
        _pressure("p_in", Text("Water pressure, in", "Давление воды на входе"), [12.5] * 4),
        _pressure("p_out", Text("Water pressure, out", "Давление воды на выходе"), [10.2] * 4),
        _temperature("t_in", Text("Water temperature, in", "Температура воды на входе"), [70] * 4),
        _temperature("t_out", Text("Water temperature, out", "Температура воды на выходе"), [102, 118, 134, 148]),
        _enthalpy("h_in", Text("Enthalpy, in", "Энтальпия на входе"), _water("p_in", "t_in")),
        _enthalpy("h_out", Text("Enthalpy, out", "Энтальпия на выходе"), _water("p_out", "t_out")),
        _HEAT.but(formula="{flow}*({h_out}-{h_in})/1000"),
    ],
    [1065, 1600, 2160, 2665],
    [108, 127, 148, 168],
)


def _flue_gas(
    suffix: str, place: Text, o2: Sequence[float], co2: Sequence[float], nox: Sequence[float]
) -> list[Quantity]:
    def label(name: str) -> Text:
        return join([name, place])

    co = Quantity(f"co{suffix}", label("CO"), units.PPM, "0", [25, 18, 15, 30], limits=g.ppm("CO").valid)
    return [
        Quantity(f"co2{suffix}", label("CO2"), units.PERCENT, "0.0", co2, limits=Limits(0, 30)),
        Quantity(f"o2{suffix}", label("O2"), units.PERCENT, "0.0", o2, limits=g.O2.valid),
        co,
        Quantity(f"nox{suffix}", label("NOx"), t.MG, "0", nox, limits=NOT_NEGATIVE),
        Quantity(
            f"alpha{suffix}",
            label("α"),
            form="0.00",
            formula=f"ALPHA_O2({{fuel}},{{o2{suffix}}},{{{co.key}?}})",
            symbol="α",
            extra=Text("from O2", "по O2"),
        ),
    ]


_Q2 = "Q2_NORMATIVE({fuel},{alpha},{t_flue},{t_air},{q4?})"
_DIRECT = f'EFF_DIRECT(BXL_CONVERT({{heat}},"Gcal/h","kW"),{{fuel_flow}},{t.kilojoules("{lhv}")})'


def _rows(boiler: _Boiler) -> list[Quantity]:
    last = Text("behind the economiser", "за экономайзером") if boiler is _STEAM else Text("at the fan", "у дымососа")
    return [
        *boiler.water_side,
        t.LHV.but(example=[8050] * 4),
        Quantity(
            "fuel_flow",
            Text("Fuel flow", "Расход топлива"),
            t.FUEL_H,
            "0",
            boiler.fuel_flow,
            limits=POSITIVE,
            symbol="B",
        ),
        Quantity(
            "burners", Text("Burners in use", "Число работающих горелок"), form="0", example=[1] * 4, limits=POSITIVE
        ),
        Quantity(
            "p_fuel",
            Text("Fuel pressure at the burners", "Давление топлива перед горелками"),
            _DRAUGHT,
            "0",
            [390, 870, 1540, 2350],
            limits=NOT_NEGATIVE,
        ),
        Quantity(
            "p_air",
            Text("Air pressure at the burners", "Давление воздуха перед горелками"),
            _DRAUGHT,
            "0",
            [55, 115, 195, 290],
            limits=NOT_NEGATIVE,
        ),
        Quantity(
            "draught",
            Text("Draught in the furnace", "Разрежение в топке"),
            _DRAUGHT,
            "0.0",
            [3] * 4,
            limits=Limits(-1000, 1000),
        ),
        *_flue_gas(
            "_boiler",
            Text("behind the boiler", "за котлом"),
            [4.4, 3.4, 2.7, 2.3],
            [9.4, 9.9, 10.3, 10.6],
            [105, 120, 138, 155],
        ),
        *_flue_gas("", last, [5.9, 4.9, 4.2, 3.8], [8.5, 9.1, 9.5, 9.7], [96, 110, 127, 143]),
        t.T_AIR.but(example=[22] * 4),
        t.T_FLUE.but(example=boiler.t_flue),
        t.Q2.but(formula=_Q2, extra=Text("normative", "норм. метод")),
        t.Q3.but(formula="Q3_GASES({fuel},{alpha},{co})", extra=Text("from CO", "по CO")),
        t.Q4,
        Quantity(
            "q5",
            Text("Loss to the surroundings", "Потеря в окружающую среду"),
            units.PERCENT,
            "0.00",
            formula=f"Q5_LOAD({{{boiler.load}}},{{nominal}},{{q5_nominal}})",
            symbol="q5",
            extra=Text("from load", "по нагрузке"),
        ),
        t.EFFICIENCY.but(formula="EFF_REVERSE({q2},{q3},{q4?},{q5})", main=True, extra=Text("reverse", "обратный")),
        t.EFFICIENCY.but(key="direct", formula=_DIRECT, extra=Text("direct", "прямой")),
        Quantity(
            "mismatch",
            Text("Direct less reverse balance", "Невязка прямого и обратного баланса"),
            t.POINTS,
            "+0.00;-0.00;0.00",
            formula="{direct}-{efficiency}",
            symbol="Δη",
            extra=_COMPUTED,
        ),
        Quantity(
            "specific",
            Text("Specific fuel use", "Удельный расход условного топлива"),
            Text("kg c.e./Gcal", "кг у.т./Гкал"),
            "0.0",
            formula="FUEL_SPECIFIC({efficiency})",
            main=True,
            symbol="b",
            extra=_COMPUTED,
        ),
    ]


def _own(boiler: _Boiler, formula: str) -> str:
    """A formula with its keys made those of this boiler."""
    return re.sub(r"\{(?=[a-z])", f"{{{boiler.prefix}_", formula)


def _owned(boiler: _Boiler, quantities: Sequence[Quantity]) -> list[Quantity]:
    return [q.but(key=f"{boiler.prefix}_{q.key}", formula=_own(boiler, q.formula)) for q in quantities]


def build(book: Book) -> None:
    """Lay the template out."""
    pages = {
        boiler.prefix: (
            Page(
                book,
                Text("Tests, {kind}", "Ведомость, {kind}").format(kind=boiler.name),
                [4, 38, 7, 13, 13, *[8.5] * TESTS, 20],
            ),
            Page(book, Text("Map, {kind}", "Карта, {kind}").format(kind=boiler.name), [42, 14, *[10] * TESTS]),
        )
        for boiler in (_STEAM, _HOT_WATER)
    }
    t.guide(
        book,
        [
            Text(
                "Use the pair of sheets for your kind of boiler. Enter each test in a column of the test sheet, by "
                "rising load, and clear the columns that you do not need. The map fills itself. Fuel flow and heating "
                "value must refer to the same m³.",
                "Возьмите пару листов для своего типа котла. Каждый опыт введите в столбец ведомости, по возрастанию "
                "нагрузки; лишние столбцы очистите. Карта заполняется сама. Расход топлива и теплота сгорания должны "
                "относиться к одним и тем же м³.",
            )
        ],
        [
            Text(
                "q2 is by the normative enthalpy method, for a typical composition of the fuel. q5 is the nominal value, "
                "from the boiler's data sheet, scaled by load. The map shows the reverse balance. If the direct balance "
                f"differs from it by over {MOST_MISMATCH} points, check the meters. The layout is the customary one.",
                "q2 считается по нормативному методу для типового состава топлива. q5 — паспортная величина, "
                "пересчитанная на нагрузку. В карту идёт КПД по обратному балансу. Если прямой баланс расходится с ним "
                f"больше чем на {MOST_MISMATCH} п.п., проверьте приборы. Форма карты — общепринятая.",
            )
        ],
    )
    hidden = charts.workings(book)
    for boiler in (_STEAM, _HOT_WATER):
        summary, regime_map = pages[boiler.prefix]
        rows = _owned(boiler, _rows(boiler))
        _summary(summary, boiler, rows)
        _map(regime_map, hidden, boiler, rows)


def _summary(page: Page, boiler: _Boiler, rows: list[Quantity]) -> None:
    subject = (
        t.example(Text("a boiler house on natural gas", "котельная на природном газе")) if boiler is _STEAM else None
    )
    page.title(
        Text("Summary of the tests: {kind} boiler", "Сводная ведомость испытаний: {kind} котёл").format(
            kind=boiler.name
        ),
        subject,
    )
    q5 = Quantity(
        "q5_nominal",
        Text("q5 at the nominal output", "q5 при номинальной нагрузке"),
        units.PERCENT,
        "0.00",
        boiler.q5_nominal,
        limits=Limits(0, 20),
    )
    head = [
        Quantity("model", Text("Type and number of the boiler", "Тип и номер котла"), example=boiler.model),
        t.fuel("natural gas"),
        boiler.nominal,
        q5,
    ]
    fields(page, _owned(boiler, head), value=3, unit=6)
    page.gap()
    tests = (Text("Test {n}", "Опыт {n}").format(n=n) for n in range(1, TESTS + 1))
    page.headings(Text("No.", "№"), t.QUANTITY, t.SYMBOL, t.UNIT, Text("How obtained", "Как получено"), *tests)
    for number, quantity in enumerate(rows, 1):
        for column, value in enumerate(
            (number, quantity.label, quantity.symbol, quantity.unit, quantity.extra or _MEASURED), 1
        ):
            page.put(column, value, "label" if column == 2 else "unit")
        across(page, quantity, 6, TESTS)
        page.row += 1
    page.gap()
    for index in range(TESTS):
        page.line(
            Formula(_own(boiler, _verdict(page.book, index)), index),
            "remark",
            2,
            f"{boiler.prefix}_problem_{index + 1}",
        )
    page.signatures(Text("Tests made by", "Испытания провёл"))


def _verdict(book: Book, index: int) -> str:
    """The first thing wrong with a test, in words."""
    say = book.quoted
    water = say(
        Text(
            "no heat output: check the flow, and that the temperatures fit the pressure",
            "нет теплопроизводительности: проверьте расход и соответствие температур давлению",
        )
    )
    gaps = say(
        Text(
            "O2, CO, a temperature or the nominal figures are missing or wrong",
            "нет или неверны O2, CO, температуры или номинальные данные",
        )
    )
    apart = say(
        Text(
            f"the two balances differ by over {MOST_MISMATCH} points",
            f"балансы расходятся больше чем на {MOST_MISMATCH} п.п.",
        )
    )
    alpha, q2, direct = (why(re.sub(r"\{(\w+)\}", r"{\1!}", call)) for call in ("ALPHA_O2({fuel},{o2})", _Q2, _DIRECT))
    cause = (
        f'IF({{heat?}}="",{water},IF({{alpha?}}="",{alpha},IF({{q2?}}="",{q2},IF({{efficiency?}}="",{gaps},'
        f'IF({{direct?}}="",{direct},IF(ABS({{mismatch?}})>{MOST_MISMATCH},{apart},{q2}))))))'
    )
    lead = say(Text("Test {n}: ", "Опыт {n}: ").format(n=index + 1))
    return f'IF({{flow?}}&{{o2?}}&{{t_flue?}}="","",{led_by(lead, cause)})'


def _map(page: Page, hidden: Page, boiler: _Boiler, rows: list[Quantity]) -> None:
    for line in (
        Text("APPROVED", "УТВЕРЖДАЮ"),
        t.CHIEF,
        same("_______________ / _______________ /"),
        Text("Date _______________", "«____» _______________ 20____ г."),
    ):
        page.put(4, line, "text", to=page.last_column)
        page.row += 1
    page.title(TITLE)
    about = (
        page.book.quoted(Text("Boiler ", "Котёл "))
        + "&{model}&"
        + page.book.quoted(Text("; fuel: ", "; топливо: "))
        + "&{fuel}"
    )
    page.line(Formula(_own(boiler, about)), "section")
    page.headings(t.QUANTITY, t.UNIT, *(Text("Load {n}", "Режим {n}").format(n=n) for n in range(1, TESTS + 1)))
    shown = [q for q in rows if q.key.removeprefix(f"{boiler.prefix}_") not in _NOT_ON_MAP]
    for quantity in sorted(shown, key=lambda q: q.key != f"{boiler.prefix}_{boiler.load}"):
        page.put(1, quantity.label)
        page.put(2, quantity.unit, "unit")
        across(page, quantity.but(key=f"map_{quantity.key}", formula=f"{{{quantity.key}}}"), 3, TESTS)
        page.row += 1
        if boiler is _STEAM and (quantity.main or quantity is rows[0]):
            page.headline(page.row - 1)
    load = next(q for q in rows if q.key == f"{boiler.prefix}_{boiler.load}")
    x, losses = join([load.label, load.unit], ", "), Text("Losses", "Потери")
    drawn = [
        (losses, [(f"{boiler.prefix}_{key}", same(key)) for key in ("q2", "q3", "q5")]),
        (
            t.EFFICIENCY.label,
            [
                (f"{boiler.prefix}_efficiency", Text("Reverse balance", "Обратный баланс")),
                (f"{boiler.prefix}_direct", Text("Direct balance", "Прямой баланс")),
            ],
        ),
    ]
    charts.place(
        page,
        [(name, charts.curves(hidden, load.key, lines, (x, join([name, "%"], ", ")))) for name, lines in drawn],
        14,
    )
    page.signatures(Text("Compiled by", "Карту составил"), Text("Head of the boiler house", "Начальник котельной"))
