import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from boilerxl.functions import CellError, call, why
from tests.support.cells import refused, report
from tests.support.papers import KRUCHINKINA, log_with

DH, WATER, GAS = [150, 140, 180, 120, 160], [52, 55, 40, 60, 46], [0.26, 0.26, 0.245, 0.24, 0.25]


@pytest.mark.parametrize("mode", KRUCHINKINA)
def test_kruchinkinas_table(mode):
    water, fuel, eta = KRUCHINKINA[mode]
    log = (*log_with(*water), *log_with(*fuel))
    stats = report("EFF_STATS", *log)
    assert round(call("EFF_EFFECTIVE", *log), 2) == round(stats["eta"], 2) == eta
    keys = ("mean_dh", "mean_water_flow", "sigma_dh", "sigma_water_flow", "sigma_water")
    assert [stats[key] for key in keys] == approx(water)
    if mode == 2:
        assert round(stats["rho_water"], 2) == 1.36
        assert 69.9 < stats["eta_metered"] < 75.6


@given(st.integers(0, 1000))
def test_against_numpy(seed):
    rng = np.random.default_rng(seed)
    dh, water, lhv, gas = rng.uniform([[100], [40], [33_000], [0.24]], [[180], [60], [34_000], [0.3]], (4, 30))
    hours = rng.integers(1, 5, 30)
    stats = report("EFF_STATS", dh, water, lhv, gas, hours)
    repeated = [np.repeat(series, hours) for series in (dh, water, lhv, gas)]
    assert stats["eta_metered"] == approx(100 * (dh * water) @ hours / ((lhv * gas) @ hours))
    assert stats["pearson_water"] == approx(np.corrcoef(*repeated[:2])[0, 1])
    assert stats["sigma_fuel_flow"] == approx(np.std(repeated[3]))
    assert stats["eta"] == approx(call("EFF_EFFECTIVE", *repeated))


def test_a_constant_series_has_no_rho():
    stats = report("EFF_STATS", DH, WATER, [33500.1] * 5, GAS)
    assert (stats["sigma_lhv"], stats["rho_fuel"], stats["pearson_fuel"]) == (0, "", "")
    assert call("EFF_EFFECTIVE", 150, 52, 33500, 0.26) == approx(100 * 150 * 52 / 33500 / 0.26)


@pytest.mark.parametrize(
    ("above", "below", "dropped"),
    [
        ([["Журнал котла", None, None], [None] * 3, ["Δh", "G", "B"], ["кДж/кг", "кг/с", "м³/с"]], [[None] * 3] * 9, 0),
        ([["Δh", "G", "B"], [4, 5, 7]], [], 0),
        ([], [[None, 50, 0.2], ["—", "-", "–"], [150, "", 0.2]], 3),
        ([], [[150, 253, 1.255]], 0),
        ([], [[750, 253, 1.255], [150, 50.6, 0.251]], 0),
        ([], [["Итого", 253, 1.255]], 0),
    ],
)
def test_logs_as_people_keep_them(above, below, dropped):
    typed = [[str(dh), water, str(gas).replace(".", ",")] for dh, water, gas in zip(DH, WATER, GAS, strict=True)]
    dh, water, gas = map(list, zip(*above, *typed, *below, strict=True))
    assert report("EFF_STATS", dh, water, "33 500", gas) == report("EFF_STATS", DH, WATER, 33500, GAS) | {
        "dropped": dropped
    }


def test_refusals():
    refused("#VALUE!", 'dh, row 3: "s 180"', "EFF_METERED", [150, 140, "s 180", 120, 160], WATER, 33500, GAS)
    refused("#VALUE!", "row 1", "EFF_METERED", ["x", *DH[1:]], WATER, 33500, GAS)
    refused("#VALUE!", "line up", "EFF_METERED", DH[1:], WATER, 33500, GAS)
    refused("#VALUE!", "no row", "EFF_METERED", ["dh", None], ["water", 1], 33500, 1)
    refused("#REF!", "row 2", "EFF_METERED", [1, CellError("#REF!")], 1, 1, 1)
    refused("#NUM!", "fuel_flow, row 5: the value is negative", "EFF_METERED", DH, WATER, 33500, [*GAS[:4], -9999])
    refused("#NUM!", "no fuel", "EFF_METERED", DH, WATER, 33500, 0)
    for lhv in (33.5, 33_500_000):
        refused("#NUM!", "units agree", "EFF_EFFECTIVE", DH, WATER, lhv, GAS)
        stats = report("EFF_STATS", DH, WATER, lhv, GAS)
        assert (stats["eta"], stats["eta_metered"], stats["mean_lhv"]) == (CellError("#NUM!"), CellError("#NUM!"), lhv)


def test_a_stuck_meter_is_reported():
    rng = np.random.default_rng(0)
    dh = np.append(rng.uniform(60, 180, 200), np.zeros(100))
    stuck, working = (dh > 0) * rng.normal(0.2, 0.001, 300), dh * 50 / 33500 / 0.9
    assert "fuel_flow: the meter looks stuck" in why("EFF_METERED", dh, 50, 33500, stuck)
    assert why("EFF_METERED", dh, 50, 33500, working) == "OK"
