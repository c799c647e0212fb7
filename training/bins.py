"""The twin of the binning: one sample for each 2 x 2, from one side of any step between them."""
import numpy as np

from arrays import Array
from frames import Frame, guessed

SAME_SIDE = 8.0  # in units
MOST_NOISE = 0.1 / SAME_SIDE  # so that no bin mixes a step of a tenth of the depth
FEWEST_SAMPLES = 64  # along each axis
HIGHEST_RATIO = 1.6


def suits_binning(frame: Frame) -> bool:
    return (frame.stats.shows_steps(MOST_NOISE)
            and min(frame.sensor.shape[1:]) >= FEWEST_SAMPLES
            and frame.guide.shape[1] < HIGHEST_RATIO * frame.sensor.shape[2])


def fours(plane: Array) -> Array:
    """Each bin's pixels, on the first axis. An odd last row or column counts twice."""
    plane = np.pad(plane, [(0, size % 2) for size in plane.shape], mode="edge")
    return np.stack([plane[y::2, x::2] for y in (0, 1) for x in (0, 1)])


def one_side(values: Array, weights: Array) -> Array:
    """The mean of those that are near the median. A tie goes to the nearer side."""
    a, b, c, d = np.where(weights > 0, values, np.float32(np.inf))
    nearest = np.minimum(np.minimum(a, b), np.minimum(c, d))
    second = np.minimum(np.maximum(np.minimum(a, b), np.minimum(c, d)),
                        np.minimum(np.maximum(a, b), np.maximum(c, d)))
    median = np.nan_to_num(np.where((weights > 0).sum(0) > 2, second, nearest), posinf=0)
    ways = values - median
    alike = weights * np.maximum(0, 1 - (ways / SAME_SIDE) ** 2) ** 2
    return median + (alike * ways).sum(0) / np.maximum(alike.sum(0), 1e-30)


def binned(sensor: Array) -> Array:
    """Values, confidence, reach and start. A value leans from the start towards the other side."""
    values, weights = fours(sensor[0]), fours(sensor[1])
    start, total = one_side(values, weights), weights.sum(0)
    lean = (weights * np.clip(values - start, -SAME_SIDE, SAME_SIDE)).sum(0)
    start, reach, _ = guessed(start, total > 0)
    return np.stack([start + lean / np.maximum(total, 1e-30), total / 4, reach,
                     start]).astype(np.float32)
