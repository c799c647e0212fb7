"""The differentiable twin of the native engine's passes. docs/method.md gives the equations."""
import functools
import math
from dataclasses import dataclass
from typing import Optional

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor, nn

from cells import Cells, Gauge, cells_of
from frames import Frame, conditions
from network import Level, Network, PixelNetwork, squash
from surfaces import SurfaceDesign, Surfaces, changes
from sweeps import solve

Size = tuple[int, int]
LOG_LIMIT = 16.0
HOLE_CONFIDENCE = 1e-4
FEATURES = 12
# What a pass's network predicts for each pixel, and where each prediction starts.
OUTPUTS = {"trust": 0.0, "across": -1.0, "down": -1.0, "colour": -4.0, "robustness": -4.0,
           "lean": 0.0, "residual": 0.0, "pull": 0.0, "slope": 0.0, "bound": 0.0}


@dataclass(frozen=True)
class Design:
    width: int
    levels: list[Level]
    rounds: int
    budget: Optional[int] = None  # multiply-adds a pixel that training prunes it to


PRESETS = {
    "accurate": {
        "sensor": Design(16, [Level(16, 1, 1), Level(32, 1, 1), Level(48, 1, 1), Level(64, 1, 2)],
                         2, 2600),
        "polish": Design(12, [Level(16, 0, 1), Level(24, 0, 1)], 2, 950),
        "enlarge": Design(12, [Level(16, 0, 1), Level(24, 0, 1)], 2, 1100),
    },
    "fast": {
        "sensor": Design(8, [Level(8, 0, 1), Level(16, 0, 1), Level(24, 0, 1), Level(32, 0, 2)], 2,
                         400),
        "enlarge": Design(8, [Level(8, 0, 1), Level(16, 0, 1), Level(24, 0, 1)], 2, 450),
    },
}
FINISH_WIDTHS = {"fast": 16}
SURFACES = {
    "accurate": SurfaceDesign(2, 16, [Level(24, 1, 1), Level(32, 0, 1), Level(40, 0, 2)],
                              [Level(24, 0, 1), Level(32, 0, 1), Level(40, 0, 2)]),
    "fast": SurfaceDesign(1, 12, [Level(12, 0, 1), Level(16, 0, 1), Level(24, 0, 1)],
                          [Level(8, 0, 1), Level(16, 0, 1), Level(24, 0, 1)]),
}


@dataclass(frozen=True)
class Estimate:
    depth: Tensor
    bound: Tensor  # the logarithm of the error that nine pixels in ten stay under


def size_of(plane: Tensor) -> Size:
    return plane.shape[-2], plane.shape[-1]


def enlarged(planes: Tensor, size: Size) -> Tensor:
    if size_of(planes) == size:
        return planes
    flat = planes.reshape(1, -1, *size_of(planes))
    return F.interpolate(flat, size, mode="bilinear").view(*planes.shape[:-2], *size)


@functools.lru_cache
def box_weights(source: int, target: int) -> Tensor:
    edges = torch.arange(target + 1, dtype=torch.float64)[:, None] * source / target
    covered = (edges - torch.arange(source)).clamp(0, 1)
    return (covered.diff(dim=0) * target / source).float()


def shrunk(planes: Tensor, size: Size) -> Tensor:
    height, width = size_of(planes)
    if (height, width) == size:
        return planes
    return box_weights(height, size[0]) @ planes @ box_weights(width, size[1]).T


def padded(planes: Tensor, by: int) -> Tensor:
    return F.pad(planes, (by,) * 4, mode="replicate")


def mean_of_nine(planes: Tensor) -> Tensor:
    planes = padded(planes, 1)
    planes = planes[..., :-2, :] + planes[..., 1:-1, :] + planes[..., 2:, :]
    return (planes[..., :-2] + planes[..., 1:-1] + planes[..., 2:]) / 9


def highest_of_nine(plane: Tensor) -> Tensor:
    plane = padded(plane, 1)
    plane = plane[..., :-2, :].maximum(plane[..., 1:-1, :]).maximum(plane[..., 2:, :])
    return plane[..., :-2].maximum(plane[..., 1:-1]).maximum(plane[..., 2:])


def robust_slope(coarse: Tensor, cell: float) -> Tensor:
    """Along the last axis, for each fine pixel. Flat neighbours outweigh a step."""
    if coarse.shape[-1] == 1:
        return torch.zeros_like(coarse)
    steps = coarse.diff()
    steps = torch.cat([steps[..., :1], steps, steps[..., -1:]], -1)
    before, after = steps[..., :-1], steps[..., 1:]
    weight = 1 / (1 + before * before + after * after)
    return mean_of_nine(weight * (before + after)) / mean_of_nine(weight) / (2 * cell)


def surroundings(start: Tensor, luma: Tensor) -> Tensor:
    """The slopes in x and y, and the mean depth and brightness, from a grid a quarter the size."""
    height, width = size_of(start)
    size = (height + 3) // 4, (width + 3) // 4
    depth = shrunk(start, size)
    return enlarged(torch.stack([
        robust_slope(depth, width / size[1]), robust_slope(depth.mT, height / size[0]).mT,
        mean_of_nine(depth), mean_of_nine(shrunk(luma, size))]), (height, width))


def differences(plane: Tensor) -> list[Tensor]:
    """To the pixel on the right and to the one below; 0 at the border."""
    return [F.pad(plane.diff(dim=-1), (0, 1)), F.pad(plane.diff(dim=-2), (0, 0, 0, 1))]


def pull_of(start: Tensor, colour: Tensor, slopes: list[Tensor]) -> Tensor:
    """The way to the depth of those pixels two away that look alike, less the slope."""
    height, width = size_of(start)
    wide_start, wide_colour = padded(start, 2), padded(colour, 2)
    total, weights = torch.zeros_like(start), torch.full_like(start, 1e-3)
    for y, x in ((2, 0), (2, 4), (0, 2), (4, 2)):
        there = ..., slice(y, y + height), slice(x, x + width)
        weight = (wide_colour[there] - colour).square_().sum(0).add_(1).reciprocal_()
        total.addcmul_(weight, wide_start[there] - start - (x - 2 + y - 2) * slopes[x == 2])
        weights += weight
    return total / weights


def activity_of(depth: Tensor, relief: Tensor, plain_bend: Tensor) -> Tensor:
    """From 0 where 5 x 5 pixels lie on a plane, to 1 where they clearly do not."""
    wide = padded(depth, 2)
    left, right = wide[:, 2:-2, :-4], wide[:, 2:-2, 4:]
    above, below = wide[:, :-4, 2:-2], wide[:, 4:, 2:-2]
    bend = (left + right - 2 * depth).abs() + (above + below - 2 * depth).abs()
    excess = 2 * relief - (right - left).abs() - (below - above).abs()
    return (bend.maximum(excess) / plain_bend - 1).clamp(0, 1)


def exp(x: Tensor) -> Tensor:
    return x.clamp(-LOG_LIMIT, LOG_LIMIT).exp()


class Pass(nn.Module):
    """Predicts a system from the estimate so far, and solves it."""

    def __init__(self, design: Design):
        super().__init__()
        self.network = Network(FEATURES, design.width, design.levels, list(OUTPUTS.values()))
        self.rounds, self.budget = design.rounds, design.budget

    def forward(self, before: Estimate, sensor: Tensor, colour: Tensor, facts: Tensor,
                plain_bend: Tensor, first: bool) -> Estimate:
        size = size_of(colour)
        start = enlarged(before.depth, size)
        samples, confidence = sensor[0], sensor[1]
        residual = enlarged(confidence * (samples - shrunk(start, size_of(samples))), size)
        with torch.no_grad():
            high, low = highest_of_nine(before.depth), -highest_of_nine(-before.depth)
            selective = size_of(before.depth) != size_of(samples)
            activity = (enlarged(activity_of(before.depth, high - low, plain_bend), size)
                        if selective else None)
            high, low, bound = enlarged(torch.stack([high, low, before.bound]), size)
            confidence = enlarged(confidence, size)
            *slopes, mean_depth, mean_luma = surroundings(start, colour[0])
            contrasts = [step.square_().sum(0) for step in differences(colour)]
            steps = [step - slope for step, slope in zip(differences(start), slopes)]
            pull = pull_of(start, colour, slopes)
            above, below = high - start, start - low
            features = torch.cat([
                squash(torch.stack([*contrasts, *steps, pull, residual, start - mean_depth,
                                    colour[0] - mean_luma, high - low])),
                torch.stack([(below - above) / (high - low + 1), confidence, bound / 2])])
            features = features.permute(1, 0, 2, 3).contiguous(memory_format=torch.channels_last)
        out = dict(zip(OUTPUTS, self.network(features, facts).unbind(1)))

        def active(value: Tensor) -> Tensor:
            return value if activity is None else activity * value

        lean = out["lean"].tanh()
        shift = lean * torch.where(lean > 0, above, below)
        shift = shift.addcmul(1 + out["residual"], residual).addcmul(out["pull"], pull)
        trust = exp(active(out["trust"]))
        if first:
            trust = trust * (confidence + HOLE_CONFIDENCE)
        by_colour, by_step = exp(out["colour"]), exp(out["robustness"])
        links = [(1 + exp(out[name])).addcmul(by_colour, contrast).addcmul(by_step, step * step)
                 .reciprocal()
                 for name, contrast, step in zip(("across", "down"), contrasts, steps)]
        share = (out["slope"].sigmoid() * 1.5).clamp(max=1)
        depth = solve(start + active(shift), trust, list(map(active, links)),
                      [share * slope for slope in slopes], self.rounds)
        return Estimate(depth, out["bound"] if first else active(out["bound"]) + bound)


def colour_fit(depth: Tensor, colour: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """In 3 x 3 pixels: the change of depth with each colour, the share of the depth's variance
    that this explains, and the colours' variance."""
    height, width = size_of(depth)
    own = torch.cat([colour, depth[None]])
    wide = padded(own, 1)
    steps = torch.stack([wide[..., y:y + height, x:x + width] - own
                         for y in range(3) for x in range(3)])
    mean = steps.mean(0)
    covariances = (steps[:, :3] * steps[:, 3:]).mean(0) - mean[:3] * mean[3]
    variances = steps.square().mean(0) - mean.square()
    contrast = variances[:3].sum(0)
    gains = covariances / (contrast + 0.1)
    return gains, (gains * covariances).sum(0) / (variances[3] + 0.01), contrast


class Finish(nn.Module):
    """Enlarges with no solve: each pixel leans to one side of a step, by its place and colour."""

    def __init__(self, width: int):
        super().__init__()
        self.network = PixelNetwork(8, width, 4)

    def forward(self, before: Estimate, coarse_colour: Tensor, colour: Tensor, facts: Tensor,
                plain_bend: Tensor) -> Estimate:
        size, depth = size_of(colour), before.depth
        high, low = highest_of_nine(depth), -highest_of_nine(-depth)
        wide = padded(depth, 2)
        far = torch.stack([wide[:, 2:-2, :-4], wide[:, 2:-2, 4:], wide[:, :-4, 2:-2],
                           wide[:, 4:, 2:-2]])
        higher, lower = far.amax(0).maximum(high), far.amin(0).minimum(low)
        with torch.no_grad():
            gains, fit, contrast = colour_fit(depth, coarse_colour)
            span, reach = high - low + 0.1, higher - lower + 0.1
            activity = activity_of(depth, high - low, plain_bend)
            features = torch.stack([
                squash(span), 4 * span / reach - 3, fit, squash(contrast), before.bound / 2,
                (2 * depth - high - low).abs() / span, activity, squash(span / plain_bend)], 1)
        by_place, by_colour, share, widening = self.network(features, facts)
        high, low = high.lerp(higher, widening.sigmoid()), low.lerp(lower, widening.sigmoid())
        gains = gains * (4 * exp(by_colour))
        start, high, low, offset, by_place, share, *gain = enlarged(torch.stack([
            depth, high, low, (gains * coarse_colour).sum(0), exp(by_place),
            activity * (1.5 * share.sigmoid()).clamp(max=1), *gains]), size)
        above, below = high - start, start - low
        hint = (torch.stack(gain) * colour).sum(0) - offset
        lean = ((by_place * (below - above) + hint) / (high - low + 0.1)).tanh()
        return Estimate(start + share * lean * torch.where(lean > 0, above, below),
                        enlarged(exp(before.bound), size).log())


def grid_sizes(sensor: Size, guide: Size, finishing: bool) -> list[Size]:
    """The grids above the sensor's. Each doubles the last, but for the guide's own."""
    if sensor == guide:
        return []
    doublings = max(1, math.ceil(math.log2(guide[1] / sensor[1]) - 1 / 3))
    doublings -= finishing and doublings > 2
    return [(min(guide[0], sensor[0] << k), sensor[1] << k) for k in range(1, doublings)] + [guide]


class Batch:
    """Frames of one size, as the passes take them."""

    def __init__(self, frames: list[Frame]):
        self.frames = frames
        self.sensor = torch.from_numpy(np.stack([frame.sensor for frame in frames], 1))
        red, green, blue = torch.from_numpy(np.stack(
            [frame.guide.transpose(2, 0, 1) for frame in frames], 1)).contiguous().float()
        self.guide = torch.stack([(red + green + blue) / 3, (red - blue) / 2,
                                  (2 * green - red - blue) / 4])

    def colour(self, size: Size, noise_at: Optional[Size] = None) -> Tensor:
        """The guide on a grid, in units of its noise on that grid or another."""
        share = (noise_at or size)[1] / self.guide.shape[-1]
        return shrunk(self.guide, size) * torch.tensor([
            [[stats.guide_trust / (0.5 + 0.02 * stats.guide_mean + share * stats.guide_noise)]]
            for stats in (frame.stats for frame in self.frames)])

    def conditions(self, size: Size, source: Size) -> Tensor:
        grid = [min(4, math.log2(size[1] / self.sensor.shape[-1])) / 2,
                min(4, math.log2(self.guide.shape[-1] / source[1])) / 2,
                float(size == size_of(self.guide))]
        return torch.tensor([conditions(frame.stats) + grid for frame in self.frames])

    def plain_bend(self, size: Size) -> Tensor:
        """The finer the grid, the less a low step gains from it."""
        return ((size[1] / self.sensor.shape[-1] / 2) ** 1.5
                * torch.tensor([[[0.07 + 0.003 * frame.stats.spread]] for frame in self.frames]))

    def cells(self, estimate: Estimate) -> list[Optional[tuple[Cells, Gauge]]]:
        colour = self.colour(size_of(self.sensor))
        ratio = self.guide.shape[-1] / self.sensor.shape[-1]
        return [cells_of(estimate.depth[index], estimate.bound[index], self.sensor[:, index],
                         colour[:, index], frame.stats, ratio)
                for index, frame in enumerate(self.frames)]


def flattened(surfaces: Surfaces, batch: Batch, estimate: Estimate) -> Estimate:
    # The enlarging passes remove noise too, and on a coarse grid the two would overdo it.
    share = min(1, max(0.5, 4 * batch.sensor.shape[-1] / batch.guide.shape[-1]))
    depths, bounds = list(estimate.depth), list(estimate.bound)
    for index, found in enumerate(batch.cells(estimate)):
        if found:
            cells, gauge = found
            fine = gauge.levels(depths[index].detach())[None]
            change, bound_change = changes(surfaces(cells)[0], cells.level, fine)
            depths[index] = gauge.moved(depths[index], share * change[0])
            bounds[index] = bounds[index] + share * bound_change[0]
    return Estimate(torch.stack(depths), torch.stack(bounds))


class Engine(nn.ModuleDict):
    """It has no surface pass until one is added, as models of version 1 have none."""

    def __init__(self, preset: str):
        super().__init__({name: Pass(design) for name, design in PRESETS[preset].items()})
        self.preset = preset
        if preset in FINISH_WIDTHS:
            self["finish"] = Finish(FINISH_WIDTHS[preset])
        self.to(memory_format=torch.channels_last)

    def add_surfaces(self) -> None:
        self["surfaces"] = Surfaces(SURFACES[self.preset]).to(memory_format=torch.channels_last)

    def passes(self) -> dict[str, Pass]:
        return {name: step for name, step in self.items() if isinstance(step, Pass)}

    def run_pass(self, name: str, batch: Batch, before: Estimate, size: Size) -> Estimate:
        source = size_of(before.depth)
        if name == "finish":
            # It has no use for its distance from the guide, but for that of its start.
            return self[name](before, batch.colour(source, size), batch.colour(size),
                              batch.conditions(size, source), batch.plain_bend(source))
        return self[name](before, batch.sensor, batch.colour(size), batch.conditions(size, size),
                          batch.plain_bend(source), name == "sensor")

    def cleaned(self, batch: Batch) -> list[Estimate]:
        """After each of the passes that come before the surfaces."""
        estimates = [Estimate(batch.sensor[0], batch.sensor[2])]
        for name in "sensor", "polish":
            if name in self:
                estimates.append(self.run_pass(name, batch, estimates[-1], size_of(batch.sensor)))
        return estimates[1:]

    def forward(self, frames: list[Frame], flattening: bool = True) -> list[Estimate]:
        """The estimate after each pass, for frames of one size."""
        batch = Batch(frames)
        estimates = self.cleaned(batch)
        if flattening and "surfaces" in self:
            estimates.append(flattened(self["surfaces"], batch, estimates[-1]))
        sizes = grid_sizes(size_of(batch.sensor), size_of(batch.guide), "finish" in self)
        for size in sizes:
            finishing = "finish" in self and len(sizes) > 1 and size == sizes[-1]
            estimates.append(self.run_pass("finish" if finishing else "enlarge", batch,
                                           estimates[-1], size))
        return estimates
