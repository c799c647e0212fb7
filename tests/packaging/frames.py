"""A small made-up frame, in millimetres: a red box before a slanted green wall."""
import numpy as np

BOX_DEPTH = 1500


def frame(width, height, seed=0):
    """Noisy depth with a hole, and its guide. The box moves right with the seed."""
    v, u = (np.mgrid[:height, :width] + 0.5) / np.array([height, width])[:, None, None]
    box = (abs(u - 0.35 - 0.01 * seed) < 0.15) & (abs(v - 0.4) < 0.2)
    random = np.random.default_rng(seed)
    depth = np.where(box, BOX_DEPTH, 2000 + 400 * u) + random.normal(0, 8, box.shape)
    depth[(abs(u - 0.75) < 0.08) & (abs(v - 0.7) < 0.1)] = 0
    guide = np.where(box[..., None], (200, 40, 40), (60, 160, 70))
    guide = guide + random.integers(-25, 25, guide.shape)
    return depth.astype(np.float32), guide.astype(np.uint8)
