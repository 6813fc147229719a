import numpy as np
from pytest import approx

from boilerxl.functions import call, why
from tests.support.cells import FURNACE_GAS, refused, report

# Zhitarenko (2014), eqs. 7 and 8 for the ЦКТИ-75/39.
ALPHA, FLUE, LOADS = [1.418, -0.00174, 0.00004, 0.323], [194.24, -1.423, -38.19, 2.23], [30, 45, 60, 75]


def curve(alpha=ALPHA, flue=FLUE, share=0.65, name="7", loads=LOADS):
    return call(
        "BOILER_CURVE", FURNACE_GAS, loads, 75, alpha, flue, 2.8, share, "methane", None, None, None, None, name
    )


def test_the_papers_boiler():
    _, load, _, alpha, t_flue, q2, q5, eta, b, fuel = curve()[1:].T
    assert (alpha[2], t_flue[2]) == approx((1.418 - 0.1044 + 0.144 + 0.20995, 194.24 - 85.38 - 24.8235 + 86.97))
    assert eta.tolist() == approx([86.74, 87.24, 87.36, 87.27], abs=0.005)  # eqs. 1–8 with Cantera's heating values
    assert (q2 + q5 + eta).tolist() == approx([99.5] * 4)
    assert (b * eta).tolist() == approx([1e5 / 7] * 4)
    assert fuel.tolist() == approx((load * 2.8 / 29.3076 / eta * 100).tolist())


def test_alpha_by_in_leakage():
    assert curve([1.1, 0.05, 0.2], loads=[48, 75])[1:, 3].tolist() == approx([1.428125, 1.35])  # eq. 4


def test_curves_feed_dispatch_as_they_are():
    maps = np.vstack([curve(), [[None] * 10], curve(flue=[220, *FLUE[1:]], name="8")])
    assert call("DISPATCH", 60, maps).tolist() == [[60, 0]]  # the boiler with the cooler flue gas
    assert call("DISPATCH_FUEL", 60, maps) == approx(curve()[3, 9])
    assert call("DISPATCH_MIX", 60, curve(share=[0.5, 0.75]), 100)[0, :2].tolist() == approx([60, 0.75])


def test_a_fit_finds_the_coefficients_and_feeds_the_curve():
    load, share = (axis.ravel() for axis in np.meshgrid(LOADS, [0.5, 0.65, 0.75]))
    alpha = 1.418 - 0.00174 * load + 0.00004 * load**2 + 0.323 * share
    t_flue = 194.24 - 1.423 * load - 38.19 * share + 2.23 * load * share
    fit = call("BOILER_FIT", load, alpha, t_flue, share)
    assert fit[:8, 1].tolist() == approx(ALPHA + FLUE)
    assert curve(fit, fit)[1:, 7].tolist() == approx(curve()[1:, 7].tolist())
    assert "outside the range tested" in why("BOILER_CURVE", "gas", [20, 75], 75, fit, fit, 2.8, 0.6, "mazut")


def test_residuals_against_polyfit():
    alpha, t_flue = [1.4, 1.31, 1.27, 1.26], [140, 147, 151, 160]
    found = report("BOILER_FIT", LOADS, alpha, t_flue)
    assert [found[key] for key in ("alpha_c", "alpha_b", "alpha_a")] == approx(np.polyfit(LOADS, alpha, 2))
    assert [found[f"t_residual_{n}"] for n in range(1, 5)] == approx(
        t_flue - np.polyval(np.polyfit(LOADS, t_flue, 1), LOADS)
    )


def test_refusals():
    refused("#NUM!", "at least 3", "BOILER_FIT", [30, 30, 60], 1.3, 150)
    refused("#NUM!", "do not tell", "BOILER_FIT", LOADS, 1.3, 150, [0.3, 0.45, 0.6, 0.75])
    refused("#NUM!", "cannot be", "BOILER_CURVE", "gas", [30, 400], 400, ALPHA, FLUE)
    refused("#VALUE!", "go together", "BOILER_CURVE", "gas", LOADS, 75, ALPHA, FLUE, 2.8, 0.6)


def test_best_alpha():
    alpha = np.array([1.2, 1.05, 1.1, 1.16, 1.3])
    q2, q3 = 4 * alpha, 20 * (alpha - 1.23) ** 2  # the derivative of the sum is 0 at 1.13
    assert call("ALPHA_OPTIMUM", alpha, q2, q3) == approx(1.13)
    assert call("ALPHA_OPTIMUM", alpha, q2) == 1.05
    assert "edge" in why("ALPHA_OPTIMUM", alpha, q2)
