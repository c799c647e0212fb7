"""The tables of what a user's point cloud shows: flat walls, true shapes and empty air."""
from typing import Iterator

import cv2
import numpy as np

import datasets
import realsense
from datasets import Case
from methods import OURS, Method, Rows, last_bounds, nearest, preset, scores
from real_tables import HEADINGS

MILLIMETRES = {"tum": 0.2, "realsense": 1000.0}  # in a unit of the frames that have another
FOCAL = 0.85  # of the width: the frames have no calibration
FLYING_GAP = 0.04


def librealsense(case: Case) -> np.ndarray:
    scale = MILLIMETRES.get(case.name, 1.0)
    with realsense.chain(case.depth.shape) as run:
        return run(np.rint(case.depth * scale))[0] / scale


def all_methods() -> Iterator[tuple[str, Method]]:
    yield "librealsense", librealsense
    yield from zip(HEADINGS, map(preset, OURS))


def normals_of(depth: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Between points four pixels apart. `places` has each pixel's ray."""
    points = places * depth[..., None]
    normals = np.cross(points[2:-2, 4:] - points[2:-2, :-4], points[4:, 2:-2] - points[:-4, 2:-2])
    return normals / (np.linalg.norm(normals, axis=2, keepdims=True) + 1e-20)


def flatness(case: Case, region: tuple[slice, slice], result: np.ndarray,
             bounds: np.ndarray) -> tuple[float, float, float]:
    """Against the input's best plane: the share of its RMS distance that is left, the mean angle
    of the normals, and the share of distances that are under the bound."""
    height, width = case.depth.shape
    y, x = np.mgrid[region]
    rays = np.dstack([(x - width / 2) / (FOCAL * width), (y - height / 2) / (FOCAL * width),
                      np.ones(x.shape)])
    samples, result = case.depth[region], result[region]
    known = samples > 0
    plane = 1 / (rays @ np.linalg.lstsq(rays[known], 1 / samples[known], rcond=None)[0])
    before, after = (np.abs(depth - plane)[known] for depth in (samples, result))
    cosines = (normals_of(result, rays) * normals_of(plane, rays)).sum(2)
    spanned = known[2:-2, 4:] & known[2:-2, :-4] & known[4:, 2:-2] & known[:-4, 2:-2]
    return (float(np.linalg.norm(after) / np.linalg.norm(before)),
            float(np.degrees(np.arccos(cosines[spanned].clip(-1, 1))).mean()),
            float((after <= bounds[region][known]).mean()))


def bounds_of(name: str, case: Case) -> np.ndarray:
    """Of the last restoration, if that is ours."""
    return last_bounds(case) if name in HEADINGS else np.zeros_like(case.depth)


def walls() -> Rows:
    """Real walls, floors and tables, against the input's best plane."""
    yield ["Method", "RMS as a share of the input's", "Normals", "Under the bound"]
    for name, method in [("Input", lambda case: case.depth), *all_methods()]:
        figures = []
        for case, regions in datasets.walls():
            result = method(case)
            figures += [flatness(case, region, result, bounds_of(name, case)) for region in regions]
        shares, angles, covered = np.transpose(figures)
        yield [name, f"{np.exp(np.log(shares).mean()):.2f}", f"{angles.mean():.1f}°",
               f"{covered.mean():.0%}" * (name in HEADINGS)]


def objects() -> Rows:
    """Real objects: MAE in mm, as a share of the nearest sample's, and errors under the bound."""
    groups = [datasets.objects(name) for name in ("ycb", "oak")]
    yield ["Method", "ycb", "oak"]
    starts = [scores(nearest, cases)[:, 0].mean() for cases in groups]
    yield ["Nearest sample", *(f"{start:.2f}" for start in starts)]
    for name, method in all_methods():
        cells = []
        for cases, start in zip(groups, starts):
            figures = []
            for case in cases:
                errors = np.abs(case.errors(method(case)))
                covered = errors <= bounds_of(name, case)[case.truth > 0]
                figures.append((errors.mean(), covered.mean()))
            error, share = np.mean(figures, 0)
            bounded = f", {share:.0%}" if name in HEADINGS else ""
            cells.append(f"{error:.2f} ({error / start:.2f}){bounded}")
        yield [name, *cells]


def flying_pixels(depth: np.ndarray) -> int:
    window = np.ones((3, 3))
    near = cv2.erode(np.where(depth > 0, depth, np.float32(np.inf)), window)
    gaps = np.minimum(depth - near, cv2.dilate(depth, window) - depth)
    return int(((depth > 0) & (gaps > FLYING_GAP * depth)).sum())


def flying() -> Rows:
    """Pixels that are over 4% from both the nearest and the farthest of their 3 x 3."""
    cases = [datasets.sensor(name) for name in ("tum", "nyu", "room", "realsense")]
    yield ["Method", *(case.name for case in cases)]
    for name, method in [("Input", lambda case: case.depth), ("Nearest sample", nearest),
                         *all_methods()]:
        yield [name, *(f"{flying_pixels(method(case)):,}" for case in cases)]
