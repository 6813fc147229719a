import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from boilerxl.functions import call, why
from tests.support.cells import refused, report


def test_by_definition():
    assert call("Q5_LOAD", 60, 75) == approx(75 / 60 * (0.818 - 0.001128 * 75 + 9.34e-7 * 75**2 + 1.34e-10 * 75**3))
    assert call("Q5_LOAD", 10, 20, 1.05) == approx(2.1)
    assert call("Q6_SLAG", 20, 22400, 0.5) == approx(0.25)
    assert call("EFF_REVERSE", 6, 0.5, 1, 0.7, 0.1) == approx(91.7)
    assert call("EFF_DIRECT", 9300, 1000, 36000, 300) == approx(90)
    assert call("FUEL_FLOW", 9000, 36000, 90) == approx(1000)
    assert [call("FUEL_SPECIFIC", 100, per) for per in (None, "ГДж", "МВт·ч")] == approx(
        [1000 / 7, 34.1208, 122.835], rel=1e-5
    )
    assert call("CHP_SAVING", 8141, 7000, 3000, 40, 80) == approx(
        1000 / 0.4 + 1000 / 0.8 - 3000
    )  # 8141 MWh = 7000 Gcal


@pytest.mark.parametrize(
    ("words", "name", "args"),
    [
        ("give q5_nom", "Q5_LOAD", (600, 670)),
        ("not a fraction", "FUEL_FLOW", (9000, 36000, 0.92)),
        ("valid range", "FUEL_SPECIFIC", (120,)),
        ("over 100", "EFF_REVERSE", (60, 50)),
        ("units agree", "EFF_DIRECT", (9000, 1000, 8600)),
        ("more energy", "CHP_SAVING", (100_000_000, 150_000, 46_000, 37, 90)),
        ("cannot grow", "PLANT_BALANCE", (46_000, 296_200, 291_800, 144_000, 1, 1, 1)),
        ("all the power", "PLANT_BALANCE", (100, 90, 88, 35, 20, 10, 5)),
    ],
)
def test_refusals(words, name, args):
    refused("#NUM!", words, name, *args)


def test_q5_of_a_small_boiler_is_doubted():
    assert "normative curve" in why("Q5_LOAD", 8, 10)


def test_plant_balance_by_hand():
    """Bulanin, Fig. 1, with a heat rate of exactly 2.5."""
    found = report("PLANT_BALANCE", 1100, 1010, 1000, 400, 12, 8, 4)
    assert [found[f"loss_{n}"] for n in range(1, 9)] == approx([90, 10, 18, 12, 6, 564, 12, 12])
    assert [found[f"eta_{part}"] for part in ("boiler", "transport", "turbine")] == approx(
        [980 / 11, 9500 / 98, 3760 / 95]
    )


@given(
    st.floats(0.7, 0.95), st.floats(0.9, 1), st.floats(0.2, 0.5), st.lists(st.floats(0, 0.1), min_size=3, max_size=3)
)
def test_the_plant_balance_closes(boiler, transport, turbine, own):
    generated = 1000 * boiler * transport * turbine
    found = report(
        "PLANT_BALANCE", 1000, 1000 * boiler, 1000 * boiler * transport, generated, *(generated * x for x in own)
    )
    assert sum(found[f"loss_{n}"] for n in range(1, 9)) + found["delivered"] == approx(1000)
    assert found["eta_boiler"] * found["eta_transport"] * found["eta_turbine"] / 1e4 == approx(found["eta_plant"])
