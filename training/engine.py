"""The differentiable twin of the native method: its networks' sizes, and the order of its steps."""
import copy
import math
from dataclasses import replace

import torch
from torch import nn

from batches import Batch
from bins import suits_binning
from detail import HINTS, detailed
from finish import Finish
from frames import Frame
from network import Level
from passes import Design, Pass
from planes import Estimate, Size, size_of
from surfaces import SurfaceDesign, Surfaces, changes

PRESETS = {
    "accurate": {
        "sensor": Design(16, [Level(16, 1, 1), Level(32, 1, 1), Level(48, 1, 1), Level(64, 1, 2)],
                         2),
        "polish": Design(12, [Level(16, 0, 1), Level(24, 0, 1)], 2),
        "enlarge": Design(12, [Level(16, 0, 1), Level(24, 0, 1)], 2),
    },
    "fast": {
        "sensor": Design(8, [Level(8, 0, 1), Level(16, 0, 1), Level(24, 0, 1), Level(32, 0, 2)], 2),
        "enlarge": Design(8, [Level(8, 0, 1), Level(16, 0, 1), Level(24, 0, 1)], 2),
    },
}
BINNED = Design(12, [Level(12, 0, 1), Level(20, 0, 1), Level(32, 0, 1), Level(40, 0, 2)], 2,
                tuple(HINTS.values()))
DETAIL_BEND = 8.0  # times the plain bend of the bins' grid
FINISH_WIDTHS = {"fast": 16}
SURFACES = {
    "accurate": SurfaceDesign(2, 16, [Level(24, 1, 1), Level(32, 0, 1), Level(40, 0, 2)],
                              [Level(24, 0, 1), Level(32, 0, 1), Level(40, 0, 2)]),
    "fast": SurfaceDesign(1, 12, [Level(12, 0, 1), Level(16, 0, 1), Level(24, 0, 1)],
                          [Level(8, 0, 1), Level(16, 0, 1), Level(24, 0, 1)]),
}


def grid_sizes(sensor: Size, guide: Size, finishing: bool) -> list[Size]:
    """The grids above the sensor's. Each doubles the last, but for the guide's own."""
    if sensor == guide:
        return []
    doublings = max(1, math.ceil(math.log2(guide[1] / sensor[1]) - 1 / 3))
    doublings -= finishing and doublings > 2
    return [(min(guide[0], sensor[0] << k), sensor[1] << k) for k in range(1, doublings)] + [guide]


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
    return replace(estimate, depth=torch.stack(depths), bound=torch.stack(bounds))


class Engine(nn.ModuleDict):
    """It has the passes of a model of version 1, until the others are added."""

    def __init__(self, preset: str):
        super().__init__({name: Pass(design) for name, design in PRESETS[preset].items()})
        self.preset = preset
        if preset in FINISH_WIDTHS:
            self["finish"] = Finish(FINISH_WIDTHS[preset])
        self.to(memory_format=torch.channels_last)

    def add_surfaces(self) -> None:
        self["surfaces"] = Surfaces(SURFACES[self.preset]).to(memory_format=torch.channels_last)

    def add_binned(self) -> None:
        self["binned"] = Pass(BINNED).to(memory_format=torch.channels_last)
        self["binned_surfaces"] = copy.deepcopy(self["surfaces"])

    def batch(self, frames: list[Frame]) -> Batch:
        return Batch(frames, "binned" in self and all(map(suits_binning, frames)))

    def passes(self) -> dict[str, Pass]:
        return {name: step for name, step in self.items() if isinstance(step, Pass)}

    def run_pass(self, name: str, batch: Batch, before: Estimate, size: Size) -> Estimate:
        source = size_of(before.depth)
        if name == "finish":
            # It has no use for its distance from the guide, but for that of its start.
            return self[name](before, batch.colour(source, size), batch.colour(size),
                              batch.conditions(size, source), batch.plain_bend(source))
        return self[name](before, batch.sensor, batch.colour(size), batch.conditions(size, size),
                          batch.plain_bend(source), before is batch.start)

    def cleaned(self, batch: Batch) -> list[Estimate]:
        """After each of the passes that come before the surfaces."""
        estimates = [batch.start]
        for name in ["binned"] if batch.binning else ["sensor", "polish"]:
            if name in self:
                estimates.append(self.run_pass(name, batch, estimates[-1], size_of(batch.sensor)))
        return estimates[1:]

    def forward(self, frames: list[Frame], flattening: bool = True) -> list[Estimate]:
        """The estimate after each pass, for frames of one size."""
        batch = self.batch(frames)
        estimates = self.cleaned(batch)
        if flattening and "surfaces" in self:
            surfaces = self["binned_surfaces" if batch.binning else "surfaces"]
            estimates.append(flattened(surfaces, batch, estimates[-1]))
        sensor, guide = size_of(batch.sensor), size_of(batch.guide)
        if batch.binning:
            return estimates + [detailed(estimates[-1], batch.colour(sensor, guide),
                                         batch.colour(guide), batch.samples,
                                         DETAIL_BEND * batch.plain_bend(sensor))]
        sizes = grid_sizes(sensor, guide, "finish" in self)
        for size in sizes:
            finishing = "finish" in self and len(sizes) > 1 and size == sizes[-1]
            estimates.append(self.run_pass("finish" if finishing else "enlarge", batch,
                                           estimates[-1], size))
        return estimates
