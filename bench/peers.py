"""The OpenCV filters that depthmend is compared with."""
import itertools
import os
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Callable, Iterator, Optional

import cv2
import numpy as np

from datasets import Case

Setting = tuple[float, ...]
Filter = Callable[[np.ndarray], np.ndarray]


def bicubic(depth: np.ndarray, guide: np.ndarray) -> np.ndarray:
    return cv2.resize(depth, guide.shape[1::-1], interpolation=cv2.INTER_CUBIC)


@dataclass(frozen=True)
class Peer:
    name: str
    prepare: Callable[..., Filter]  # of the guide and a setting; once for depth and mask
    tof_settings: dict[int, Setting]  # by ratio, from a coarse grid on art and book
    grid: tuple[Setting, ...]  # the values of each parameter that tuning may choose

    def run(self, depth: np.ndarray, guide: np.ndarray, setting: Setting) -> np.ndarray:
        """With holes, the filtered depth is divided by the filtered mask."""
        apply = self.prepare(guide, *setting)
        smoothed = apply(bicubic(depth, guide))
        if depth.min() > 0:
            return smoothed
        mask = apply(bicubic((depth > 0).astype(np.float32), guide))
        with np.errstate(all="ignore"):
            return np.where(mask > 1e-30, smoothed / mask, depth.max() / 2)

    def tune(self, cases: list[Case]) -> tuple[float, Setting]:
        """The lowest mean MAE and its setting, by descent from the middle of the grid."""
        scores: dict[tuple[int, ...], float] = {}

        def setting(point: tuple[int, ...]) -> Setting:
            return tuple(values[i] for values, i in zip(self.grid, point))

        def score(point: tuple[int, ...]) -> float:
            if point not in scores:
                errors = [c.score(self.run(c.depth, c.guide, setting(point)))[0] for c in cases]
                scores[point] = float(np.nan_to_num(np.mean(errors), nan=np.inf))
            return scores[point]

        best = tuple(len(values) // 2 for values in self.grid)
        previous: Optional[tuple[int, ...]] = None
        while best != previous:
            around = (range(max(i - 1, 0), min(i + 2, len(v))) for i, v in zip(best, self.grid))
            previous, best = best, min([best, *itertools.product(*around)], key=score)
        return scores[best], setting(best)


def smoother(guide: np.ndarray, weight: float, sigma: float) -> Filter:
    return cv2.ximgproc.createFastGlobalSmootherFilter(guide, weight, sigma).filter


def guided(guide: np.ndarray, radius: int, epsilon: float) -> Filter:
    return cv2.ximgproc.createGuidedFilter(guide, radius, epsilon).filter


def bilateral(guide: np.ndarray, space: float, colour: float) -> Filter:
    joint = guide.astype(np.float32)
    return lambda image: cv2.ximgproc.jointBilateralFilter(joint, image, -1, colour, space)


@contextmanager
def silenced() -> Iterator[None]:
    """OpenCV's bilateral solver prints its progress."""
    sys.stdout.flush()
    with open(os.dup(1), "wb") as saved, open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            os.dup2(saved.fileno(), 1)


def solver(guide: np.ndarray, space: float, colour: float, weight: float) -> Filter:
    bgr = cv2.cvtColor(guide, cv2.COLOR_RGB2BGR)

    def apply(image: np.ndarray) -> np.ndarray:
        with silenced():
            return cv2.ximgproc.fastBilateralSolverFilter(
                bgr, image, np.ones_like(image), None, space, colour, colour, weight)
    return apply


SMOOTHER = Peer("fast global smoother", smoother,
                {2: (300, 2), 4: (100, 4), 8: (1000, 2), 16: (3000, 2)},
                ((0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10000, 30000),
                 (1, 1.4, 2, 3, 4, 6, 8, 12, 16, 32, 64, 256)))
PEERS = (
    SMOOTHER,
    Peer("guided filter", guided, {2: (5, 30), 4: (8, 30), 8: (12, 4), 16: (18, 4)},
         ((1, 2, 3, 5, 8, 12, 18, 27), (1, 4, 12, 30, 100, 400, 2000))),
    Peer("joint bilateral filter", bilateral,
         {2: (10, 15), 4: (10, 15), 8: (10, 15), 16: (10, 40)},
         ((1, 1.5, 2.2, 3.3, 5, 7, 10, 14), (4, 8, 15, 25, 40, 80))),
    Peer("fast bilateral solver", solver,
         {2: (8, 8, 32), 4: (8, 4, 128), 8: (12, 4, 128), 16: (12, 4, 128)},
         ((2, 3, 5, 8, 12, 18), (2, 4, 8, 16), (0.5, 2, 8, 32, 128, 512))),
)
