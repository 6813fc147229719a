"""An independent model of dispatch for HiGHS, and seeded fleets. Nothing here imports boilerxl."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


@dataclass
class Unit:
    loads: list
    fuel: list
    status: str = "auto"
    low: float = 0.0
    high: float = 1e9
    bands: list = field(default_factory=list)
    price: float = 1.0

    def allows(self, load):
        inside = max(self.low, self.loads[0]) - 1e-7 <= load <= min(self.high, self.loads[-1]) + 1e-7
        return self.status != "off" and inside and not any(a + 1e-7 < load < b - 1e-7 for a, b in self.bands)

    def cost(self, load):
        return self.price * np.interp(load, self.loads, self.fuel)

    def segments(self):
        cuts = sorted(x for x in {*self.loads, self.low, self.high, *np.ravel(self.bands)} if self.allows(x))
        spans = [(a, b) for a, b in pairwise(cuts) if self.allows((a + b) / 2)]
        return spans + [(x, x) for x in cuts if not any(x in span for span in spans)]


def highs_solver(units):
    """A function from demand to least cost (None if infeasible): a binary and a position for each segment."""
    owner, start, end = map(np.array, zip(*[(i, *s) for i, u in enumerate(units) for s in u.segments()], strict=True))
    n = len(owner)
    first, last = (np.array([units[i].cost(x) for i, x in zip(owner, xs, strict=True)]) for xs in (start, end))
    one_each = np.hstack([owner == np.arange(len(units))[:, None], np.zeros((len(units), n))])
    fixed = [
        LinearConstraint(np.hstack([-np.eye(n), np.eye(n)]), -np.inf, 0),
        LinearConstraint(one_each, [unit.status == "on" for unit in units], 1),
    ]

    def solve(demand):
        result = milp(
            np.append(first, last - first),
            constraints=[*fixed, LinearConstraint(np.append(start, end - start), demand, demand)],
            integrality=np.repeat([1, 0], n),
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 1e-9},
        )
        return result.fun if result.status == 0 else None

    return solve


def random_fleet(seed, boilers, points, roughness=0.5, settings=False):
    """Curves whose increments jump about by `roughness`; with `settings`, also limits, bands and prices."""
    rng = np.random.default_rng(seed)
    units = []
    for _ in range(boilers):
        loads = rng.uniform(20, 120) + np.append(0, np.cumsum(rng.uniform(0.2, 1.8, points - 1))) * 120 / points
        slopes = 0.09 * (1 + roughness * rng.uniform(-1, 1, points - 1))
        fuel = loads[0] * rng.uniform(0.088, 0.1) + np.append(0, np.cumsum(slopes * np.diff(loads)))
        unit = Unit(np.round(loads, seed % 4 * 3 + 1).tolist(), fuel.tolist())
        if settings:
            a, b, c, d = np.linspace(unit.loads[0], unit.loads[-1], 20)[np.sort(rng.choice(18, 4, False)) + 1].round(2)
            unit.status = str(rng.choice(["auto", "auto", "auto", "on", "off"])) if units else "auto"
            unit.price = rng.uniform(0.9, 1.1)
            choices = [(0, 1e9, []), (a, d, []), (0, 1e9, [(a, b), (c, d)]), (b, b, []), (a, d, [(a, c)])]
            unit.low, unit.high, unit.bands = choices[rng.integers(len(choices))]
        units.append(unit)
    return units


def tables(units):
    """The `curves` and `units` ranges of a fleet."""
    curves = [["boiler", "load", "fuel"]]
    settings = [["boiler", "status", "min", "max", "avoid", "price"]]
    for number, u in enumerate(units, 1):
        curves += [[f"B{number}", load, fuel] for load, fuel in zip(u.loads, u.fuel, strict=True)]
        settings.append([f"B{number}", u.status, u.low, u.high, "; ".join(f"{a}-{b}" for a, b in u.bands), u.price])
    return curves, settings
