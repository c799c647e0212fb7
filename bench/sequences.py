"""Videos with a ground truth, and their flicker."""
from dataclasses import replace

import cv2
import numpy as np
from scipy import ndimage

import datasets
import synthetic
from datasets import Case
from degradations import generator

SETTLED = 5  # frames that are not scored


def field(random: np.random.Generator, shape: tuple[int, ...], length: float) -> np.ndarray:
    noise = ndimage.gaussian_filter(random.normal(0, 1, shape), length)
    return noise / noise.std()


def still(seed: int, frames: int = 20, size: tuple[int, int] = (640, 480)) -> list[Case]:
    """Clutter in millimetres. The noise is smeared, and a part of it is the same in every frame."""
    scene = synthetic.clutter(200 + seed, size)
    random = generator(f"still {seed}")
    length, amount = random.uniform(1, 3), random.uniform(0.2, 0.5)
    fixed_share = random.uniform(0.2, 0.5)
    fixed = field(random, scene.truth.shape, 1.5 * length) * fixed_share**0.5
    truth = np.float32(2e5) / scene.truth
    lit = ndimage.minimum_filter1d(truth, 7, axis=1, origin=-3) > 0.9 * truth
    cases = []
    for index in range(frames):
        noise = fixed + field(random, truth.shape, length) * (1 - fixed_share)**0.5
        depth = np.round(2e5 / (scene.truth + amount * noise))
        depth *= lit & (field(random, truth.shape, 2) < 2.2)
        guide = synthetic.to_guide(scene.guide.astype(float), random, 2)
        cases.append(Case(f"still {seed}, {index}", depth.astype(np.float32), guide, truth))
    return cases


def wavering(seed: int, frames: int = 20, size: tuple[int, int] = (640, 480)) -> list[Case]:
    """A still camera as real ones are. Noise has long waves, is uneven, and lingers. Outlines and
    holes are ragged anew in each frame. The guide is grainy, shakes, and its lamp flickers."""
    scene = synthetic.clutter(400 + seed, size)
    random = generator(f"wavering {seed}")
    shape, truth = scene.truth.shape, np.float32(2e5) / scene.truth
    y, x = np.indices(shape).astype(np.float32)
    lengths = random.uniform(0.7, 2), random.uniform(3, 6), random.uniform(10, 20)
    amounts = random.uniform(0.05, 0.25, 3) * (1, 1, 0.5)
    lingering, raggedness, step = random.uniform(0, 0.4), random.uniform(0.3, 1.2), seed % 2 * 0.4

    def waves() -> np.ndarray:
        return np.tensordot(amounts, [field(random, shape, length) for length in lengths], 1)

    lit = ndimage.minimum_filter1d(truth, 9, axis=1, origin=-4) > 0.9 * truth
    fixed, noise, unevenness = waves(), waves(), np.exp(0.5 * field(random, shape, 20))
    weak, cases = field(random, shape, 12), []
    for index in range(frames):
        places = [np.float32(axis + raggedness * field(random, shape, 2)) for axis in (x, y)]
        seen = cv2.remap(scene.truth * lit, *places, cv2.INTER_NEAREST,
                         borderMode=cv2.BORDER_REPLICATE)
        noise = lingering * noise + (1 - lingering**2)**0.5 * waves()
        disparity = seen + unevenness * (noise + 0.7 * fixed) + random.normal(0, 0.03)
        disparity = np.round(disparity / step) * step if step else disparity
        valid = (seen > 0) & (weak + 0.4 * field(random, shape, 2) < 1.7)
        shakes = [axis + np.float32(random.normal(0, 0.1)) for axis in (x, y)]
        shaken = cv2.remap(scene.guide, *shakes, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
        lamp = 1 + 0.03 * np.sin(y / 25 + 2 * index)
        grain = 3 * field(random, shape, 1)
        guide = synthetic.to_guide(shaken * lamp[..., None] + grain[..., None], random)
        depth = (valid * np.round(2e5 / np.maximum(disparity, 1))).astype(np.float32)
        cases.append(Case(f"wavering {seed}, {index}", depth, guide, truth))
    return cases


def moving(seed: int, frames: int = 20, size: tuple[int, int] = (480, 320)) -> list[Case]:
    """Cards that drift and approach before a panning wall, with outlines that are ragged anew."""
    random = generator(f"moving {seed}")
    width, height = size
    y, x = np.indices((height, width)).astype(np.float32)
    layers = [(synthetic.clutter(300 + 10 * seed + k, (2 * width, 2 * height)).guide,
               random.uniform(0.1, 0.9, 2) * size, random.normal(0, 1 + 0.5 * k, 2),
               random.uniform(0.05, 0.2, 2) * width, 4500 - 550 * k, random.normal(0, 0.004))
              for k in range(6)]
    cases = []
    for t in range(frames):
        truth, colours = np.zeros_like(x), np.zeros((*x.shape, 3))
        for k, (paint, start, speed, radii, distance, approach) in enumerate(layers):
            zoom = 1 + approach * t
            u, v = ((axis - start[i] - speed[i] * t) * zoom for i, axis in enumerate((x, y)))
            inside = (np.hypot(u / radii[0], v / radii[1]) < 1) | (k == 0)
            seen = cv2.remap(paint, np.float32(u + width), np.float32(v + height), cv2.INTER_LINEAR,
                             borderMode=cv2.BORDER_REFLECT)
            truth[inside], colours[inside] = (distance * zoom + 0.8 * u)[inside], seen[inside]
        shifts = (np.float32(axis + 1.2 * field(random, x.shape, 3)) for axis in (x, y))
        depth = cv2.remap(ndimage.minimum_filter(truth, 3), *shifts, cv2.INTER_NEAREST,
                          borderMode=cv2.BORDER_REPLICATE)
        depth += np.float32(3e-6 * depth**2 * field(random, x.shape, 1.5))
        depth *= field(random, x.shape, 3) < 1.8
        cases.append(Case(f"moving {seed}, {t}", np.round(depth),
                          synthetic.to_guide(colours, random), truth))
    return cases


def corridor() -> list[Case]:
    return [datasets.frame(path.stem, str(path), f"video/corridor/rgb/{path.stem}.jpg",
                           f"video/corridor/gt/{path.name}")
            for path in datasets.find_all("video/corridor/depth/*.png")]


def cards(name: str) -> list[Case]:
    """`trail` or `approach`."""
    return [datasets.frame(path.stem, str(path), f"video/{name}/color/{path.stem}.*",
                           f"video/{name}/truth/{path.name}")
            for path in datasets.find_all(f"video/{name}/depth/*.png")]


def unguided(cases: list[Case]) -> list[Case]:
    return [replace(case, guide=np.full_like(case.guide, 128)) for case in cases]


def score(cases: list[Case], results: list[np.ndarray]) -> tuple[float, float]:
    """The MAE, and the flicker: the mean change of the error from one frame to the next."""
    errors = np.array([np.where(case.truth > 0, result - case.truth, np.nan)
                       for case, result in zip(cases, results)])[SETTLED:]
    return float(np.nanmean(np.abs(errors))), float(np.nanmean(np.abs(np.diff(errors, axis=0))))
