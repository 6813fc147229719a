"""Lower envelopes of line segments over the integers.

Loads are scaled to integers (held in floats), so sums are exact, and a jump or an isolated point needs no
special care: a piece covers `start` ≤ x < `stop`, and pieces of one function never overlap.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from boilerxl.core.arrays import Floats

# The columns of a piece. The last two are carried along for the caller.
START, STOP, ANCHOR, VALUE, SLOPE, PARENT, FIXED = range(7)


@dataclass(frozen=True)
class Corners:
    """The ends of a function's pieces, with the slopes on either side; infinite where it ends or jumps."""

    x: Floats
    y: Floats
    left: Floats
    right: Floats
    piece: NDArray[np.intp]


def value_at(pieces: Floats, x: Floats) -> Floats:
    """Each piece's line at its own x."""
    return pieces[VALUE] + pieces[SLOPE] * (x - pieces[ANCHOR])


def locate(pieces: Floats, x: Floats) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """For each x the last piece that starts at or before it, and whether that piece covers it."""
    index = np.searchsorted(pieces[START], x, side="right") - 1
    return index, (index >= 0) & (x < pieces[STOP][index])


def bends_up(left: Any, right: Any) -> Any:
    """Whether the slope rises by more than rounding. Either may be infinite."""
    return right - left > 1e-9 * np.minimum(np.abs(left), np.abs(right))


def corners(pieces: Floats, tolerance: float) -> Corners:
    """The corners that can be a local minimum of the function less some line: convex kinks, ends and jumps.

    Two pieces that join share one corner. It is put on the even one of the two neighbouring integers,
    because every tested load is scaled to an even number.
    """
    first, last, slope = pieces[START], pieces[STOP] - 1, pieces[SLOPE]
    at_first, at_last = value_at(pieces, first), value_at(pieces, last)
    joined = (first[1:] == last[:-1] + 1) & (np.abs(at_first[1:] - at_last[:-1]) <= tolerance)
    left = np.append(-np.inf, np.where(joined, slope[:-1], -np.inf))
    right = np.append(np.where(joined, slope[1:], np.inf), np.inf)
    keep_first = np.append(True, ~joined) | (first % 2 == 0)
    keep_last = np.append(~joined, True) | (last % 2 == 0)

    def both(at_start: NDArray, at_end: NDArray) -> NDArray:
        return np.column_stack([at_start, at_end]).ravel()

    lefts, rights = both(left, slope), both(slope, right)
    keep = np.flatnonzero(both(keep_first, keep_last) & bends_up(lefts, rights))
    return Corners(both(first, last)[keep], both(at_first, at_last)[keep], lefts[keep], rights[keep], keep // 2)


def lower_of_two(a: Floats, b: Floats, tolerance: float) -> Floats:
    """The lower envelope of two functions. Where they agree within `tolerance`, `a` is kept."""
    if a[STOP, -1] <= b[START, 0]:
        return np.hstack([a, b])
    cuts = _sorted_unique(np.concatenate([a[:2].T.ravel(), b[:2].T.ravel()]))
    start, stop = cuts[:-1], cuts[1:]
    (in_a, has_a), (in_b, has_b) = locate(a, start), locate(b, start)
    in_b_joint = in_b + a.shape[1]

    shared = np.flatnonzero(has_a & has_b)
    line_a, line_b = a[: SLOPE + 1, in_a[shared]], b[: SLOPE + 1, in_b[shared]]
    first, last = start[shared], stop[shared] - 1
    gain_first = value_at(line_a, first) - value_at(line_b, first)
    gain_last = value_at(line_a, last) - value_at(line_b, last)
    b_gains = np.maximum(gain_first, gain_last) > tolerance
    crosses = b_gains & (np.minimum(gain_first, gain_last) < -tolerance)

    takes_b = ~has_a
    takes_b[shared] = np.where(crosses, gain_first > 0, b_gains)
    owner = np.where(has_a | has_b, np.where(takes_b, in_b_joint, in_a), -1)
    split = shared[crosses]
    along = gain_first[crosses] / (gain_first - gain_last)[crosses]
    at = np.minimum(first[crosses] + np.floor(along * (last - first)[crosses]) + 1, last[crosses])
    second_owner = np.where(takes_b[split], in_a[split], in_b_joint[split])
    return _assemble(np.hstack([a, b]), np.insert(cuts, split + 1, at), np.insert(owner, split + 1, second_owner))


def lower_of_parallel(pieces: Floats, tolerance: float) -> Floats:
    """The lower envelope of overlapping pieces of one slope and one length, sorted by start.

    It is a sliding minimum of their intercepts. Of equal pieces, the later is kept.
    """
    if (pieces[START, 1:] >= pieces[STOP, :-1]).all():
        return pieces
    cuts = _sorted_unique(pieces[:2].ravel())
    low = np.searchsorted(pieces[STOP], cuts[:-1], side="right")
    high = np.searchsorted(pieces[START], cuts[:-1], side="right")
    intercept = pieces[VALUE] - pieces[SLOPE] * pieces[ANCHOR]

    def lower(earlier: NDArray[np.intp], later: NDArray[np.intp]) -> NDArray[np.intp]:
        return np.where(intercept[earlier] < intercept[later] - tolerance, earlier, later)

    owner, count = np.full(len(low), -1), high - low
    best, width = np.arange(pieces.shape[1]), 1  # best[i] is the lowest of pieces i to i + width − 1
    while True:
        now = np.flatnonzero((count >= width) & (count < 2 * width))
        owner[now] = lower(best[low[now]], best[high[now] - width])
        if 2 * width > count.max():
            return _assemble(pieces, cuts, owner)
        best, width = lower(best[:-width], best[width:]), 2 * width


def _sorted_unique(values: Floats) -> Floats:
    values = np.sort(values, kind="stable")  # a merge of runs that are sorted already
    return values[np.append(True, values[1:] != values[:-1])]


def _assemble(lines: Floats, cuts: Floats, owner: NDArray[np.intp]) -> Floats:
    """Pieces from the line that owns each interval between cuts (−1 for none), joining neighbours."""
    change = np.flatnonzero(np.append(True, owner[1:] != owner[:-1]))
    start, stop, owner = cuts[change], np.append(cuts[change[1:]], cuts[-1]), owner[change]
    owned = owner >= 0
    pieces = lines[:, owner[owned]]
    pieces[START], pieces[STOP] = start[owned], stop[owned]
    return pieces
