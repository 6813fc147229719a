"""The usual ways of sharing load, for comparison with the optimum.

None of them chooses which boilers run or knows of forbidden bands, so `share` settles both the way an
operator would, and leaves each method a plain interval of load for every boiler.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from boilerxl.core.arrays import Floats
from boilerxl.core.dispatch.boiler import Boiler

Method = Callable[[list[Boiler], Floats, Floats, float], Floats]

_SLACK = 1e-9


def share(
    method: Method, boilers: tuple[Boiler, ...], demand: float, running: list[int] | None = None
) -> Floats | None:
    """Loads by `method` for the `running` boilers; None if it finds none.

    By default every available boiler runs, unless the demand is too low for that: then the dearest at full load
    stop first. A boiler that lands in a forbidden band is kept to its nearer side, and the load is shared again.
    """
    running = _running(boilers, demand) if running is None else running
    units = [boilers[index] for index in running]
    low, high = np.array([u.spans[0][0] for u in units]), np.array([u.spans[-1][1] for u in units])

    def fits() -> bool:
        return bool(low.sum() * (1 - _SLACK) <= demand <= high.sum() * (1 + _SLACK))

    while fits():
        loads = method(units, low, high, demand) if units else low
        if not (banned := _first_in_band(units, loads)):
            everyone = np.zeros(len(boilers))
            everyone[running] = loads
            return everyone
        index, below, above = banned
        can_drop = high.sum() - high[index] + below >= demand
        can_rise = low.sum() - low[index] + above <= demand
        if can_drop and (not can_rise or loads[index] - below <= above - loads[index]):
            high[index] = below
        else:
            low[index] = above
    return None


def _running(boilers: tuple[Boiler, ...], demand: float) -> list[int]:
    spans = {index: (b.spans[0][0], b.spans[-1][1]) for index, b in enumerate(boilers) if b.spans}

    def specific_cost(index: int) -> float:
        top = spans[index][1]
        return boilers[index].price * float(boilers[index].running_fuel(top)) / top if top else np.inf

    for index in sorted(spans, key=lambda index: (specific_cost(index), index), reverse=True):
        lowest, highest = map(sum, zip(*spans.values(), strict=True))
        if lowest > demand and boilers[index].status == "auto" and highest - spans[index][1] >= demand:
            del spans[index]
    return list(spans)


def _first_in_band(units: list[Boiler], loads: Floats) -> tuple[int, float, float] | None:
    for index, (unit, load) in enumerate(zip(units, loads, strict=True)):
        for (_, below), (above, _) in pairwise(unit.spans):
            if below < load < above:
                return index, below, above
    return None


def proportional(units: list[Boiler], low: Floats, high: Floats, demand: float) -> Floats:
    """Every boiler at the same share of its capacity, as far as its limits allow."""
    capacity = np.array([unit.spans[-1][1] or 1.0 for unit in units])
    shares = np.unique([low / capacity, high / capacity])
    totals = np.clip(np.outer(shares, capacity), low, high).sum(axis=1)
    return np.clip(np.interp(demand, totals, shares) * capacity, low, high)


def equal_increments(units: list[Boiler], low: Floats, high: Floats, demand: float) -> Floats:
    """Eq. 10: from the lowest loads up, each next step goes to the boiler with the least increment.

    The method needs increments that rise with load, so each curve is first smoothed to its convex hull.
    """
    steps = sorted(
        (slope, index, end)
        for index, unit in enumerate(units)
        for slope, end in _hull_steps(unit, low[index], high[index])
    )
    loads = low.copy()
    for _, index, end in steps:
        if (short := demand - loads.sum()) > 0:
            loads[index] = min(max(end, loads[index]), loads[index] + short)
    return loads


def _hull_steps(unit: Boiler, low: float, high: float) -> list[tuple[float, float]]:
    """The slope and the end of each side of the curve's lower convex hull."""
    x = unit.knots(low, high)
    y = unit.price * unit.running_fuel(x)
    steps, at = [], 0
    while at + 1 < len(x):
        slopes = (y[at + 1 :] - y[at]) / (x[at + 1 :] - x[at])
        at += 1 + int(np.argmin(slopes))
        steps.append((float(slopes.min()), float(x[at])))
    return steps


def descent(units: list[Boiler], low: Floats, high: Floats, demand: float) -> Floats:
    """Gauss–Seidel descent on fuel plus a penalty on the squared imbalance, which grows round by round.

    A plain penalty stalls short of the optimum, so each round aims above the demand by the last round's shortfall.
    """
    loads = proportional(units, low, high, demand)
    knots = [unit.knots(a, b) for unit, a, b in zip(units, low, high, strict=True)]
    costs = [unit.price * unit.running_fuel(x) for unit, x in zip(units, knots, strict=True)]
    curves = [
        (i, x, y, np.diff(y) / np.diff(x)) for i, (x, y) in enumerate(zip(knots, costs, strict=True)) if len(x) > 1
    ]
    scale = sum(y[-1] for y in costs) / (high.sum() or 1) ** 2
    increment = 0.0
    for penalty in (scale or 1) * np.geomspace(0.3, 1e4, 50):
        target = demand + increment / (2 * penalty)
        for _ in range(20):
            before = loads.copy()
            for index, x, y, slopes in curves:
                wanted = target - (loads.sum() - loads[index])
                tried = np.clip(wanted - slopes / (2 * penalty), x[:-1], x[1:])  # the best on each segment
                loads[index] = tried[np.argmin(y[:-1] + slopes * (tried - x[:-1]) + penalty * (tried - wanted) ** 2)]
            if np.abs(loads - before).max() <= 1e-7 * demand:
                break
        increment = 2 * penalty * (target - loads.sum())
    # A finite penalty may leave the total a little off; boilers that are between their limits make it up first.
    for index in np.argsort((loads == low) | (loads == high), kind="stable"):
        loads[index] = np.clip(loads[index] + demand - loads.sum(), low[index], high[index])
    return loads
