"""Small scenes whose truth is exact, each for one kind of fault."""
from dataclasses import replace

import cv2
import numpy as np
from scipy import ndimage

from datasets import Case
from degradations import generator


def to_guide(colours: np.ndarray, random: np.random.Generator, noise: float = 1.5) -> np.ndarray:
    return np.clip(colours + random.normal(0, noise, colours.shape), 0, 255).astype(np.uint8)


def tiled_floor(seed: int, ratio: int = 1, size: tuple[int, int] = (320, 240)) -> Case:
    """A steep plane in millimetres with noise that grows as depth squared, and thin legs on it
    for odd seeds."""
    random = generator(f"floor {seed}")
    width, height = size
    y, x = np.indices((height, width)) / height
    depth = 1e3 / (0.2 + random.uniform(0.5, 0.9) * y + random.uniform(-0.05, 0.05) * x)
    u, v = (x - 0.6) * depth / 220, depth / 260
    tiles = 150 + 70 * ((np.floor(u) + np.floor(v)) % 2) * (seed % 3 > 0)
    colours = np.where((u % 1 < 0.07) | (v % 1 < 0.07), 70, tiles)[..., None] * [0.85, 0.95, 1]
    for leg in range(4 * (seed % 2)):
        left, foot = width * (leg + 1) // 5, int(height * random.uniform(0.6, 0.9))
        window = np.s_[height // 5:foot, left:left + (2 + leg) * ratio]
        depth[window], colours[window] = depth[foot, left], (30, 45, 70)
    samples = cv2.resize(depth, (width // ratio, height // ratio), interpolation=cv2.INTER_AREA)
    samples += random.normal(0, 1, samples.shape) * random.uniform(1.5e-6, 4e-6) * samples**2
    return Case(f"floor {seed}", np.round(samples).astype(np.float32), to_guide(colours, random),
                depth.astype(np.float32))


def shapes(seed: int, textured: bool, size: tuple[int, int] = (320, 240)) -> Case:
    """Flat cards in front of a wall, as a ground truth to degrade."""
    random = generator(f"shapes {seed}")
    width, height = size
    labels = np.zeros((height, width), np.uint8)
    for label in range(1, 4):
        centre = (width * label / 4, height * random.uniform(0.3, 0.7))
        extent = (width * random.uniform(0.15, 0.25), height * random.uniform(0.3, 0.7))
        if label == 2:
            cv2.ellipse(labels, (centre, extent, random.uniform(0, 180)), label, -1)
        else:
            angle = random.uniform(-30, 30) * (label == 1)
            cv2.fillConvexPoly(labels, cv2.boxPoints((centre, extent, angle)).astype(int), label)
    depth = np.array([3000, *np.sort(random.uniform(1000, 2500, 3))[::-1]], np.float32)[labels]
    colours = random.permutation([(40, 60, 170), (190, 180, 170), (70, 130, 60), (110, 70, 90)])
    texture = ndimage.gaussian_filter(random.normal(0, 90, labels.shape), 1.5)[..., None]
    guide = to_guide(colours[labels] + texture * textured, random, 1.5 * textured)
    return Case(f"shapes{seed}", depth, guide, depth)


def shadows(seed: int, contrast: float) -> Case:
    """Cards with the occlusion shadows of a structured-light sensor, which alone are scored."""
    case = shapes(seed, textured=True)
    random = generator(f"shadows {seed}")
    nearest_to_the_right = ndimage.minimum_filter1d(case.truth, 13, axis=1, origin=-6)
    shadow = nearest_to_the_right < case.truth
    noisy = case.truth + random.normal(0, 2e-6, shadow.shape) * case.truth**2
    return replace(case, name=f"shadows {seed}", depth=(noisy * ~shadow).astype(np.float32),
                   guide=to_guide(128 + contrast * (case.guide - 128.0), random, 1),
                   truth=case.truth * shadow)
