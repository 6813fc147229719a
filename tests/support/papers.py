"""Figures from the papers, and inputs made to match them."""

import numpy as np

# Kruchinkina, Table 1: for water, then for gas, the two means, the two σ and the joint moment; then η.
# The table rounds the flows to 0.28 and 51.93; 0.275833 and 51.9284 are what its own Q gives.
_GAS = (33512536.56, 0.275833, 99857.77, 0.05, 4659.02)
KRUCHINKINA = {
    1: ((150021.51, 51.9284, 18670.16, 0.14, 2660.52), _GAS, 84.26),
    2: ((145438.70, 46.26, 24635.43, 10.78, 361065.67), _GAS, 76.65),
}


def log_with(mean_x, mean_y, sigma_x, sigma_y, joint):
    """Two series of four rows with these moments; the raw log is not published.

    The squared deviations are 1 ± a and 1 ± a (or 1 ∓ a) times σ², which makes ρ² = 1 ± a².
    """
    excess = (joint / sigma_x / sigma_y) ** 2 - 1
    swing, signs = np.sqrt(abs(excess)) * np.array([1, 1, -1, -1]), np.array([1, -1, 1, -1])
    return mean_x + sigma_x * signs * np.sqrt(1 + swing), mean_y - sigma_y * signs * np.sqrt(
        1 + np.sign(excess) * swing
    )
