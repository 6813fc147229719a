"""The measured tables of docs/methods.md and docs/dispatch.md.

python -m tests.benchmarks.accuracy [FOLDER OF PUBLIC DATA]
"""

import sys
from pathlib import Path

import numpy as np

from boilerxl.core.fuels import LIBRARY
from boilerxl.functions import call
from tests.support.public import six_boilers

ALPHA, POINT = 1.3, (1.3, 140, 20)


def markdown(*rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))


def q2_table():
    """For each class at its typical composition: the exact loss, and each method less it."""
    rows = []
    for name, fuel in LIBRARY.items():
        if not fuel.typical:
            continue
        burn = fuel.combustion
        fired = (fuel.figures.get("W", 0), burn.lhv)
        o2 = 21 * (ALPHA - 1) * burn.air / burn.dry_volume(ALPHA)
        exact = call("Q2_EXACT", name, *POINT)
        others = [
            call("Q2_BULANIN", name, *POINT, *fired, 0, 0, 0),
            call("Q2_BULANIN", name, *POINT, *fired),
            call("Q2_NORMATIVE", name, *POINT),
            call("Q2_PEKKER", name, *POINT, *fired),
            call("Q2_RD", name, *POINT, *fired, 0, 1, fuel.figures.get("A", 0)),
            call("Q2_INVARIANTS", name, *POINT),
            call("Q2_SIEGERT", name, o2, *POINT[1:]),
        ]
        rows.append([name, f"{exact:.2f}", *(f"{q2 - exact:+z.2f}" if isinstance(q2, float) else "–" for q2 in others)])
    return markdown(
        ["Fuel", "Exact q2", "Bulanin, k = 0", "Bulanin, k = 1", "Normative", "Pekker", "RD", "Invariants", "Siegert"],
        *sorted(rows),
    )


def injection_table():
    rows = []
    for name in ("natural gas", "associated gas", "LPG", "mazut"):
        point = (name, 0.1, 1.2, 130, 84, 15)
        exact, *others = (
            call("INJECT_EXACT", *point),
            call("INJECT_ROSTUNTSOVA", *point),
            call("INJECT_ROSTUNTSOVA", *point, True),
        )
        rows.append([name, f"{exact:.3f}", *(f"{loss:.3f} ({100 * (loss / exact - 1):+.0f} %)" for loss in others)])
    return markdown(["Fuel", "Energy balance", "Eq. 13", "Eq. 17"], *rows)


def dispatch_table(folder):
    """Extra fuel over the optimum, at every 5 t/h that the boilers can give."""
    curves, (heading, heat), _ = six_boilers(folder)
    rows = []
    for case, status, lowest in (("Boilers may stop", "auto", 90), ("All six must run", "on", 660)):
        units, demands = [[*heading, "status"], [*heat, status]], range(lowest, 1201, 5)
        for method in ("incremental", "descent", "proportional"):
            least = call("DISPATCH_FUEL", list(demands), curves, units)[:, 0]
            extra = [call("DISPATCH_ADVICE", demand, curves, units, None, method)[-1, 2] for demand in demands] - least
            share = 100 * extra / least
            rows.append(
                [case, f"`{method}`", f"{share.mean():.3f}", f"{share.max():.3f}", f"{8760 * np.mean(extra):.0f}"]
            )
    return markdown(["Case", "Method", "Mean, %", "Worst, %", "t c.e. a year"], *rows)


if __name__ == "__main__":
    print(q2_table(), injection_table(), *(dispatch_table(Path(folder)) for folder in sys.argv[1:]), sep="\n\n")
