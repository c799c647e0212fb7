"""A user's own frames, from the folders depth, guide and truth."""
from pathlib import Path

import cv2
import numpy as np

from arrays import Array
from frames import Case


def read_image(path: Path, flags: int) -> Array:
    try:
        image = (np.load(path) if path.suffix.lower() == ".npy"
                 else cv2.imdecode(np.fromfile(path, np.uint8), flags))
    except (OSError, ValueError, cv2.error) as error:
        raise SystemExit(f"{path} cannot be read: {error}") from error
    if image is None:
        raise SystemExit(f"{path} is no image that OpenCV reads.")
    return image


def read_depth(path: Path) -> Array:
    depth = np.squeeze(read_image(path, cv2.IMREAD_ANYDEPTH)).astype(np.float32)
    valid = np.isfinite(depth) & (depth > 0)
    if depth.ndim != 2 or not valid.any():
        raise SystemExit(f"{path} must have one channel, with some values above 0.")
    return np.where(valid, depth, np.float32(np.nan))


def files_by_stem(folder: Path) -> dict[str, Path]:
    if not folder.is_dir():
        raise SystemExit(f"{folder} is not a folder.")
    return {path.stem: path for path in sorted(folder.iterdir())
            if path.is_file() and not path.name.startswith(".")}


def read_cases(folder: Path, disparity: bool) -> list[Case]:
    depths, guides, truths = (files_by_stem(folder / name) for name in ("depth", "guide", "truth"))
    cases = []
    for stem, path in depths.items():
        if stem not in guides or stem not in truths:
            raise SystemExit(f"{path} has no namesake in both guide and truth.")
        guide = read_image(guides[stem], cv2.IMREAD_COLOR | cv2.IMREAD_IGNORE_ORIENTATION)
        if guides[stem].suffix.lower() == ".npy":
            raise SystemExit(f"{guides[stem]} must be an image file.")
        case = Case(read_depth(path), guide[..., ::-1], read_depth(truths[stem]),
                    disparity=disparity, sided=True)
        (rows, columns), (height, width) = case.samples.shape, case.truth.shape
        if guide.shape[:2] != (height, width):
            raise SystemExit(f"{truths[stem]} must have the size of its guide.")
        if not 1 <= width / columns <= 32 or abs(height * columns / width - rows) >= 1:
            raise SystemExit(f"{guides[stem]} must be 1 to 32 times its depth map, in both sides.")
        cases.append(case)
    if len(cases) < 2:
        raise SystemExit(f"{folder} needs two frames or more: one is kept for validation.")
    return cases
