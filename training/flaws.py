"""The errors that depth sensors share. Each works on nearness, which is 1 / depth."""
import cv2
import numpy as np

from arrays import Array, Random, between, blurred, chance, coordinates, ripples, shrunk
from scenes import Scene


def disc(radius: float) -> Array:
    reach = np.arange(-int(radius), int(radius) + 1)
    return (np.hypot(reach, reach[:, None]) <= radius + 0.3).astype(np.uint8)


def near_steps(nearness: Array, radius: float, height: float = 0.025) -> Array:
    bend = np.abs(cv2.Laplacian(np.log(nearness), -1, borderType=cv2.BORDER_REPLICATE))
    return cv2.dilate((bend > height).astype(np.uint8), disc(radius)) > 0


def misplaced(rng: Random, scene: Scene, reach: float, thinning: float = 0.15,
              keep_slopes: bool = False) -> Array:
    """Outlines that are fat or thin, ragged and late, each by up to about `reach` pixels."""
    reach = float(reach)
    if reach == 0 or (scene.shown is not None and not scene.shown.any()):
        return scene.nearness
    original = nearness = scene.nearness if scene.shown is None else scene.shown
    growth = reach * rng.uniform(-thinning, 1 - thinning)
    if abs(growth) >= 1:
        grown = (cv2.dilate if growth > 0 else cv2.erode)(nearness, disc(abs(growth)))
        nearness = np.where(near_steps(nearness, abs(growth)), grown, nearness)
    raggedness = reach * rng.uniform(0, 0.3)
    length = between(rng, 0.7, 2.5) * max(1, reach / 3)
    lateness = reach * rng.uniform(0, 0.6)
    sources = [axis + rng.normal(0, lateness) + raggedness * ripples(rng, nearness.shape, length)
               + 0.3 * lateness * ripples(rng, nearness.shape, 50)
               for axis in coordinates(*nearness.shape)]
    sharp, smooth = (cv2.remap(nearness, *sources, mode, borderMode=cv2.BORDER_REPLICATE)
                     for mode in (cv2.INTER_NEAREST, cv2.INTER_LINEAR))
    moved = np.where(np.abs(sharp - smooth) < 0.004 * sharp, smooth, sharp)
    if keep_slopes:
        moved = np.where(np.abs(moved - original) < 0.04 * original, original, moved)
    return moved if scene.shown is None else np.where(scene.nearness != scene.shown,
                                                      scene.nearness, moved)


def occluded(disparity: Array) -> Array:
    """What a view from the right cannot see."""
    landing = coordinates(*disparity.shape)[0] - disparity
    return landing > np.minimum.accumulate(landing[:, ::-1], 1)[:, ::-1] + 0.6


def shadows(rng: Random, nearness: Array) -> Array:
    turns = rng.choice(4, p=[0.45, 0.05, 0.45, 0.05])
    disparity = np.rot90(nearness, turns) * between(rng, 4, 45) / float(np.median(nearness))
    return np.rot90(occluded(disparity), -turns)


def wide_hole(rng: Random, shape: tuple[int, ...], margin: float = 0, widest: float = 0.4) -> Array:
    """An ellipse or a rectangle. Its centre's margin and its radii are shares of the side."""
    x, y = (np.abs(axis / shape[0] - rng.uniform(margin, 1 - margin)) / rng.uniform(0.1, widest)
            for axis in coordinates(*shape))
    return (np.hypot(x, y) if chance(rng, 0.6) else np.maximum(x, y)) < 1


def dropouts(rng: Random, nearness: Array, colour: Array) -> Array:
    """Holes along edges, in patches, on dark or shiny things, far away, and at the border."""
    shape = nearness.shape
    holes = np.zeros(shape, bool)
    if chance(rng, 0.6):
        holes |= (near_steps(nearness, rng.uniform(0, 3), between(rng, 0.02, 0.2))
                  & (ripples(rng, shape, between(rng, 1, 8)) > rng.uniform(-1.5, 1.5)))
    if chance(rng, 0.6):
        holes |= ripples(rng, shape, between(rng, 1, 22)) > rng.uniform(0.7, 2.6)
    if chance(rng, 0.25):
        holes |= wide_hole(rng, shape)
    if chance(rng, 0.2):
        tone = shrunk(colour[..., 1], *shape) + 6 * ripples(rng, shape, 2)
        holes |= np.abs(tone - rng.choice(tone.ravel())) < between(rng, 1, 12)
    if chance(rng, 0.12):
        limit = np.percentile(nearness, between(rng, 5, 50))
        holes |= nearness * (1 + 0.02 * ripples(rng, shape, 2)) < limit
    if chance(rng, 0.12):
        np.rot90(holes, rng.integers(4))[:rng.integers(1, 2 + len(holes) // 4)] = True
    return holes


def with_wild_samples(rng: Random, samples: Array) -> Array:
    """Single samples that mean nothing. This and the next work on any quantity."""
    values = float(np.nanmedian(samples)) * rng.uniform(0.1, between(rng, 2, 40), samples.shape)
    wild = rng.random(samples.shape) < between(rng, 0.01, 0.08)
    return np.where(wild, values.astype(np.float32), samples)


def with_specks(rng: Random, samples: Array) -> Array:
    """Small groups of wrong samples, in holes too."""
    samples = samples.copy()
    typical = float(np.nanmedian(samples))
    places = rng.integers(samples.shape, size=(1 + int(samples.size * between(rng, 1e-4, 1e-3)), 2))
    holes = np.argwhere(np.isnan(samples))
    if len(holes):
        places = np.vstack([places, rng.choice(holes, rng.integers(1, 5))])
    for top, left in places:
        side = rng.integers(1, 5)
        samples[top:top + side, left:left + max(1, side + rng.integers(-1, 2))] = (
            typical * between(rng, 0.12, 4))
    return samples


def with_flying_pixels(rng: Random, nearness: Array) -> Array:
    """Samples on an edge lie anywhere between its two sides."""
    near, far = cv2.dilate(nearness, disc(1)), cv2.erode(nearness, disc(1))
    flying = near_steps(nearness, 0) & (rng.random(nearness.shape) < rng.uniform(0.2, 1.6))
    if chance(rng, 0.65):  # on one side of the edge only
        flying &= (nearness > (near + far) / 2) == chance(rng, 0.5)
    if chance(rng, 0.8):
        share = rng.random(nearness.shape, np.float32)
        mixed = (far + share * (near - far) if chance(rng, 0.4)
                 else 1 / (share / near + (1 - share) / far))
        return np.where(flying, mixed, nearness)
    return blurred(nearness, rng.uniform(0.4, 1.6))
