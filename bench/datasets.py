"""The public data sets, from the folder that DEPTHMEND_DATA names."""
import os
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

os.environ.setdefault("OPENCV_IO_ENABLE_OPENEXR", "1")

# The constants of the accurate and fast presets are fitted on these only.
FITTED_SCENES = ("art", "book", "moebius")
FITTED_KINECT = range(1, 11)
FITTED_SENSORS = ("nyu", "tum")

HELD_OUT_SCENES = ("dolls", "laundry", "reindeer")
HELD_OUT_KINECT = range(11, 31)
HELD_OUT_SENSORS = ("room", "realsense")

SCENES = tuple(sorted(FITTED_SCENES + HELD_OUT_SCENES))
KINECT = range(1, 31)
RATIOS = (2, 4, 8, 16)

# Table 1 of Liu et al., at each of RATIOS.
PAPER_TABLE = {
    "art": (0.68, 1.07, 1.69, 3.01), "book": (0.54, 0.80, 1.10, 1.65),
    "dolls": (0.61, 0.85, 1.15, 1.78), "laundry": (0.60, 0.83, 1.17, 2.01),
    "moebius": (0.53, 0.76, 1.11, 1.74), "reindeer": (0.55, 0.82, 1.12, 2.13),
}


@dataclass(frozen=True)
class Case:
    """Depth is 0 where it is missing, and the truth is 0 where it is not scored."""

    name: str
    depth: np.ndarray
    guide: np.ndarray
    truth: np.ndarray

    def errors(self, result: np.ndarray) -> np.ndarray:
        return (result - self.truth)[self.truth > 0]

    def score(self, result: np.ndarray) -> tuple[float, float]:
        """MAE and RMSE."""
        errors = self.errors(result).astype(np.float64)
        return float(np.abs(errors).mean()), float(np.sqrt((errors**2).mean()))


def find(pattern: str) -> Path:
    if "DEPTHMEND_DATA" not in os.environ:
        raise SystemExit("Set DEPTHMEND_DATA to the data folder; docs/figures.md describes it.")
    matches = sorted(Path(os.environ["DEPTHMEND_DATA"]).glob(pattern))
    if not matches:
        raise SystemExit(f"{os.environ['DEPTHMEND_DATA']} has no {pattern}.")
    return matches[0]


def read_depth(pattern: str) -> np.ndarray:
    image = cv2.imread(str(find(pattern)), cv2.IMREAD_UNCHANGED)
    return np.nan_to_num((image if image.ndim == 2 else image[..., 0]).astype(np.float32))


def read_guide(pattern: str) -> np.ndarray:
    return cv2.imread(str(find(pattern)), cv2.IMREAD_COLOR | cv2.IMREAD_IGNORE_ORIENTATION)


def tof(scene: str, ratio: int) -> Case:
    stem = f"middlebury-tof/{scene}"
    return Case(f"{scene} {ratio}x", read_depth(f"{stem}_x{ratio}.png"),
                read_guide(f"{stem}_color.png"), read_depth(f"{stem}_gt.png"))


def kinect(number: int, noisy_guide: bool = False) -> Case:
    stem = f"middlebury-kinect/{number:02}"
    suffix = "_noisy" if noisy_guide else ""
    return Case(f"kinect {number}{suffix}", read_depth(f"{stem}_depth.png"),
                read_guide(f"{stem}_color{suffix}.png"), read_depth(f"{stem}_gt.png"))


def sensor(name: str) -> Case:
    """Only kitti has a ground truth."""
    guide = read_guide(f"sensors/{name}_color.*")
    truth = read_depth("sensors/kitti_gt.png") if name == "kitti" else np.zeros(guide.shape[:2])
    return Case(name, read_depth(f"sensors/{name}_depth.*"), guide, truth)


def kitti_half(side: int) -> Case:
    """The left half, 0, is the only real sparse frame in the fit. The right one is held out."""
    whole = sensor("kitti")
    return Case(f"kitti, {('left', 'right')[side]} half", *(
        np.hsplit(image, 2)[side].copy() for image in (whole.depth, whole.guide, whole.truth)))
