"""Tabulated coefficients of the short q2 formulas, by class of fuel."""

from typing import NamedTuple

# K and C that Bulanin (2019) recommends in his Table 2.
BULANIN = {
    "anthracite": (3.50, 0.30),
    "lean coal": (3.47, 0.32),
    "hard coal": (3.39, 0.40),
    "brown coal": (3.38, 0.45),
    "shale": (3.37, 0.45),
    "peat": (3.37, 0.62),
    "wood": (3.37, 0.78),
    "mazut": (3.37, 0.44),
    "LPG": (3.39, 0.52),
    "refinery gas": (3.41, 0.55),
    "associated gas": (3.48, 0.59),
    "natural gas": (3.508, 0.617),
}


class Pekker(NamedTuple):
    """K, C and b of a dry fuel, and their slopes with the reduced moisture."""

    k: float
    c: float
    b: float
    k_slope: float = 0.0
    c_slope: float = 0.0
    b_slope: float = 0.0
    confirmed: bool = True  # b and the slopes were seen in plant software or in print


# The dry K and C are the "used in practice" half of Bulanin's Table 2; docs/methods.md sources the rest.
PEKKER = {
    "anthracite": Pekker(3.5, 0.32, 0.12, 0.02, 0.04, confirmed=False),
    "lean coal": Pekker(3.5, 0.32, 0.12, 0.02, 0.04, confirmed=False),
    "hard coal": Pekker(3.5, 0.4, 0.14, 0.02, 0.04),
    "brown coal": Pekker(3.46, 0.51, 0.16, 0.021, 0.042, 0.011, confirmed=False),
    "shale": Pekker(3.45, 0.65, 0.19, 0.021, 0.043, 0.012, confirmed=False),
    "peat": Pekker(3.42, 0.76, 0.25, 0.021, 0.044, 0.01, confirmed=False),
    "wood": Pekker(3.33, 0.8, 0.25, 0.02, 0.044, 0.01, confirmed=False),
    "mazut": Pekker(3.494, 0.437, 0.13, 0.02, 0.04),
    "associated gas": Pekker(3.52, 0.62, 0.18, confirmed=False),
    "natural gas": Pekker(3.53, 0.6, 0.18),
}

# A2 and B of the Siegert formula, as flue-gas analysers use them.
SIEGERT = {"natural gas": (0.66, 0.009), "light oil": (0.68, 0.007), "LPG": (0.63, 0.008)}
