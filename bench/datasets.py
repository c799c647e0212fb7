"""The public data sets, from the folder that DEPTHMEND_DATA names."""
import csv
import os
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

os.environ.setdefault("OPENCV_IO_ENABLE_OPENEXR", "1")

# The models learned from these scenes' colour and truth, though not from their noisy inputs.
LEARNED_SCENES = ("art", "book", "moebius")
HELD_OUT_SCENES = ("dolls", "laundry", "reindeer")
# The others are scenes of stereo/training.
HELD_OUT_KINECT = (13, 14, 18, 23, 24, 27, 30)
LIDAR = ("kitti", "street5", "street16")

SCENES = tuple(sorted(LEARNED_SCENES + HELD_OUT_SCENES))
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

    @property
    def ratio(self) -> float:
        return self.guide.shape[1] / self.depth.shape[1]

    def errors(self, result: np.ndarray) -> np.ndarray:
        return (result - self.truth)[self.truth > 0]

    def score(self, result: np.ndarray) -> tuple[float, float]:
        """MAE and RMSE."""
        errors = self.errors(result).astype(np.float64)
        return float(np.abs(errors).mean()), float(np.sqrt((errors**2).mean()))


def find_all(pattern: str) -> list[Path]:
    if "DEPTHMEND_DATA" not in os.environ:
        raise SystemExit("Set DEPTHMEND_DATA to the data folder; docs/figures.md describes it.")
    root = Path(os.environ["DEPTHMEND_DATA"])
    matches = sorted(path.relative_to(root) for path in root.glob(pattern))
    if not matches:
        raise SystemExit(f"{root} has no {pattern}.")
    return matches


def find(pattern: str) -> Path:
    first = find_all(pattern)[0]
    return os.environ["DEPTHMEND_DATA"] / first


def read_depth(pattern: str) -> np.ndarray:
    image = cv2.imread(str(find(pattern)), cv2.IMREAD_UNCHANGED)
    return np.nan_to_num((image if image.ndim == 2 else image[..., 0]).astype(np.float32))


def read_guide(pattern: str) -> np.ndarray:
    image = cv2.imread(str(find(pattern)), cv2.IMREAD_COLOR | cv2.IMREAD_IGNORE_ORIENTATION)
    return cv2.cvtColor(image, cv2.COLOR_BGR2RGB)


def tof(scene: str, ratio: int) -> Case:
    stem = f"middlebury-tof/{scene}"
    return Case(f"{scene} {ratio}x", read_depth(f"{stem}_x{ratio}.png"),
                read_guide(f"{stem}_color.png"), read_depth(f"{stem}_gt.png"))


def kinect(number: int, noisy_guide: bool = False) -> Case:
    stem = f"middlebury-kinect/{number:02}"
    suffix = "_noisy" if noisy_guide else ""
    return Case(f"kinect {number}{suffix}", read_depth(f"{stem}_depth.png"),
                read_guide(f"{stem}_color{suffix}.png"), read_depth(f"{stem}_gt.png"))


def frame(name: str, depth: str, guide: str, truth: str = "") -> Case:
    image = read_guide(guide)
    return Case(name, read_depth(depth), image,
                read_depth(truth) if truth else np.zeros(image.shape[:2], np.float32))


def sensor(name: str) -> Case:
    """Only the LiDAR frames have a ground truth."""
    stem = f"sensors/{name}"
    return frame(name, f"{stem}_depth.*", f"{stem}_color.*", f"{stem}_gt.png" * (name in LIDAR))


def objects(name: str) -> list[Case]:
    stems = (str(path).removesuffix("_gt.png") for path in find_all(f"objects/{name}*_gt.png"))
    return [frame(stem, f"{stem}_depth.png", f"{stem}_color.*", f"{stem}_gt.png") for stem in stems]


def walls() -> list[tuple[Case, list[tuple[slice, slice]]]]:
    """Real frames, each with its rectangles that lie on one plane."""
    found: dict[str, tuple[Case, list[tuple[slice, slice]]]] = {}
    for row in csv.DictReader(find("walls/regions.csv").read_text().splitlines()):
        if row["depth"] not in found:
            name = Path(row["depth"]).name.split("_")[0]
            found[row["depth"]] = frame(name, row["depth"], row["guide"]), []
        case, regions = found[row["depth"]]
        rows, columns = (slice(int(float(row[first]) * size), int(float(row[last]) * size))
                         for first, last, size in zip(("top", "left"), ("bottom", "right"),
                                                      case.depth.shape))
        regions.append((rows, columns))
    return list(found.values())


def iphone_video() -> list[Case]:
    return [frame(path.stem, str(path), str(path.with_suffix(".jpg")).replace("depth_", "frame_"))
            for path in find_all("video/iphone/depth_*.png")]


def kinect_video() -> list[Case]:
    lines = find("video/tum/associations.txt").read_text().splitlines()
    pairs = (sorted(line.split()[1::2]) for line in lines)  # depth/ sorts before rgb/
    return [frame(depth, f"video/tum/{depth}", f"video/tum/{guide}") for depth, guide in pairs]


def kinect_frames() -> list[Case]:
    return kinect_video() + [sensor(name) for name in ("tum", "nyu", "room")]


def stereo() -> list[Case]:
    """A matcher's disparities, in pixels."""
    stems = (str(path).removesuffix("_gt.png") for path in find_all("stereo/test/*_gt.png"))
    return [Case(stem, read_depth(f"{stem}_depth.png") / 16, read_guide(f"{stem}_color.png"),
                 read_depth(f"{stem}_gt.png") / 256) for stem in stems]


def enlargements(ratio: int) -> list[Case]:
    """As papers on guided super-resolution have them: Pillow's bicubic, and no border of 6."""
    cases = []
    for path in find_all("enlargement/*_gt.png"):
        truth = read_depth(str(path))
        size = truth.shape[1] // ratio, truth.shape[0] // ratio
        depth = np.array(Image.fromarray(truth).resize(size, Image.BICUBIC))
        cases.append(Case(path.stem, depth, read_guide(str(path).replace("_gt", "_color")),
                          np.pad(truth[6:-6, 6:-6], 6)))
    return cases
