"""Water injected into the furnace (Rostuntsova, Shevchenko and Lebedeva).

`ratio` is kg of water per unit of fuel, `h_water` its enthalpy in kJ/kg, and `k_t` the rise of the flue
temperature per unit of ratio. Losses are in percentage points of the fuel's heat.
"""

from collections.abc import Callable

import numpy as np

from boilerxl.core.arrays import Floats, Values
from boilerxl.core.combustion import Combustion
from boilerxl.core.constants import MOLAR_VOLUME
from boilerxl.core.data.thermo import WATER_MASS
from boilerxl.core.gases import VAPOUR

VAPOUR_AT_ZERO = 2501.0  # kJ/kg above water at 0 °C
_STEPS = 400  # between two measured points


def _published_water_heat(t: Values, h_water: Values) -> Values:
    return 1.24 * (2680 - h_water + 1.97 * (t - 100) + VAPOUR.enthalpy(t))


def published_loss(
    fuel: Combustion, ratio: Values, alpha: Values, t_flue: Values, h_water: Values, k_t: Values
) -> Values:
    """Eq. 13. It is about 30 % above `balance_loss`: see docs/methods.md."""
    t = t_flue + k_t * ratio
    warmer_gas = fuel.enthalpy(alpha, t) - fuel.enthalpy(alpha, t_flue)
    return 100 * (ratio * _published_water_heat(t, h_water) + warmer_gas) / fuel.lhv


def linear_loss(fuel: Combustion, ratio: Values, alpha: Values, t_flue: Values, h_water: Values, k_t: Values) -> Values:
    """Eqs. 16 and 17: the tangent to eq. 13 at no injection."""
    heat_capacity = fuel.enthalpy(alpha, t_flue + 0.5) - fuel.enthalpy(alpha, t_flue - 0.5)
    return 100 * ratio * (_published_water_heat(t_flue, h_water) + k_t * heat_capacity) / fuel.lhv


def balance_loss(
    fuel: Combustion, ratio: Values, alpha: Values, t_flue: Values, h_water: Values, k_t: Values
) -> Values:
    """The energy balance: the water leaves as vapour, and the rest of the gas leaves warmer."""
    t = t_flue + k_t * ratio
    water = VAPOUR_AT_ZERO + VAPOUR.enthalpy(t) * MOLAR_VOLUME / WATER_MASS - h_water
    return 100 * (ratio * water + fuel.enthalpy(alpha, t) - fuel.enthalpy(alpha, t_flue)) / fuel.lhv


def extra_fuel(fuel_flow: Values, efficiency: Values, loss: Values) -> Values:
    """Eq. 6: the fuel that makes up for the loss at the same output."""
    return fuel_flow * loss / (efficiency - loss)


def cheapest_ratio(ratios: Floats, nox: Floats, limit: float, cost: Callable[[Floats], Values]) -> float:
    """The ratio of least cost whose NOx is within `limit`; NaN if there is none.

    NOx is linear between the measured points, which are sorted by ratio. The cost is then so nearly linear
    between them that the optimum is almost always at a point or where NOx meets the limit. Both are tried
    exactly, and a fine grid covers the rest.
    """
    crossing = np.flatnonzero((nox[:-1] - limit) * (nox[1:] - limit) < 0)
    along = (limit - nox[crossing]) / np.diff(nox)[crossing]
    grid = np.linspace(ratios[:-1], ratios[1:], _STEPS + 1).ravel()
    grid = grid[np.interp(grid, ratios, nox) <= limit]
    candidates = np.sort(np.concatenate([grid, ratios[crossing] + along * np.diff(ratios)[crossing]]))
    return float(candidates[np.argmin(cost(candidates))]) if candidates.size else np.nan
