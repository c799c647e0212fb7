"""The twin of a pass: features, a network, and a solve. docs/method.md gives the equations."""
from dataclasses import dataclass

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from network import Level, Network, squash
from planes import (Estimate, activity_of, enlarged, exp, extremes_of_nine, mean_of_nine, padded,
                    shrunk, size_of)
from sweeps import solve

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
    hints: tuple[float, ...] = ()  # where each of its further outputs starts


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


class Pass(nn.Module):
    """Predicts a system from the estimate so far, and solves it."""

    def __init__(self, design: Design):
        super().__init__()
        self.network = Network(FEATURES, design.width, design.levels,
                               [*OUTPUTS.values(), *design.hints])
        self.rounds = design.rounds

    def forward(self, before: Estimate, sensor: Tensor, colour: Tensor, facts: Tensor,
                plain_bend: Tensor, first: bool) -> Estimate:
        size = size_of(colour)
        start = enlarged(before.depth, size)
        samples, confidence = sensor[0], sensor[1]
        residual = enlarged(confidence * (samples - shrunk(start, size_of(samples))), size)
        with torch.no_grad():
            high, low = extremes_of_nine(before.depth)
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
        outputs, hints = self.network(features, facts).tensor_split([len(OUTPUTS)], 1)
        out = dict(zip(OUTPUTS, outputs.unbind(1)))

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
        return Estimate(depth, out["bound"] if first else active(out["bound"]) + bound,
                        hints.transpose(0, 1) if hints.numel() else None)
