"""Readers of the public data sets."""

import json


def six_boilers(folder):
    """The `curves` and `units` of six real gas-fired boilers, and their least fuel by demand according to HiGHS."""
    case = json.loads((folder / "dispatch_cases.json").read_text())["six_boilers"]
    points = [
        [n, *point] for n, b in enumerate(case["boilers"], 1) for point in zip(b["load"], b["efficiency"], strict=True)
    ]
    least = {float(demand): fuel for demand, fuel in case["least_fuel"].items()}
    return [["boiler", "load", "efficiency"], *points], [["heat"], [case["heat_GJ_per_t"]]], least
