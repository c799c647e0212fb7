"""What the surface pass learns from: whole frames, as the passes before it leave them."""
import zlib
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

import views
from arrays import Random, between, chance
from batches import Batch
from bins import fours, one_side, suits_binning
from cells import CELL, PLACES, Cells, Gauge
from engine import Engine
from frames import prepare
from measure import SPARSE
from planes import Estimate, shrunk, size_of
from simulator import WIDE, WIDE_BINNING, Simulator
from storage import stored

# Of each cell's pixels, one in each row and column is kept.
KEPT_PIXELS = (0, 1), (1, 3), (2, 0), (3, 2)
CASES_AN_ERA = 8
BOW_CELLS = 56


@dataclass(frozen=True)
class Pixels:
    """One pixel of each cell, in levels."""

    above: Tensor  # its level less its cell's
    wanted: Tensor  # the way to the truth, or NaN
    bound: Tensor
    measured: Tensor


@dataclass(frozen=True)
class Example:
    cells: Cells
    pixels: Pixels
    x: float  # the pixels' place in their cells
    y: float


def stacked(parts: list) -> dict[str, Tensor]:
    return {field.name: torch.cat([getattr(part, field.name) for part in parts])
            for field in fields(parts[0])}


def kept_pixels(batch: Batch, estimate: Estimate, cells: Cells, gauge: Gauge) -> list[Pixels]:
    truth, size = torch.from_numpy(batch.frames[0].truth)[None], size_of(estimate.depth)
    known = shrunk(truth.isfinite().float(), size) > 0.999
    if batch.binning:
        members = fours(truth[0].nan_to_num().numpy())
        truth = torch.from_numpy(one_side(members, np.ones_like(members)))[None]
    else:
        truth = shrunk(truth.nan_to_num(), size)
    truth = gauge.levels(truth.where(known, torch.nan))
    fine = gauge.levels(estimate.depth)
    planes = (fine - cells.level.repeat_interleave(CELL, 1).repeat_interleave(CELL, 2),
              truth - fine,
              estimate.bound - (gauge.ripple * gauge.stretch(estimate.depth) ** 2).log(),
              batch.sensor[1].sign())
    return [Pixels(*(plane[:, y::CELL, x::CELL].clamp(-6e4, 6e4).half() for plane in planes))
            for y, x in KEPT_PIXELS]


def bowed(rng: Random, example: Example) -> Example:
    """Estimate and truth alike, by a few ripples: few real walls are as flat as rendered ones."""
    rows, columns = example.cells.level.shape[1:]
    xx, xy, yy = rng.normal(0, between(rng, 0.5, 5), 3).tolist()

    def bow(dx: float, dy: float) -> Tensor:
        x = (torch.arange(columns) + dx - columns / 2) / BOW_CELLS
        y = (torch.arange(rows)[:, None] + dy - rows / 2) / BOW_CELLS
        return xx * x * x + xy * x * y + yy * y * y

    above = example.pixels.above + bow(example.x, example.y) - bow(0, 0)
    return replace(example, cells=replace(example.cells, level=example.cells.level + bow(0, 0)),
                   pixels=replace(example.pixels, above=above))


class Examples:
    """Making one takes several times as long as learning from it, so they are kept."""

    def __init__(self, simulator: Simulator, engine: Engine, seed: int, binning: bool):
        self.simulator, self.engine, self.seed = simulator, engine, seed
        self.shapes = WIDE_BINNING if binning else WIDE
        weights = (weight.detach().numpy().tobytes() for name, weight in engine.named_parameters()
                   if name.startswith("binned." if binning else ("sensor", "polish")))
        self.folder: Path = simulator.cache / f"examples-{seed}-{zlib.crc32(b''.join(weights)):08x}"

    @torch.no_grad()
    def make(self, number: int) -> tuple[Cells, list[Pixels]]:
        rng = np.random.default_rng([self.seed, number])
        shape = self.shapes[rng.choice(len(self.shapes), p=[shape.share for shape in self.shapes])]
        if not self.simulator.large and shape.side * shape.ratio > views.SIDE:
            shape = replace(shape, side=int(views.SIDE / shape.ratio))
        all_cells: list[Cells] = []
        all_pixels: list[list[Pixels]] = []
        while len(all_cells) < shape.batch:
            case = self.simulator.case(rng, shape, number // CASES_AN_ERA)
            if np.isfinite(case.samples).mean() <= SPARSE:
                continue
            frame = prepare(case)
            if shape.binning and not suits_binning(frame):
                continue
            batch = Batch([frame], shape.binning)
            estimate = self.engine.cleaned(batch)[-1]
            if found := batch.cells(estimate)[0]:
                all_cells.append(found[0])
                all_pixels.append(kept_pixels(batch, estimate, *found))
        return (Cells(**stacked(all_cells)),
                [Pixels(**stacked(list(each))) for each in zip(*all_pixels)])

    def draw(self, rng: Random, number: int) -> Example:
        """With one of its kept pixels, and mirrored and bowed at random."""
        cells, kept = stored(self.folder / f"{number}.pickle", lambda: self.make(number))
        which = rng.integers(len(kept))
        axes = [axis for axis in (-2, -1) if chance(rng, 0.5)]
        y, x = (float(PLACES[place]) * (-1 if axis in axes else 1)
                for axis, place in zip((-2, -1), KEPT_PIXELS[which]))
        planes = {name: plane.float().flip(axes) for name, plane in vars(kept[which]).items()}
        example = Example(cells.mirrored(axes), replace(kept[which], **planes), x, y)
        return bowed(rng, example) if chance(rng, 0.4) else example
