import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from boilerxl.core.fuels import LIBRARY
from boilerxl.functions import call, why
from tests.support.cells import BROWN_COAL, FURNACE_GAS, MAZUT, METHANE, SOUR_GAS, refused, report
from tests.support.oracle import Burnt

COMPOSITIONS = [METHANE, FURNACE_GAS, SOUR_GAS, BROWN_COAL, MAZUT]
fuels, alphas = st.sampled_from(sorted(LIBRARY)), st.floats(1, 2.5)
flues, airs, shares = st.floats(70, 400), st.floats(-30, 50), st.floats(0.01, 0.99)

# Bulanin (2019), Table 2: K and C recommended, then K and C used in practice.
TABLE_2 = {
    "антрацит": (3.50, 0.30, 3.5, 0.32),
    "тощий уголь": (3.47, 0.32, 3.5, 0.32),
    "каменный уголь": (3.39, 0.40, 3.5, 0.4),
    "бурый уголь": (3.38, 0.45, 3.46, 0.51),
    "сланцы": (3.37, 0.45, 3.45, 0.65),
    "торф": (3.37, 0.62, 3.42, 0.76),
    "дрова": (3.37, 0.78, 3.33, 0.8),
    "мазут": (3.37, 0.44, 3.494, 0.437),
    "сжиженный газ": (3.39, 0.52, None, None),
    "нефтезаводской газ": (3.41, 0.55, None, None),
    "попутный газ": (3.48, 0.59, 3.52, 0.62),
    "природный газ": (3.508, 0.617, 3.53, 0.60),
}


@pytest.mark.parametrize("fuel", TABLE_2)
def test_table_2(fuel):
    k, c, k_rd, c_rd = TABLE_2[fuel]
    assert call("Q2_BULANIN", fuel, 1.3, 120, 20, 0) == approx(k * 1.3 + c)  # eq. 10
    if k_rd:
        assert call("Q2_RD", fuel, 1.3, 150, 0, 0) == approx((k_rd * 1.3 + c_rd) * 1.5)  # eq. 12; A_t = 1 at 150 °C
    else:
        refused("#N/A", "Q2_NORMATIVE", "Q2_RD", fuel, 1.3, 120, 20)


def test_moist_coal_on_both_bases():
    water = 1e4 * 33 / (15660 + 23.6 * 33)  # eqs. 8 and 9, by hand
    sensible = (3.38 * 1.3 + 0.45 + 0.0192 * water) * 120
    point = ("brown coal", 1.3, 140, 20, 33, 15660, 0, 0.5)
    assert call("Q2_BULANIN", *point) == approx((sensible + 23.6 * water) * 0.995 / 100)
    assert call("Q2_BULANIN", *point, 0) == approx(sensible * 0.995 / 100 / (1 - 0.00236 * water))


def test_the_stored_case_of_novosibirsk_chp_5():
    assert call("Q2_RD", "hard coal", 1.417, 146, 35, 10.5, 22315.6, 0.73, 1, 17.6, 0.95) == approx(6.32, abs=0.01)
    assert call("Q4_ASH", 17.6, 22315.6, 2.8, 1.7, 0.95) == approx(0.73, abs=0.005)


@pytest.mark.parametrize("fuel", COMPOSITIONS)
@pytest.mark.parametrize(
    ("alpha", "t_flue", "t_air", "d"), [(1.3, 140, 20, 10), (1.05, 900, -25, 0), (2.2, 75, 45, 25)]
)
def test_against_cantera(fuel, alpha, t_flue, t_air, d):
    burnt = Burnt(fuel)
    gas, air = burnt.gas(alpha, d), burnt.air(alpha, d)
    exact = burnt.percent(gas, t_air, t_flue)
    normative = burnt.percent(gas, 0, t_flue) - burnt.percent(air, 0, t_air)
    assert call("Q2_EXACT", fuel, alpha, t_flue, t_air, 1, 2, d) == approx(exact * 0.97, rel=1e-4)
    assert call("Q2_NORMATIVE", fuel, alpha, t_flue, t_air, 2, d) == approx(normative * 0.98, rel=1e-4)
    latent = 100 * burnt.own["H2O"] * 18.015 * 2441.7 / burnt.lhv  # IAPWS-IF97 at 25 °C
    assert call("Q2_EXACT", fuel, alpha, t_flue, t_air, 0, 0, d, "высшая") == approx(
        (exact + latent) / (1 + latent / 100), rel=1e-4
    )


@pytest.mark.parametrize("fuel", COMPOSITIONS)
def test_invariants_agree_with_the_normative_method(fuel):
    burnt = Burnt(fuel)
    normative = burnt.percent(burnt.gas(1.3), 0, 140) - burnt.percent(burnt.air(1.3), 0, 20)
    assert call("Q2_INVARIANTS", fuel, 1.3, 140, 20) == approx(normative, rel=0.02)


@given(fuel=st.sampled_from(COMPOSITIONS), leak=st.floats(0, 0.6))
def test_air_heater_loss_is_the_loss_behind_any_leakage(fuel, leak):
    """By conservation of energy: the stack temperature is worked out for each leakage, and the loss stays."""
    from scipy.optimize import brentq

    burnt = Burnt(fuel)
    left = burnt.percent(burnt.gas(1.15), 30, 340) - burnt.percent(burnt.air(1.05), 30, 260)
    stack = brentq(lambda t: burnt.percent(burnt.gas(1.15 + leak), 30, t) - left, 30, 340)
    assert call("Q2_AIRHEATER", fuel, 1.15, 340, 30, 260, 1.05) == approx(
        call("Q2_EXACT", fuel, 1.15 + leak, stack, 30), rel=1e-4
    )


def test_siegert():
    assert call("Q2_SIEGERT", "natural gas", 4, 140, 20) == approx(120 * (0.66 / 17 + 0.009))
    assert call("Q2_SIEGERT", "light oil", 3, 180, 20) == approx(160 * (0.68 / 18 + 0.007))
    refused("#N/A", "Siegert", "Q2_SIEGERT", "mazut", 4, 140, 20)


def test_own_coefficients():
    own = [["К", 3.5], ["С", 0.4], ["b", 0.14]]  # typed in Cyrillic
    assert call("Q2_BULANIN", own, 1.2, 120, 20) == approx(4.6)
    assert call("Q2_PEKKER", own, 1.2, 150, 20, None, None, 0, 1.004) == approx(4.6 * (150 - 24 / 1.34) * 0.01004)
    refused("#VALUE!", "needs b", "Q2_RD", own[:2], 1.2, 150, 20)
    refused("#N/A", "composition", "Q2_EXACT", own, 1.2, 150, 20)


def test_eq_8_from_a_composition():
    assert report("FUEL_INFO", METHANE)["K"] == approx(135.75e4 / (802_560 / 2), rel=1e-3)
    for fuel in (METHANE, MAZUT, BROWN_COAL):
        bulanin = call("Q2_BULANIN", fuel, 1.3, 140, 20, None, None, 0, 0, 0)
        assert bulanin == approx(Burnt(fuel).percent(Burnt(fuel).gas(1.3), 20, 140), rel=0.06)
    refused("#NUM!", "rich in CO", "Q2_BULANIN", FURNACE_GAS, 1.3, 140, 20)


def test_a_named_coal_brings_its_own_analysis():
    assert call("Q2_RD", "Кузнецкий Д", 1.3, 140, 20) == approx(
        call("Q2_RD", "hard coal", 1.3, 140, 20, 12, 22860, 0, 1, 13.2)
    )
    drier = (22860 + 25 * 12) * 95 / 88 - 25 * 5  # the same dry matter at 5 % moisture
    assert call("Q2_BULANIN", "Kuznetsk D", 1.3, 140, 20, 5) == approx(
        call("Q2_BULANIN", "hard coal", 1.3, 140, 20, 5, drier)
    )


@pytest.mark.parametrize(
    ("code", "words", "args"),
    [
        ("#VALUE!", "needs its moisture", ("brown coal", 1.3, 140, 20)),
        ("#VALUE!", "needs the heating value", ("brown coal", 1.3, 140, 20, 33)),
        ("#NUM!", "MJ", ("brown coal", 1.3, 140, 20, 33, 15.66)),
        ("#NUM!", "O2", ("mazut", 4.2, 140, 20)),
        ("#NUM!", "complete combustion", ("mazut", 0.9, 140, 20)),
        ("#NUM!", "swapped", ("mazut", 1.3, 20, 140)),
        ("#NUM!", "kelvins", ("mazut", 1.3, 413, 293)),
        ("#NUM!", "over 100", ("mazut", 1.3, 140, 20, None, None, 60, 60)),
        ("#NUM!", "solid or liquid", ("natural gas", 1.3, 140, 20, 10, 35000)),
        ("#NUM!", "q2", ("natural gas", 3.4, 1150, 20)),
        ("#N/A", 'did you mean "мазут"', ("мазуд", 1.3, 140, 20)),
    ],
)
def test_refusals(code, words, args):
    refused(code, words, "Q2_BULANIN", *args)


def test_doubts_still_compute():
    for words, args in {"kcal": ("hard coal", 1.3, 140, 20, 10, 5330), "dew point": ("gas", 1.1, 45, 20)}.items():
        assert isinstance(call("Q2_BULANIN", *args), float)
        assert words in why("Q2_BULANIN", *args)
    assert "not confirmed" in why("Q2_RD", "peat", 1.3, 140, 20, 0)


@given(fuels, alphas, flues, airs)
def test_q2_is_zero_at_ambient_and_rises(fuel, alpha, t_flue, t_air):
    assert call("Q2_EXACT", fuel, alpha, t_air, t_air) == 0
    for name in ("Q2_EXACT", "Q2_NORMATIVE", "Q2_INVARIANTS"):
        grid = call(name, fuel, [[alpha], [alpha + 0.1]], [[t_flue, t_flue + 5]], t_air)
        assert (np.diff(grid, axis=0) > 0).all() and (np.diff(grid, axis=1) > 0).all()


@given(alphas, flues, st.floats(0, 55), st.floats(7000, 25000), st.floats(0, 1))
def test_fuel_flow_does_not_depend_on_k_h2o(alpha, t_flue, moisture, lhv, k):
    def flow(k_h2o):
        q2 = call("Q2_BULANIN", "brown coal", alpha, t_flue, 20, moisture, lhv, 0, 0, k_h2o)
        return call("FUEL_FLOW", 50_000, call("FUEL_HEAT", lhv, moisture, k_h2o), call("EFF_REVERSE", q2))

    assert flow(k) == approx(flow(0), rel=1e-9)


@given(fuels, fuels, shares, alphas, flues)
def test_a_mixture_loses_the_heat_weighted_loss_of_its_parts(a, b, share, alpha, t_flue):
    mixture = call("FUEL_MIX", a, b, share)
    for name in ("Q2_EXACT", "Q2_NORMATIVE", "Q2_INVARIANTS"):
        parts = call(name, [a, b], alpha, t_flue, 20)[:, 0]
        assert call(name, mixture, alpha, t_flue, 20) == approx(parts @ [share, 1 - share], rel=1e-9)


def test_coal_fired_with_gas_takes_the_moisture_for_the_coal():
    mixture = call("FUEL_MIX", "hard coal", "natural gas", 0.8)
    parts = call("Q2_RD", "hard coal", 1.3, 140, 20, 10, 22000), call("Q2_RD", "natural gas", 1.3, 140, 20)
    assert call("Q2_RD", mixture, 1.3, 140, 20, 10, 22000) == approx(0.8 * parts[0] + 0.2 * parts[1])
    refused("#NUM!", "exactly one", "Q2_RD", call("FUEL_MIX", "hard coal", "mazut", 0.8), 1.3, 140, 20, 10, 22000)
