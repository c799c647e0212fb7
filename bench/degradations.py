"""Seeded inputs made from a ground truth or from a real frame."""
import zlib
from dataclasses import dataclass

import cv2
import numpy as np
from scipy import ndimage

from datasets import Case


def generator(name: str) -> np.random.Generator:
    return np.random.default_rng(zlib.crc32(name.encode()))


def fill_nearest(depth: np.ndarray) -> np.ndarray:
    return depth[tuple(ndimage.distance_transform_edt(depth == 0, return_distances=False,
                                                      return_indices=True))]


@dataclass(frozen=True)
class Degradation:
    ratio: float
    noise: float
    point_sampled: bool = False
    shift: int = 0  # of the guide, in pixels

    def __str__(self) -> str:
        return (f"{self.ratio:g}x, noise {self.noise:g}" + ", point-sampled" * self.point_sampled
                + f", guide shifted by {self.shift}" * bool(self.shift))

    def apply(self, case: Case) -> Case:
        name = f"{case.name.split()[0]} {self}"
        height, width = case.truth.shape
        size = (round(width / self.ratio), round(height / self.ratio))
        method = cv2.INTER_NEAREST_EXACT if self.point_sampled else cv2.INTER_AREA
        depth = cv2.resize(fill_nearest(case.truth), size, interpolation=method)
        depth = depth + generator(name).normal(0, self.noise, depth.shape)
        guide = np.pad(case.guide, ((0, 0), (self.shift, 0), (0, 0)), mode="edge")[:, :width]
        return Case(name, np.maximum(depth, 0.5).astype(np.float32), guide, case.truth)


def hide(case: Case, name: str, hidden: np.ndarray) -> Case:
    """Scores the frame's own samples where they are hidden."""
    return Case(f"{case.name} {name}", case.depth * ~hidden, case.guide, case.depth * hidden)


def hide_discs(case: Case, seed: int = 0) -> Case:
    """Discs of 4 to 16 pixels' radius, over about a tenth of the frame."""
    random = generator(f"{case.name} discs {seed}")
    height, width = case.depth.shape
    hidden = np.zeros((height, width), np.uint8)
    for _ in range(height * width // 3500):
        centre = int(random.integers(width)), int(random.integers(height))
        cv2.circle(hidden, centre, int(random.integers(4, 17)), 1, -1)
    return hide(case, "discs", hidden > 0)


def crop(case: Case, left: int, top: int, width: int, height: int) -> Case:
    """In guide pixels, which must be whole samples."""
    ratio = round(case.guide.shape[1] / case.depth.shape[1])
    window = np.s_[top:top + height, left:left + width]
    samples = np.s_[top // ratio:(top + height) // ratio, left // ratio:(left + width) // ratio]
    return Case(case.name, case.depth[samples].copy(), case.guide[window].copy(),
                case.truth[window].copy())
