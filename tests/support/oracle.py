"""Combustion worked out with Cantera alone. Amounts are kmol per m³ of gas or per kg of fuel."""

from functools import cache

import cantera as ct

_NAMES = {"C4H10": "C4H10,n-butane", "C5H12": "C5H12,n-pentane", "C3H6": "C3H6,propylene"}


@cache
def _species():
    return {species.name: species for species in ct.Species.list_from_file("nasa_gas.yaml")}


def enthalpy(amounts, t):
    """kJ, formation included."""
    return sum(n * _species()[_NAMES.get(name, name)].thermo.h(t + 273.15) / 1000 for name, n in amounts.items())


class Burnt:
    def __init__(self, pairs):
        given = dict(pairs)
        atoms = dict.fromkeys("CHONS", 0.0)
        if "C" in given:
            water = given["W"] / 100 / 18.015
            atoms = {name: given[name] / 100 / ct.Element(name).weight for name in atoms}
            atoms["H"] += 2 * water
            atoms["O"] += water
        else:
            fuel = {name: share / 100 / 22.414 for name, share in given.items()}
            for name, n in fuel.items():
                for atom, count in _species()[_NAMES.get(name, name)].composition.items():
                    atoms[atom] += n * count
        self.oxygen = atoms["C"] + atoms["H"] / 4 + atoms["S"] - atoms["O"] / 2
        self.own = {"CO2": atoms["C"], "H2O": atoms["H"] / 2, "SO2": atoms["S"], "N2": atoms["N"] / 2}
        self.lhv = given.get("LHV") or enthalpy(fuel | {"O2": fuel.get("O2", 0) + self.oxygen}, 25) - enthalpy(
            self.own, 25
        )

    def air(self, alpha, humidity=10):
        dry = alpha * self.oxygen / 0.21
        return {"O2": 0.21 * dry, "N2": 0.79 * dry, "H2O": 0.00161 * humidity * dry}

    def gas(self, alpha, humidity=10):
        air = self.air(alpha, humidity)
        return {name: self.own.get(name, 0) + air.get(name, 0) for name in (*self.own, "O2")} | {
            "O2": air["O2"] - self.oxygen
        }

    def percent(self, amounts, t_from, t_to):
        """The heat of warming these gases, as % of the heating value."""
        return 100 * (enthalpy(amounts, t_to) - enthalpy(amounts, t_from)) / self.lhv

    def dry_o2(self, alpha):
        gas = self.gas(alpha)
        return 100 * gas["O2"] / (sum(gas.values()) - gas["H2O"])
