"""A boiler's characteristics from balance tests (Zhitarenko 2014, eqs. 7 and 8)."""

import numpy as np

from boilerxl.core.arrays import Floats


def alpha_terms(load: Floats, share: Floats) -> Floats:
    """The terms of eq. 7, α = A + B·D + C·D² + E·q, one row a point."""
    return np.column_stack([np.ones_like(load), load, load * load, share])


def flue_terms(load: Floats, share: Floats) -> Floats:
    """The terms of eq. 8, ϑ = a + b·D + c·q + d·D·q, one row a point."""
    return np.column_stack([np.ones_like(load), load, share, load * share])


def fit(terms: Floats, measured: Floats, used: list[int]) -> Floats | None:
    """Least-squares coefficients of the `used` terms, 0 for the rest; None if the points do not settle them."""
    norms = np.linalg.norm(terms[:, used], axis=0)
    solution, _, rank, _ = np.linalg.lstsq(terms[:, used] / norms, measured, rcond=1e-10)
    coefficients = np.zeros(terms.shape[1])
    coefficients[used] = solution / norms
    return coefficients if rank == len(used) else None


def best_alpha(alpha: Floats, loss: Floats) -> float:
    """The α of least loss: the vertex of the parabola through the best test and its two neighbours.

    Tests at the same α are averaged. If the best is the first or the last α, that is returned.
    """
    tested, which = np.unique(alpha, return_inverse=True)
    mean = np.bincount(which, loss) / np.bincount(which)
    best = int(np.argmin(mean))
    if best in (0, len(tested) - 1):
        return float(tested[best])
    around = slice(best - 1, best + 2)
    square, linear, _ = np.polyfit(tested[around] - tested[best], mean[around], 2)
    return float(tested[best] - linear / (2 * square))
