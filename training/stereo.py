"""A real stereo matcher's errors, on photographed pairs and on generated ones."""
import cv2
import numpy as np

from arrays import Array, Random, between, blurred, chance, coordinates, ripples, window
from frames import Case
from scenes import Scene


def with_right_view(rng: Random, scene: Scene) -> Scene:
    nearness = scene.nearness
    low, high = np.percentile(nearness, [1, 99])
    gain = min(rng.uniform(20, 60) / max(high - low, 1e-3), 300 / high)
    disparity = np.clip((nearness - low) * gain + rng.uniform(5, 20), 2, 78).astype(np.float32)
    height, width = disparity.shape
    x, y = np.broadcast_arrays(*coordinates(height, width))
    # Later pixels of a row are written last, and where two collide the later one is nearer.
    moved = np.zeros_like(disparity)
    moved[y.astype(int), np.clip(np.rint(x - disparity), 0, width - 1).astype(int)] = disparity
    seen = moved > 0
    next_seen = np.minimum.accumulate(np.where(seen, x, width - 1)[:, ::-1], 1)[:, ::-1]
    moved = np.take_along_axis(moved, next_seen.astype(int), 1)
    # What only the right view sees is made up from the background beside it.
    source = np.where(seen, x, 2 * next_seen - x) + moved
    right = cv2.remap(scene.colour, source, y.copy(), cv2.INTER_LINEAR,
                      borderMode=cv2.BORDER_REFLECT)
    return Scene(scene.colour, disparity, scene.known, right)


def exposed(rng: Random, view: Array, gain: float, noise: float, unevenness: float) -> Array:
    light = gain * (1 + unevenness * ripples(rng, view.shape, between(rng, 8, 60)))
    view = view * light[..., None] + noise * rng.standard_normal(view.shape, np.float32)
    return np.clip(view + 0.5, 0, 255).astype(np.uint8)


def matched(rng: Random, scene: Scene, side: int) -> Case:
    if scene.right is None:
        scene = with_right_view(rng, scene)
    assert scene.right is not None
    search = 80
    part = window(rng, scene.nearness, side, side + search)
    views = [scene.colour[part], scene.right[part]]
    if chance(rng, 0.3):  # less texture to match
        keep = between(rng, 0.15, 0.8)
        bases = [cv2.bilateralFilter(np.ascontiguousarray(view), 5, 25, 3) for view in views]
        views = [blurred(base + keep * (view - base), 0.5) for base, view in zip(bases, views)]
    gain, noise = between(rng, 0.4, 1.2), between(rng, 0.3, 3)
    unevenness = between(rng, 0.003, 0.06)
    left, right = (exposed(rng, view, gain, noise, unevenness) for view in views)
    block = int(rng.choice([3, 5, 5, 5, 7, 9]))
    penalty = int(24 * block * block * between(rng, 0.4, 1.8))
    matcher = cv2.StereoSGBM.create(
        0, search, block, penalty, 4 * penalty, int(rng.choice([0, 1, 2, 99])), 0,
        int(rng.integers(3, 16)), int(rng.choice([0, 50, 100, 100, 200])), int(rng.integers(1, 4)),
        int(rng.choice([cv2.STEREO_SGBM_MODE_SGBM, cv2.STEREO_SGBM_MODE_SGBM_3WAY,
                        cv2.STEREO_SGBM_MODE_HH])))
    found = matcher.compute(left, right)[:, search:].astype(np.float32) / 16
    found[found <= 0] = np.nan
    truth = np.where(scene.known, scene.nearness, np.float32(np.nan))[part][:, search:]
    guide = left[:, search:, rng.permutation(3)]
    if chance(rng, 0.08):
        return Case(1 / (found + 10), guide, 1 / (truth + 10), sided=True)
    return Case(found, guide, truth, disparity=chance(rng, 0.25), sided=True)
