"""The coarse-to-fine engine in PyTorch, so that its constants can be fitted by gradient descent.

It follows cpp/multiscale step by step, on square frames; `fit.py --check` compares the two.
"""
import math
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Callable

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import table
from twin_ops import Links, Multiply, Weigh, area, box, linear, linear_taps, vote

FILL, SENSOR, REFINE = range(3)
STENCILS = {
    4: [(1, 0), (0, 1), (2, 2), (-2, 2)],
    6: [(1, 0), (0, 1), (2, 2), (-2, 2), (4, 0), (0, 4)],
    12: [(1, 0), (0, 1), (1, 1), (-1, 1), (2, 1), (1, 2), (-1, 2), (-2, 1), (4, 0), (0, 4), (3, 3),
         (-3, 3)],
    14: [(1, 0), (0, 1), (1, 1), (-1, 1), (3, 1), (1, 3), (-1, 3), (-3, 1), (4, 4), (-4, 4), (8, 0),
         (0, 8), (5, 0), (0, 5)],
}


@dataclass(frozen=True)
class Statistics:
    inverse: float
    centre: float
    unit: float
    spread: float
    noise: float
    smear: float
    sharpness: float
    density: float
    guide_noise: float


@dataclass(frozen=True)
class Effort:
    links: int
    iterations: int
    steps: int
    min_step: float


def effort_of(preset: str, stage: int, factor: float, ratio: float, last: bool) -> Effort:
    if preset == "fast":
        if factor > 3:
            return Effort(4, 1, 0 if 3 * factor > ratio else 4, 0.3)
        if stage == FILL:
            return Effort(4, 2, 3, 0)
        if stage == REFINE:
            return Effort(6, 1, 4, 0)
        return Effort(4, 2, 3, 0) if last else Effort(6, 2, 4, 0)
    if factor > 3:
        return Effort(12, 2, 4, 0.3) if last else Effort(12, 3, 5, 0.15)
    return Effort(14, 3, 7, 0) if stage == REFINE and last else Effort(12, 4, 5, 0)


def resample(image: Tensor, matrix: Tensor) -> Tensor:
    return matrix @ image @ matrix.T


def resize(image: Tensor, size: int, axis: Callable[[int, int], Tensor] = linear) -> Tensor:
    return image if image.shape[-1] == size else resample(image, axis(image.shape[-1], size))


def differences(depth: Tensor) -> tuple[Tensor, ...]:
    """Along x and y, with the first and last repeated."""
    return tuple(functional.pad(depth.diff(dim=dim)[None], padding, mode="replicate")[0]
                 for dim, padding in ((1, (1, 1, 0, 0)), (0, (0, 0, 1, 1))))


def estimate_slopes(depth: Tensor, c: SimpleNamespace, rounds: int) -> Tensor:
    """On the grid of cells."""
    size = len(depth)
    dx, dy = differences(depth)
    gradient = torch.stack([dx[:, 1:] + dx[:, :-1], dy[1:] + dy[:-1]]) / 2
    window = c.slope_window.clamp(1, 8)
    reduce = box(size, (size + 2) // 3, window, window)
    off = gradient
    for _ in range(rounds):
        weight = (1 / (1 + off.square().sum(0) / c.slope_scale**2) + 1e-6).square()
        cells = resample(weight * gradient, reduce) / resample(weight, reduce)
        cells = cells * (1 - c.slope_shrink**2 / (cells.square().sum(0) + c.slope_shrink**2))
        off = gradient - resize(cells, size)
    return cells


def find_edges(depth: Tensor, slopes: Tensor, c: SimpleNamespace, min_step: float) -> Tensor:
    dx, dy = differences(depth)
    energy = ((dx[:, 1:] - slopes[0]).square() + (dx[:, :-1] - slopes[0]).square()
              + (dy[1:] - slopes[1]).square() + (dy[:-1] - slopes[1]).square())
    reach = c.edge_reach.clamp(max=4)
    return (resample(energy, box(len(depth), len(depth), reach, reach)) - min_step**2).clamp(min=0)


def find_bounds(depth: Tensor, c: SimpleNamespace) -> Tensor:
    minus_low, high = functional.max_pool2d(torch.stack([-depth, depth]), 3, 1, 1)
    slack = c.overshoot * (high + minus_low) + c.leeway
    return torch.stack([-minus_low - slack, high + slack])


def enlarge(depth: Tensor, size: int, colors: dict[int, Tensor], critical: Tensor,
            c: SimpleNamespace) -> Tensor:
    blind = resize(depth, size)
    if len(depth) == size:
        return blind
    shares, parents = linear_taps(len(depth), size)

    def around(image: Tensor) -> Tensor:
        """By vertical tap, row, horizontal tap and column."""
        return image.index_select(-1, parents).index_select(-2, parents).unflatten(
            -1, (-1, size)).unflatten(-3, (-1, size))

    luma, blue, red = (around(colors[len(depth)]) - colors[size][:, None, :, None]).square()
    alike = (1 + luma * (0.25 / c.pick_luma**2) + (blue + red) * (0.25 / c.pick_chroma**2)) ** -2
    offset = around(depth) - blind[:, None]
    weight = (shares[:, :, None, None] * shares * (alike + c.pick_floor)
              * (1 + offset.square() * (0.25 / c.pick_bandwidth**2)) ** -2)
    return blind + critical * (weight * offset).sum((0, 2)) / (weight.sum((0, 2)) + 1e-30)


class Twin:
    def __init__(self, preset: str, coefficients: Tensor, stats: Statistics, ratio: float) -> None:
        self.preset, self.coefficients, self.stats, self.ratio = preset, coefficients, stats, ratio
        self.work = torch.zeros(())  # about the share of the frame that the finer levels solve

    def constants(self, stage: int, factor: float, iterations: int) -> list[SimpleNamespace]:
        stats, octave = self.stats, math.log2(max(factor, 1))
        last = max(0, 1 - math.log2(self.ratio / factor))
        grain = math.log(math.hypot(1, stats.guide_noise * factor / self.ratio / 5))
        features = torch.tensor([
            [1, octave, max(0, 1 - octave), last, math.log2(self.ratio) - 2, 1 / self.ratio,
             math.log(20 / max(stats.spread, 3)), 1 - stats.noise,
             math.log(0.1 + 0.9 * stats.noise), max(0, 1 - 100 * stats.noise), stats.inverse,
             stats.smear, stats.sharpness,
             max(0, 1 - 2 * stats.density), grain, i / max(iterations - 1, 1),
             last * (i == iterations - 1)] for i in range(iterations)])
        return [SimpleNamespace(**dict(zip(table.CONSTANTS, row.unbind())))
                for row in (features @ self.coefficients[stage].T).exp()]

    def restore(self, values: Tensor, weights: Tensor, color: Tensor) -> Tensor:
        stats, grids = self.stats, [(values, weights)]
        while len(grids[-1][1]) > 1 and (grids[-1][1] < 1 / 3).any():
            half = (len(grids[-1][0]) + 1) // 2
            weighted = torch.stack([grids[-1][0] * grids[-1][1], grids[-1][1]])
            sums, cover = resize(weighted, half, area)
            grids.append((sums / cover.clamp(min=1e-30), (4 * cover).clamp(max=1)))
        sensor, full = len(values), color.shape[-1]
        levels = [(FILL, 0.5, len(grid[0]), grid) for grid in grids[-2:0:-1]]
        levels.append((SENSOR, 1, sensor, grids[0]))
        levels += [(REFINE, factor, sensor * factor, grids[0]) for factor in (1, 2, 4, 8, 16)
                   if factor * 1.3 < self.ratio and (factor > 1 or self.preset != "fast")]
        levels.append((REFINE, self.ratio, full, grids[0]))
        colors = {full: color}
        for size in [level[2] for level in levels[::-1]] + [len(grids[-1][0])]:
            color = colors[size] = resize(color, size, area)

        depth = grids[-1][0]
        for stage, factor, size, grid in levels:
            effort = effort_of(self.preset, stage, factor, self.ratio, size == full)
            constants = self.constants(stage, factor, effort.iterations)
            c = constants[0]
            if stage != REFINE:
                critical = (1 - 3 * grid[1]).clamp(min=0)
                depth = grid[0].lerp(enlarge(depth, size, colors, critical, c), critical)
            if len(depth) <= sensor:
                cells = estimate_slopes(depth, c, 1 if self.preset == "fast" else 2)
                slope_grid = len(depth)
            if stage == REFINE:
                if len(depth) == sensor < size:
                    bounds = find_bounds(depth, c)
                slopes = resize(cells, len(depth)) * (slope_grid / len(depth))
                energy = resize(find_edges(depth, slopes, c, effort.min_step), size)
                critical = energy / (energy + c.edge_scale**2)
                depth = enlarge(depth, size, colors, critical, c)
            if effort.steps == 0:
                continue
            shape = torch.cat([resize(cells, size) * (slope_grid / size), critical[None]])
            depth = self.solve(stage, effort, constants, depth, shape, grid, colors[size])
            if stage == SENSOR and self.preset == "accurate" and len(grids) > 1:
                planes = torch.cat([torch.stack([values, weights, depth]), shape[:2], colors[size]])
                depth = vote(depth, planes, bool(stats.inverse), stats.density, stats.smear)
            if size > sensor:
                low, high = resize(bounds, size)
                depth = depth.maximum(low).minimum(high)
        return depth

    def link_parameters(self, stage: int, c: SimpleNamespace, stencil: np.ndarray) -> Tensor:
        band, knee = 0.25 / c.bandwidth**2, 1 / c.knee**2
        plain_band, plain_knee = band / c.plain_bandwidth**2, knee / c.plain_knee**2
        shadow = (stage != REFINE) * (-1 if self.stats.inverse else 1) / c.shadow_depth
        offsets = torch.tensor(stencil).float()
        strength = offsets.norm(dim=1) ** -c.falloff
        by_link = torch.cat([(c.smoothness / c.knee * strength / strength.sum())[:, None],
                             offsets / 2], dim=1)
        return torch.cat([torch.stack([
            0.25 / c.luma_sigma**2, 0.25 / c.chroma_sigma**2, c.plain_floor,
            c.color_floor - c.plain_floor, c.plain_gain, 1 - c.plain_gain, plain_band,
            band - plain_band, plain_knee, c.tail, shadow, c.shadow_release, knee - plain_knee]),
            by_link.flatten()])

    def solve(self, stage: int, effort: Effort, constants: list[SimpleNamespace], depth: Tensor,
              shape: Tensor, grid: tuple[Tensor, Tensor], color: Tensor) -> Tensor:
        values, weights = grid
        first, own_samples = constants[0], len(depth) == len(values)
        if own_samples:
            weights = weights / (1 if stage == FILL else self.stats.noise**2 + 1e-5)
        else:
            footprint = box(len(depth), len(values), first.footprint.clamp(max=2),
                            first.softness.clamp(max=1))
            spread = footprint.T * (len(depth) / len(values))
        activity = torch.ones(())
        if effort.min_step:
            activity = (shape[2] * (1 + (first.edge_scale / effort.min_step) ** 2)).clamp(max=1)
            blocks = functional.max_pool2d(activity[None], 16, ceil_mode=True)
            self.work = self.work / 4 + blocks.mean()
        stencil = np.array(STENCILS[effort.links], np.int32)
        for c in constants:
            links = Links(stencil, color)
            links.stencil = stencil
            residual, diagonal = Weigh.apply(links, torch.cat([depth[None], shape]),
                                             self.link_parameters(stage, c, stencil))
            miss = values - (depth if own_samples else resample(depth, footprint))
            trust = weights / (1 + (miss / c.data_knee).square())
            residual = residual + (trust * miss if own_samples else resample(trust * miss, spread))
            inverse = activity / (diagonal + ((trust if own_samples else c.data_diagonal) + 1e-12))
            relaxation = 1.8 * c.relaxation / (0.8 + c.relaxation)
            direction = inverse * residual
            rho = residual.flatten() @ direction.flatten()
            for step in range(effort.steps):
                if rho < 1e-12:
                    break
                product = Multiply.apply(links, direction) + (
                    trust * direction if own_samples
                    else resample(trust * resample(direction, footprint), spread))
                length = rho / (direction.flatten() @ product.flatten())
                depth = depth + length * relaxation * direction
                if step + 1 < effort.steps:
                    residual = residual - length * product
                    scaled = inverse * residual
                    rho, previous = residual.flatten() @ scaled.flatten(), rho
                    direction = scaled + rho / previous * direction
        return depth
