"""Whole workbooks over real plants' data. Run with -s to see the figures that docs/methods.md quotes."""

import csv
import json
import re

import numpy as np
from pytest import approx

import boilerxl
from boilerxl.functions import call
from tests.support.books import make_book, rows_at, values
from tests.support.public import six_boilers


def table(folder, name):
    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    with (folder / name).open(encoding="utf-8") as file:
        return [[cell(text) for text in row] for row in csv.reader(file)]


def down(found, column, rows):
    return [found.get(f"{column}{row}") for row in rows]


def test_reference_values(public_data):
    reference = json.loads((public_data.parent / "reference.json").read_text())
    for case in reference["cases"]:
        args = [list(reference["fuels"][a["fuel"]].items()) if isinstance(a, dict) else a for a in case["args"]]
        assert call(case["function"], *args) == approx(case["value"], rel=case["rel_tol"]), case


def test_q2_of_six_boilers_regime_maps(public_data, tmp_path):
    gas = [row for row in table(public_data, "regime_maps_6_boilers.csv") if row[1] == "gas"]
    rows = range(1, len(gas) + 1)
    cells = {
        f"{c}{r}": f'={name}("природный газ",E{r},D{r},30)'
        for c, name in (("I", "Q2_BULANIN"), ("J", "Q2_RD"))
        for r in rows
    }
    found = values(boilerxl.recalc(make_book(tmp_path / "maps.xlsx", rows_at(gas) | cells)).output)
    bulanin, rd = (np.array(down(found, column, rows)) - down(found, "G", rows) for column in "IJ")
    print(
        f"{len(gas)} rows; less the maps' q2: Bulanin {bulanin.min():.2f}…{bulanin.max():.2f}, RD "
        f"{rd.min():.2f}…{rd.max():.2f}"
    )
    assert abs(rd).max() < 0.25 and abs(bulanin).max() < 0.45


def test_dispatch_of_six_boilers(public_data, tmp_path):
    curves, units, least = six_boilers(public_data)
    cells = rows_at(curves) | rows_at(units, sheet="U") | {f"E{row}": demand for row, demand in enumerate(least, 1)}
    given = f"E1:E{len(least)},A:C,U!A:A"
    cells |= {f"F1:F{len(least)}": f"=DISPATCH_FUEL({given})", f"G1:L{len(least)}": f"=DISPATCH({given})"}
    found = values(boilerxl.recalc(make_book(tmp_path / "six.xlsx", cells)).output)
    for row, (demand, fuel) in enumerate(least.items(), 1):
        loads = [found[f"{column}{row}"] for column in "GHIJKL"]
        print(demand, found[f"F{row}"], loads)
        assert (found[f"F{row}"], sum(loads)) == approx((fuel, demand), abs=1e-6) if fuel else set(loads) == {"#NUM!"}


def test_a_year_with_a_stuck_gas_meter(public_data, tmp_path):
    log = [[row[i] for i in (3, 12, 15, 10)] for row in table(public_data, "ubc_boiler_B2_2021.csv")]
    last, series = len(log), "E:E,C:C,38000/3600,D:D"
    cells = {
        f"E2:E{last}": f"=STEAM_H(1,B2:B{last})-STEAM_H(1,A2:A{last})",
        "G3": f'=BXL_WHY("EFF_EFFECTIVE",{series})',
    }
    cells |= {"G1": f"=EFF_EFFECTIVE({series})", "G2": f"=EFF_METERED({series})"}
    cells |= {"G4": f'=BXL_WHY("EFF_METERED",{series})'}
    found = values(boilerxl.recalc(make_book(tmp_path / "year.xlsx", rows_at(log) | cells)).output)
    print(down(found, "G", (1, 2, 3, 4)))
    t_in, t_out, water, gas = np.array(log[1:]).T
    metered = 100 * (4.2 * (t_out - t_in) @ water) / (gas.sum() * 38000 / 3600)
    assert metered > 115 and found["G1"] == found["G2"] == "#NUM!"
    assert "meter looks stuck" in found["G3"] and "meter looks stuck" in found["G4"]
    assert float(re.search(r"η: ([\d.]+)", found["G4"])[1]) == approx(metered, rel=0.005)


def test_the_chain_from_o2_to_efficiency(public_data, tmp_path):
    days = table(public_data, "ntec5_daily_2014.csv")
    last = len(days)

    def at(formula):
        return "=" + formula.format(
            **{c: f"S!{c}2:{c}{last}" for c in "HILMNOQRSTUV"}, **{c.lower(): f"{c}2:{c}{last}" for c in "ABCD"}
        )

    cells = rows_at(days) | {
        f"R!A2:A{last}": at('ALPHA_O2("каменный уголь",({L}+{M})/2)+{Q}/100'),
        f"R!B2:B{last}": at('BXL_CONVERT({R},"ккал/кг","кДж/кг")'),
        f"R!C2:C{last}": at("Q4_ASH({T},{b},{V},{U})"),
        f"R!D2:D{last}": at('Q2_RD("каменный уголь",{a},({N}+{O})/2,({H}+{I})/2,{S},{b},{c},1,{T})'),
        f"R!E2:E{last}": at("EFF_REVERSE({d},0,{c},0.34)"),
    }
    found = values(boilerxl.recalc(make_book(tmp_path / "chp.xlsx", cells)).output, "R")
    eta = np.array(
        [
            e
            for e, day in zip(down(found, "E", range(2, last + 1)), days[1:], strict=True)
            if day[2] == 24 and not isinstance(e, str)
        ]
    )
    errors = [day for e, day in zip(down(found, "E", range(2, last + 1)), days[1:], strict=True) if isinstance(e, str)]
    marked = sum(any(isinstance(cell, str) for cell in day[7:22]) for day in errors)
    print(
        f"{last - 1} rows, {len(errors)} errors ({marked} with text); {len(eta)} full days: "
        f"{np.percentile(eta, [0, 50, 100])}"
    )
    assert len(eta) > 100 and 90 < np.median(eta) < 94


def test_a_heat_meter(public_data):
    rows = np.array([row[1:] for row in table(public_data, "heat_meter_hourly_2021.csv")[1:]])
    rise = call("STEAM_H", rows[:, 9], rows[:, 0]) - call("STEAM_H", rows[:, 10], rows[:, 1])
    ours, metered = rise[:, 0] * rows[:, 6] / 1000, rows[:, 12]
    print(
        f"{len(rows)} hours: {ours.sum():.3f} GJ against {metered.sum():.3f}; worst hour "
        f"{100 * abs(ours / metered - 1).max():.2f} %"
    )
    assert ours.sum() == approx(metered.sum(), rel=2e-3)
