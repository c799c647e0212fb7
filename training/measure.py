"""The twin of the native core's measuring of a frame. docs/method.md explains each figure."""
import math
from dataclasses import dataclass
from typing import Optional

import numba
import numpy as np

from arrays import Array

PROBES = 6144
UNIT_OF_SPREAD = 0.003
SPARSE = 0.15
# The columns of a table of probes.
VALUE, NARROW, WIDE, WIDEST, STEP_X, STEP_Y = range(6)


@dataclass(frozen=True)
class WholeFrame:
    """What the frame around a small case would measure, as shares of its median.

    In a few dozen samples each way, shape passes for noise, and the range of depths is narrow.
    """

    noise: float
    spread: float


@dataclass(frozen=True)
class Statistics:
    inverse: bool
    disparity: bool
    centre: float
    unit: float
    spread: float
    noise: float
    smear: float
    ties: float
    sharpness: float
    density: float
    guide_noise: float
    guide_mean: float
    guide_trust: float
    positive: bool  # whether all samples are

    def shows_steps(self, most_noise: float) -> bool:
        """Whether a sample tells which side of a step it is on. The noise is of the median."""
        return self.density > SPARSE and self.noise * self.unit <= most_noise * abs(self.centre)

    def normalised(self, samples: Array) -> Array:
        """In units about the centre, and larger where farther."""
        values = 1 / np.maximum(samples, 1e-30) if self.inverse else samples
        return np.clip((values - self.centre) / self.signed_unit(), -1e7, 1e7).astype(np.float32)

    def restored(self, values: Array) -> Array:
        values = values * self.signed_unit() + self.centre
        return 1 / np.maximum(values, 1e-30) if self.inverse else values

    def signed_unit(self) -> float:
        return -self.unit if self.inverse or self.disparity else self.unit


@numba.njit(cache=True)
def subset(height: int, width: int, step: int) -> Array:
    chosen = np.zeros((height, width), np.bool_)
    for y in range(height):
        first = (((min(y, height - 1 - y) * 2654435761) & 0xFFFFFFFF) >> 8) % step
        for x in range(first, (width + 1) // 2, step):
            chosen[y, x] = chosen[y, width - 1 - x] = True
    return chosen


@numba.njit(cache=True)
def at(samples: Array, y: int, x: int) -> float:
    inside = 0 <= y < samples.shape[0] and 0 <= x < samples.shape[1]
    return float(np.float64(samples[y, x])) if inside else math.nan


@numba.njit(cache=True)
def mixed_difference(samples: Array, y: int, x: int, lag: int) -> float:
    total = 0.0
    for j in range(-1, 2):
        for i in range(-1, 2):
            total += (3 * abs(i) - 2) * (3 * abs(j) - 2) * at(samples, y + j * lag, x + i * lag)
    return abs(total) / 6


@numba.njit(cache=True)
def plane_residual(samples: Array, y: int, x: int) -> float:
    n = sx = sy = sv = xy = xv = yv = 0.0
    xx = yy = 1e-3
    for ring in range(1, 17):
        if n >= 8:
            break
        for j in range(-ring, ring + 1):
            for i in range(-ring, ring + 1, 1 if abs(j) == ring else 2 * ring):
                v = at(samples, y + j, x + i) - samples[y, x]
                if not np.isnan(v):
                    n, sx, sy, sv = n + 1, sx + i, sy + j, sv + v
                    xx, xy, yy, xv, yv = xx + i * i, xy + i * j, yy + j * j, xv + i * v, yv + j * v
    if n < 4:
        return np.nan
    xx, xy, yy = xx - sx * sx / n, xy - sx * sy / n, yy - sy * sy / n
    xv, yv = xv - sx * sv / n, yv - sy * sv / n
    determinant = xx * yy - xy * xy
    along_x, along_y = (yy * sx - xy * sy) / n / determinant, (xx * sy - xy * sx) / n / determinant
    leverage = (1 + along_x * sx + along_y * sy) / n
    return abs(sv / n - along_x * xv - along_y * yv) / math.sqrt(1 + leverage)


@numba.njit(cache=True)
def probe(samples: Array, places: Array, lag: int) -> Array:
    table = np.empty((len(places), 6))
    for row, (y, x) in enumerate(places):
        value = at(samples, y, x)
        table[row] = (value, mixed_difference(samples, y, x, 1),
                      mixed_difference(samples, y, x, lag),
                      mixed_difference(samples, y, x, 2 * lag),
                      abs(at(samples, y, x + 1) - value), abs(at(samples, y + 1, x) - value))
    if 10 * np.isfinite(table[:, NARROW]).sum() < len(places):
        for row, (y, x) in enumerate(places):
            table[row, NARROW] = plane_residual(samples, y, x)
        table[:, WIDE:STEP_X] = np.nan
    for column in (WIDE, WIDEST):
        if 20 * np.isfinite(table[:, column]).sum() < len(places):
            table[:, column] = table[:, column - 1]
    return table


@numba.njit(cache=True)
def sharpness_of(values: Array, places: Array, unit: float) -> float:
    mixture, steps = 4 * 0.16, 4.0
    for y, x in places:
        for i, j in ((0, 1), (1, 0)):
            before, after = at(values, y - j, x - i), at(values, y + j, x + i)
            outside = (abs(at(values, y + 2 * j, x + 2 * i) - after)
                       + abs(before - at(values, y - 2 * j, x - 2 * i)))
            step = after - before
            if abs(step) > 8 * unit and outside < 0.49 * abs(step):
                mixture += max(-0.5, min((values[y, x] - before) / step,
                                         (after - values[y, x]) / step))
                steps += 1
    return min(1.5, max(-1.0, 1 - mixture / steps / 0.16))


@numba.njit(cache=True)
def trust_in_guide(values: Array, colours: Array, places: Array, unit: float, lag: int) -> float:
    wins, trials = 40 * 0.8, 40.0
    for y, x in places:
        for i, j in ((lag, 0), (0, lag)):
            before, after = at(values, y - j, x - i), at(values, y + j, x + i)
            step = abs(after - before)
            if not (step > 8 * unit and abs(before + after - 2 * values[y, x]) > step / 2):
                continue
            across = np.abs(colours[y + j, x + i] - colours[y - j, x - i]).sum()
            for side in (-1, 1):
                y0, x0 = y + side * j - i, x + side * i - j
                y1, x1 = y0 + 2 * i, x0 + 2 * j
                if abs(at(values, y1, x1) - at(values, y0, x0)) < step / 4:
                    along = np.abs(colours[y1, x1] - colours[y0, x0]).sum()
                    wins += (np.sign(across - along) + 1) / 2
                    trials += 1
    return min(1.0, max(0.0, (wins / trials - 0.56) / 0.05)) ** 2


def quantile(values: Array, share: float) -> float:
    index = int(share * (len(values) - 1) + 0.5)
    return float(np.partition(values, index)[index])


def deviation(sizes: Array) -> float:
    sizes = sizes[np.isfinite(sizes)]
    half = (len(sizes) + 1) // 2
    return float(np.partition(sizes, half - 1)[:half].mean()) / 0.3247 if half else 0.0


def centre_and_spread(values: Array) -> tuple[float, float]:
    centre = quantile(values, 0.5)
    spread = max(quantile(values, 0.85) - quantile(values, 0.15), 0.1 * abs(centre))
    return centre, spread or float(values.max() - values.min()) or 1.0


def noise_of(table: Array, spread: float) -> tuple[float, float, float]:
    """The deviation, its part that differs between neighbours, and the share of equal ones."""
    own, shared, widest = (deviation(table[:, column]) for column in (NARROW, WIDE, WIDEST))
    noise = max(shared, widest)
    if own > 0:
        noise = max(own, min(noise, shared * (shared / (1.5 * own)) ** 2))
    steps = table[:, STEP_X:][np.isfinite(table[:, STEP_X:])]
    rises = steps[steps > 0]
    ties = 1 - len(rises) / len(steps) if len(steps) else 0.0
    if ties > 0.25 and len(rises) and quantile(rises, 0.25) < 0.3 * spread:
        noise = max(noise, quantile(rises, 0.25) / math.sqrt(12))
    return noise, own, ties


def grows_with_depth(table: Array) -> bool:
    values = table[:, VALUE]
    if np.isfinite(table[:, WIDE]).sum() < 300:
        return False
    spread = centre_and_spread(values)[1]
    near = noise_of(table[values <= quantile(values, 1 / 3)], spread)[0]
    far = noise_of(table[values >= quantile(values, 2 / 3)], spread)[0]
    return near > 0 and far > near * max(quantile(values, 5 / 6) / quantile(values, 1 / 6), 1.3)


def measure_guide(guide: Array) -> tuple[float, float]:
    """The green channel's noise and mean."""
    height, width = guide.shape[0] - 2, guide.shape[1] - 2
    if min(height, width) < 1:
        return 0.0, 128.0
    places = np.argwhere(subset(height, width, 1 + height * width // (PROBES // 4))) + 1
    green = guide[..., 1].astype(np.float32)
    table = probe(green, places, 1)
    return deviation(table[:, NARROW]), float(table[:, VALUE].mean())


def measure(samples: Array, guide: Array, disparity: bool,
            whole: Optional[WholeFrame] = None) -> Statistics:
    """`samples` is NaN where it is missing."""
    height, width = samples.shape
    valid = np.isfinite(samples)
    places = np.argwhere(subset(height, width, 1 + int(valid.sum()) // PROBES) & valid)
    if len(places) == 0:
        places = np.argwhere(valid)
    ratio = guide.shape[1] / width
    lag = max(1, min(4 if ratio < 3 else 2 if ratio < 12 else 1, min(height, width) // 12))
    table = probe(samples, places, lag)
    positive = bool(np.nanmin(samples) > 0)
    inverse = (not (disparity or whole) and valid.mean() > SPARSE and positive
               and grows_with_depth(table))
    if inverse:
        table = np.c_[1 / table[:, :1], table[:, 1:] / table[:, :1] ** 2]
    centre, spread = centre_and_spread(table[:, VALUE])
    noise, own, ties = noise_of(table, spread)
    if whole:
        noise, spread = min(noise, whole.noise * centre), max(spread, whole.spread * centre)
        own = min(own, noise)
    unit = math.hypot(noise, UNIT_OF_SPREAD * spread)
    values = 1 / samples if inverse else samples
    rows, columns = ((2 * np.arange(n) + 1) * m // (2 * n)
                     for n, m in zip(values.shape, guide.shape))
    trust = trust_in_guide(values, guide[rows][:, columns].astype(np.float32), places, unit,
                           max(2, math.ceil(5 / ratio)))
    return Statistics(bool(inverse), disparity, centre, unit, spread / unit, noise / unit,
                      (noise - own) / unit, ties, sharpness_of(values, places, unit),
                      float(valid.mean()), *measure_guide(guide), trust, positive)
