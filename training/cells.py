"""An estimate as the surface pass sees it: in cells of 4 x 4 pixels, in units of its ripples."""
import math
from dataclasses import dataclass, replace
from typing import Optional

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor

from measure import Statistics, deviation
from network import squash

CELL = 4
PLACES = (torch.arange(CELL) - 1.5) / CELL  # of a cell's pixels, from its centre
FEATURES = 20
RIPPLE_PROBES = 2500
FEWEST_PROBES = 12


@dataclass(frozen=True)
class Cells:
    """The planes are by frame, row and column."""

    level: Tensor
    measured: Tensor  # the share of pixels that have a sample
    details: Tensor  # four features that need no neighbour, on the second axis
    colour: Tensor  # likewise three
    conditions: Tensor

    def mirrored(self, axes: list[int]) -> "Cells":
        return replace(self, **{name: getattr(self, name).flip(axes)
                                for name in ("level", "measured", "details", "colour")})


@dataclass(frozen=True)
class Gauge:
    """Turns a frame's units into levels, in which planes are linear and ripples are about 1."""

    bend: float
    ripple: float = 1

    def stretch(self, depth: Tensor) -> Tensor:
        return (1 + self.bend * depth).clamp(min=0.02)

    def levels(self, depth: Tensor) -> Tensor:
        return depth / self.stretch(depth) / self.ripple

    def moved(self, depth: Tensor, change: Tensor) -> Tensor:
        """The depth whose level is `change` higher."""
        stretch, way = self.stretch(depth), change * self.ripple
        return depth + way * stretch * stretch / (1 - self.bend * way * stretch).clamp(min=0.5)


def soft(x: Tensor) -> Tensor:
    return 2 * squash(2 * x)


def bend_of(depth: Tensor, stats: Statistics) -> float:
    """Depths must be inverted and disparities must not, so a frame of either kind votes."""
    if stats.inverse or stats.disparity or not stats.positive:
        return 0.0
    gauge, lag = Gauge(stats.unit / stats.centre), max(2, min(depth.shape) // 12)
    step, votes = max(1, lag // 3), 0.0
    for grid in depth, depth.T:
        line = grid[::step].double()
        three = torch.stack([line[:, k * lag:line.shape[1] - (2 - k) * lag:step] for k in range(3)])
        straight, inverted = (values[0] + values[2] - 2 * values[1]
                              for values in (three, gauge.levels(three)))
        inverted = inverted * (1 + gauge.bend * three[1]) ** 2
        votes += float((1 / (1 + inverted**2) - 1 / (1 + straight**2)).sum())
    return gauge.bend if votes > 0 else 0.0


def ripples_of(raw: np.ndarray) -> Optional[list[float]]:
    """The deviation between cells 1, 2 and 4 apart. `raw` is NaN where too little was measured."""
    step, found = 1 + math.isqrt(raw.size // RIPPLE_PROBES), []
    for lag in 1, 2, 4:
        rows = raw[:-2 * lag:step] - 2 * raw[lag:-lag:step] + raw[2 * lag::step]
        mixed = rows[:, :-2 * lag:step] - 2 * rows[:, lag:-lag:step] + rows[:, 2 * lag::step]
        if np.isfinite(mixed).sum() >= FEWEST_PROBES:
            found.append(deviation(np.abs(mixed).ravel() / 6))
        elif found:
            found.append(found[-1])
        else:
            return None
    return found


@torch.no_grad()
def cells_of(depth: Tensor, bound: Tensor, sensor: Tensor, colour: Tensor, stats: Statistics,
             ratio: float) -> Optional[tuple[Cells, Gauge]]:
    """Of one frame. None if its samples are too few or too sparse to show their ripples."""
    if min(depth.shape) < 3 * CELL:
        return None
    gauge = Gauge(bend_of(depth, stats))
    fine, known = gauge.levels(depth), (sensor[1] > 0).float()
    misfit = known * (gauge.levels(sensor[0]) - fine).clamp(-4, 4)
    level, measured, offset, removed, bound, *tones = F.avg_pool2d(
        torch.cat([torch.stack([fine, known, misfit, misfit.abs(), bound]), colour]), CELL)
    ripples = ripples_of(torch.where(measured > 0.3, level + offset / measured, torch.nan).numpy())
    if ripples is None:
        return None
    ripple = min(1.5, math.hypot(ripples[1], 0.2 * stats.noise, 0.03))
    rows, columns = level.shape
    inner = fine[:CELL * rows, :CELL * columns].reshape(rows, CELL, columns, CELL)
    inner = inner - level[:, None, :, None]
    for places in PLACES, PLACES[:, None, None]:
        inner = inner - places * (inner * places).mean((1, 3), True) / PLACES.square().mean()
    farness = level * (gauge.bend or stats.unit / stats.centre * stats.inverse)
    details = torch.stack([soft(4 * inner.abs().mean((1, 3)) / ripple),
                           soft(removed / (measured + 0.05) / ripple),
                           (bound - math.log(ripple)) / 2, 2 * farness.clamp(-1, 1)])
    conditions = [2 * stats.noise - 1, 2 * stats.smear, 2 * stats.ties, stats.sharpness,
                  math.log(ripple) + 1, *(math.log(each / ripple + 0.2) for each in ripples),
                  math.log(min(max(stats.spread, 1), 400) / 50) / 2, stats.guide_trust,
                  float(stats.inverse), min(4, math.log2(ratio)) / 2]
    planes = level / ripple, measured, details, torch.stack(tones), torch.tensor(conditions)
    return Cells(*(plane[None].float() for plane in planes)), replace(gauge, ripple=ripple)


def along(plane: Tensor, axis: int, taps: list[float], lag: int = 1) -> Tensor:
    """A difference of two or three cells, which is 0 where one of them is outside."""
    size, reach = plane.shape[axis], lag * (len(taps) - 1)
    result = torch.zeros_like(plane)
    if size > reach:
        inside = result.narrow(axis, lag * (len(taps) - 2), size - reach)
        for index, tap in enumerate(taps):
            inside.add_(plane.narrow(axis, index * lag, size - reach), alpha=tap)
    return result


@torch.no_grad()
def features_of(cells: Cells) -> Tensor:
    planes = []
    for axis in -1, -2:
        change = along(cells.colour, axis, [-1, 1])
        planes += [along(cells.level, axis, [-1, 1]), change[:, 0],
                   change[:, 1].abs() + change[:, 2].abs(),
                   *(along(cells.level, axis, [1, -2, 1], lag) for lag in (1, 2, 4, 8))]
    planes.append(along(along(cells.level, -1, [1, -2, 1], 2), -2, [1, -2, 1], 2).abs() / 3)
    return torch.cat([soft(torch.stack(planes, 1)), cells.details, 1 - cells.measured[:, None]], 1)
