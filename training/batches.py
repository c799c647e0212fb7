"""Frames of one size, as the passes take them."""
import math
from typing import Optional

import numpy as np
import torch
from torch import Tensor

from bins import binned
from cells import Cells, Gauge, cells_of
from frames import Frame, conditions
from planes import Estimate, Size, shrunk, size_of


class Batch:
    """With `binning`, the passes see the bins as the sensor's samples."""

    def __init__(self, frames: list[Frame], binning: bool = False):
        self.frames, self.binning = frames, binning
        self.samples = self.sensor = torch.from_numpy(np.stack([each.sensor for each in frames], 1))
        if binning:
            self.sensor = torch.from_numpy(np.stack([binned(each.sensor) for each in frames], 1))
        self.start = Estimate(self.sensor[3 if binning else 0], self.sensor[2])
        red, green, blue = torch.from_numpy(np.stack(
            [frame.guide.transpose(2, 0, 1) for frame in frames], 1)).contiguous().float()
        self.guide = torch.stack([(red + green + blue) / 3, (red - blue) / 2,
                                  (2 * green - red - blue) / 4])

    def colour(self, size: Size, noise_at: Optional[Size] = None) -> Tensor:
        """The guide on a grid, in units of its noise on that grid or another."""
        share = (noise_at or size)[1] / self.guide.shape[-1]
        rows, columns = size_of(self.samples)
        extent = (rows / 2, columns / 2) if self.binning else None
        return shrunk(self.guide, size, extent) * torch.tensor([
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
