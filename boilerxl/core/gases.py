"""Enthalpy of ideal flue gases in kJ, counted from 0 °C. Volumes are m³ at 0 °C and one atmosphere."""

import numpy as np

from boilerxl.core.arrays import Values, choose
from boilerxl.core.constants import MOLAR_VOLUME, ZERO_CELSIUS
from boilerxl.core.data.thermo import GAS_CONSTANT, POLYNOMIALS, SWITCH_TEMPERATURE

O2_IN_AIR = 0.21
VAPOUR_PER_HUMIDITY = 0.00161  # m³ of vapour in a m³ of dry air, for each g/kg
USUAL_HUMIDITY = 10.0  # g/kg

_POWERS = np.array([1, 2, 3, 4, 5, 1])


class Gas:
    """Fixed volumes of `co2`, `so2`, `n2`, `o2` and `h2o`, summed once into a single polynomial."""

    def __init__(self, **volumes: float) -> None:
        fits = sum(volume * np.array(POLYNOMIALS[name]) for name, volume in volumes.items())
        self._low, self._high = (fits * GAS_CONSTANT / MOLAR_VOLUME / _POWERS).tolist()
        at_zero = _horner(self._low, ZERO_CELSIUS)
        self._low[5] -= at_zero
        self._high[5] -= at_zero

    def enthalpy(self, t: Values) -> Values:
        """Heat to bring the gas from 0 °C to `t`."""
        kelvin = t + ZERO_CELSIUS
        hot = kelvin > SWITCH_TEMPERATURE
        low = _horner(self._low, kelvin)
        return low if hot is False or not np.any(hot) else choose(hot, _horner(self._high, kelvin), low)


def _horner(a: list[float], x: Values) -> Values:
    total = a[4] * x
    for coefficient in a[3::-1]:
        total += coefficient
        total *= x
    return total + a[5]


DRY_AIR = Gas(o2=O2_IN_AIR, n2=1 - O2_IN_AIR)
VAPOUR = Gas(h2o=1)


def air_enthalpy(t: Values, humidity: Values = USUAL_HUMIDITY) -> Values:
    """Enthalpy of one m³ of dry air with the vapour that it carries."""
    return DRY_AIR.enthalpy(t) + VAPOUR_PER_HUMIDITY * humidity * VAPOUR.enthalpy(t)
