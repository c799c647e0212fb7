"""Small scenes whose truth is exact, each for one kind of fault."""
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
    # Real sensors smooth their own noise.
    noise = ndimage.gaussian_filter(random.normal(0, 1, samples.shape), 0.8 * (seed % 5 > 2))
    samples += noise / noise.std() * random.uniform(1.2e-6, 4e-6) * samples**2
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


def clutter(seed: int, size: tuple[int, int] = (640, 480)) -> Case:
    """Slanted and curved things in 8-bit levels, with texture that has nothing to do with depth."""
    random = generator(f"clutter {seed}")
    y, x = np.indices(size[::-1]) / size[0]
    depth, colours = np.zeros(x.shape), np.zeros((*x.shape, 3))
    for index, level in enumerate(np.sort(random.uniform(60, 200, 10))):
        angle, (across, along) = random.uniform(0, np.pi), random.uniform(0.01, 0.2, 2)
        dx, dy = x - random.random(), y - 0.75 * random.random()
        u, v = dx * np.cos(angle) + dy * np.sin(angle), dy * np.cos(angle) - dx * np.sin(angle)
        radius = np.hypot(u / across, v / along)
        inside = radius < 1 if index % 2 else (abs(u) < across) & (abs(v) < along) | (index == 0)
        surface = level + random.normal(0, 40) * u + 12 * (index % 2) * (1 - radius**2)
        stripes = np.sin(u * random.uniform(40, 300)) * np.cos(v * random.uniform(0, 200)) > 0
        pattern = stripes[..., None] * random.normal(0, 35, 3) * random.integers(2)
        depth[inside] = surface[inside]
        colours[inside] = (random.uniform(30, 220, 3) + pattern)[inside]
    guide = to_guide(cv2.GaussianBlur(colours, (3, 3), random.uniform(0.1, 0.7)), random)
    truth = np.maximum(depth, 10).astype(np.float32)
    return Case(f"clutter{seed}", truth, guide, truth)


def structured_light(seed: int, size: tuple[int, int] = (640, 480)) -> Case:
    """Clutter in millimetres, from disparities whose noise is smeared and which come in steps."""
    scene = clutter(100 + seed, size)
    random = generator(f"structured light {seed}")
    noise = ndimage.gaussian_filter(random.normal(0, 1, scene.truth.shape), random.uniform(1, 3))
    amount = np.exp(random.uniform(np.log(0.1), np.log(0.8)))
    step = amount * random.uniform(0.5, 2)
    behind = 400 * (seed % 3 == 0)  # a narrow range of depths hides how the noise grows
    disparity = np.round((scene.truth + amount * noise / noise.std()) / step) * step
    depth, truth = (np.float32(3e5) / (d + behind) for d in (disparity, scene.truth))
    depth *= ndimage.minimum_filter1d(truth, 13, axis=1, origin=-6) > 0.93 * truth  # shadows
    return Case(f"structured light {seed}", depth.astype(np.float32), scene.guide, truth)
