"""Batches for training: fresh cases, each used a few times in different crops and mirrorings."""
import functools
from dataclasses import replace
from typing import Optional

import numpy as np
import torch

from arrays import Random, chance
from bins import suits_binning
from crops import cropped
from engine import Engine
from frames import Frame, prepare
from simulator import Shape, Simulator


def is_usable(rng: Random, frame: Frame) -> bool:
    """Crops with no step in them teach less, so only some are kept."""
    if not (frame.sensor[1].any() and np.isfinite(frame.truth).mean() > 0.02):
        return False
    return chance(rng, 0.4) or bool((np.abs(np.diff(frame.truth[::4])) > 3).any())


class Supply:
    """A step's batch follows from the seed and its number, so a resumed run gets the same data.

    A teacher's results come with the frames that are enlarged little. Elsewhere it holds back.
    """

    KEPT_FRAMES = 100  # of each shape
    STEPS_AN_ERA = 30

    def __init__(self, simulator: Simulator, shapes: list[Shape], seed: int,
                 teacher: Optional[Engine] = None):
        self.simulator, self.shapes, self.seed, self.teacher = simulator, shapes, seed, teacher
        self.frame = functools.lru_cache(2 * self.KEPT_FRAMES * len(shapes))(self.make_frame)

    def frames_a_step(self, shape: Shape) -> float:
        return shape.share * shape.batch / shape.uses

    def make_frame(self, shape: Shape, number: int) -> Optional[Frame]:
        rng = np.random.default_rng([self.seed, round(4 * shape.ratio), shape.side, number])
        step = max(0, number - self.KEPT_FRAMES) / self.frames_a_step(shape)
        case = self.simulator.case(rng, shape, int(step / self.STEPS_AN_ERA))
        frame = prepare(case) if np.isfinite(case.samples).any() else None
        if frame is None or (shape.binning and not suits_binning(frame)):
            return None
        if self.teacher is None or shape.ratio >= 2:
            return frame
        with torch.no_grad():
            taught = self.teacher([frame], flattening=False)[-1].depth[0]
        return replace(frame, taught=taught.numpy())

    def batch(self, step: int) -> list[Frame]:
        rng = np.random.default_rng([self.seed, len(self.shapes), step])
        shape = self.shapes[rng.choice(len(self.shapes), p=[shape.share for shape in self.shapes])]
        oldest = int(step * self.frames_a_step(shape))
        frames: list[Frame] = []
        while len(frames) < shape.batch:
            whole = self.frame(shape, oldest + int(rng.integers(self.KEPT_FRAMES)))
            if whole and is_usable(rng, frame := cropped(rng, whole, shape.crop)):
                frames.append(frame)
        return frames
