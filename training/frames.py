"""A frame as the passes take it: measured, normalised, and with a first guess in its holes."""
import math
from dataclasses import dataclass
from typing import Optional

import numpy as np

from arrays import Array, coordinates, enlarged, shrunk
from measure import Statistics, WholeFrame, measure


@dataclass(frozen=True)
class Case:
    """What a sensor gave, and what it should have. Both are NaN where they are unknown."""

    samples: Array
    guide: Array  # 8-bit RGB
    truth: Array
    confidence: Optional[Array] = None
    disparity: bool = False  # whether the user says so
    squared: bool = False  # whether squared errors count too, as where there is no noise
    sided: bool = False  # whether left and right differ, so that it should seldom be mirrored
    whole: Optional[WholeFrame] = None


@dataclass(frozen=True)
class Frame:
    sensor: Array  # start, confidence and reach, on the sensor's grid
    guide: Array
    truth: Array
    stats: Statistics
    squared: bool
    sided: bool
    planarity: float
    taught: Optional[Array] = None  # a teacher's result


def dominant_plane(values: Array, weights: Array) -> tuple[Array, float]:
    """The least-squares plane, faded out unless it explains nearly all, and its squared misfit."""
    x, y = coordinates(*values.shape)
    rows, columns = np.nonzero(weights)
    w = weights[rows, columns].astype(np.float64)
    points = np.stack([columns, rows, values[rows, columns]]).astype(np.float64)
    mean = points @ w / w.sum()
    points -= mean[:, None]
    moments = (points * w) @ points.T / w.sum()
    slopes = np.linalg.solve(moments[:2, :2] + np.eye(2), moments[:2, 2])
    misfit = float(moments[2, 2] - slopes @ moments[:2, 2] - slopes @ slopes)
    slopes *= (slopes @ moments[:2, 2] / (moments[2, 2] + 1e-9)) ** 8
    return (slopes[0] * (x - mean[0]) + slopes[1] * (y - mean[1])).astype(np.float32), misfit


def pull_push(values: Array, weights: Array) -> tuple[Array, Array]:
    """A smooth fill, and how many halvings away each pixel's samples were."""
    height, width = values.shape
    if height * width == 1:
        return values, np.zeros_like(values)
    half = (height + 1) // 2, (width + 1) // 2
    pooled = shrunk(weights, *half)
    fill, reach = pull_push(shrunk(values * weights, *half) / np.maximum(pooled, 1e-30),
                            np.minimum(1, 4 * pooled))
    return (weights * values + (1 - weights) * enlarged(fill, height, width),
            (1 - weights) * (1 + enlarged(reach, height, width)))


def guessed(values: Array, valid: Array) -> tuple[Array, Array, float]:
    """The values with a first guess in the holes, its reach, and their misfit to one plane."""
    if valid.all():
        return values, np.zeros_like(values), 1.0
    known = valid.astype(np.float32)
    plane, misfit = dominant_plane(values, known)
    fill, reach = pull_push(values - plane, known)
    return np.where(valid, values, fill + plane), reach, misfit


def prepare(case: Case) -> Frame:
    stats = measure(case.samples, case.guide, case.disparity, case.whole)
    valid = np.isfinite(case.samples)
    values, reach, misfit = guessed(
        np.where(valid, stats.normalised(case.samples), np.float32(0)), valid)
    confidence = valid if case.confidence is None else valid * case.confidence
    sensor = np.stack([values, confidence, reach]).astype(np.float32)
    return Frame(sensor, case.guide, stats.normalised(case.truth), stats, case.squared,
                 case.sided, min(1, max(0, 1 - 4 * misfit)))


def with_exact_samples_kept(depth: Array, frame: Frame) -> Array:
    """This and the next follow the last pass, at the sensor's size only, and need no learning."""
    exactness = (1 - 20 * frame.stats.noise) * min(1, 2 * frame.stats.density)
    change = depth - frame.sensor[0]
    small = exactness * frame.sensor[1] / (1 + (change / 4) ** 4)
    planarity = frame.planarity * max(0, 1 - 10 * frame.stats.density)
    return depth - change * np.maximum(small, planarity)


def with_thin_obstacles_kept(depth: Array, frame: Frame) -> Array:
    values = np.where(frame.sensor[1] > 0, frame.sensor[0], np.nan)
    wide, result = np.pad(values, 6, constant_values=np.nan), depth.copy()
    rings = np.maximum(*np.abs(np.mgrid[-6:7, -6:7]))
    for y, x in np.argwhere(depth - values > 12):
        behind = wide[y:y + 13, x:x + 13] - values[y, x]
        ridge = (behind[6, [4, 8]] > 12).all() or (behind[[4, 8], 6] > 12).all()
        if ridge and all(0 < (np.abs(behind[rings == ring]) < 6).sum() <= 6 for ring in (3, 6)):
            result[y, x] = values[y, x]
    return result


def conditions(stats: Statistics) -> list[float]:
    """The frame's part of what shifts a network's biases."""
    return [2 * stats.noise - 1, 2 * stats.smear, 2 * stats.ties, stats.sharpness,
            math.log(stats.density) / 3, math.log(min(max(stats.spread, 1), 400) / 50) / 2,
            math.log1p(stats.guide_noise) / 2, float(stats.disparity), float(stats.inverse)]
