"""The twin of the step that leaves no pixel in the air between two surfaces."""
import numba
import numpy as np

from arrays import Array
from measure import Statistics

STEEP = 0.03  # of a pixel's value, to both its sides
MOST_NOISE = 0.02
MOST_HOPS = 24
ROUNDS = 4


@numba.njit(cache=True)
def extreme(depth: Array, y: int, x: int, sign: int) -> tuple[int, int]:
    """The first of the highest or lowest of 3 x 3 pixels."""
    best = y, x
    for j in range(max(0, y - 1), min(depth.shape[0], y + 2)):
        for i in range(max(0, x - 1), min(depth.shape[1], x + 2)):
            if sign * depth[j, i] > sign * depth[best]:
                best = j, i
    return best


@numba.njit(cache=True)
def is_airborne(depth: Array, gaps: Array, y: int, x: int) -> bool:
    own = depth[y, x]
    return bool(min(own - depth[extreme(depth, y, x, -1)],
                    depth[extreme(depth, y, x, 1)] - own) > gaps[y, x])


@numba.njit(cache=True)
def landing(depth: Array, gaps: Array, y: int, x: int, sign: int) -> float:
    for _ in range(MOST_HOPS):
        y, x = extreme(depth, y, x, sign)
        if not is_airborne(depth, gaps, y, x):
            break
    return float(depth[y, x])


@numba.njit(cache=True)
def landed(depth: Array, gaps: Array, samples: Array) -> Array:
    result, (height, width), (rows, columns) = depth.copy(), depth.shape, samples.shape
    reach = 0 if depth.shape == samples.shape else 1
    for y in range(height):
        for x in range(width):
            if is_airborne(depth, gaps, y, x):
                low, high = landing(depth, gaps, y, x, -1), landing(depth, gaps, y, x, 1)
                row = (2 * y + 1) * rows // (2 * height)
                column = (2 * x + 1) * columns // (2 * width)
                near = samples[max(0, row - reach):row + reach + 1,
                               max(0, column - reach):column + reach + 1]
                margin = STEEP * abs(depth[y, x])
                if not ((near > low + margin) & (near < high - margin)).any():
                    result[y, x] = low if depth[y, x] - low < high - depth[y, x] else high
    return result


def with_sides_taken(depth: Array, samples: Array, stats: Statistics) -> Array:
    """Both are in the samples' own units, and `samples` is NaN where it is missing."""
    if not stats.shows_steps(MOST_NOISE):
        return depth
    for _ in range(ROUNDS):
        gaps = np.maximum(STEEP * np.abs(depth), stats.unit * depth ** (2 * stats.inverse))
        depth = landed(depth, gaps, samples)
    return depth
