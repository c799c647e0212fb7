"""The noise of structured light and stereo cameras, in 1/z. docs/training.md plots its spectrum."""
import cv2
import numpy as np

from arrays import Array, Random, between, blurred, chance, coordinates, ripples

LENGTHS = np.array([0.25, 0.7, 1.5, 3, 6, 12, 24, 48])


def shared_errors(rng: Random, shape: tuple[int, ...], peak: float) -> Array:
    """Of deviation 1. Their power is highest at the length `peak`, and has a long tail beyond."""
    rise, fall = rng.uniform(0.6, 2), rng.uniform(0.1, 1.1) if chance(rng, 0.8) else 3
    shares = (LENGTHS / peak) ** np.where(LENGTHS < peak, rise, -fall)
    shares *= np.exp(rng.normal(0, 0.25, len(LENGTHS))) / (1 + LENGTHS / 60)
    shares /= np.linalg.norm(shares)
    stretch = np.exp(rng.normal(0.05, 0.2))
    squeezed = round(shape[0] * stretch), round(shape[1] / stretch)
    errors = sum((float(share) * ripples(rng, squeezed, length)
                  for share, length in zip(shares, LENGTHS) if share > 0.02), np.float32(0))
    return cv2.resize(errors, shape[::-1])


def unevenness(rng: Random, nearness: Array, brightness: Array, peak: float) -> Array:
    """How the errors' size changes with slant, distance and light, and from thing to thing."""
    distance = -np.log(nearness)
    slant = np.minimum(3, 600 * np.hypot(*np.gradient(blurred(distance, 1.5))))
    size = (rng.uniform(0, 0.8) * np.log1p(slant) + rng.uniform(-0.5, 1.3) * distance
            + rng.uniform(0, 0.55) * np.sin(between(rng, 2, 12) * distance + rng.uniform(0, 7))
            + rng.uniform(-0.5, 0.1) * np.log(cv2.blur(brightness, (9, 9)) + 25)
            + rng.uniform(0, 0.55) * ripples(rng, nearness.shape, between(rng, 25, 90))
            + rng.uniform(0, 0.45) * ripples(rng, nearness.shape, max(3, 2 * peak)))
    return np.exp(np.minimum(size - np.median(size[::4, ::4]), 2)).astype(np.float32)


def triangulated(rng: Random, nearness: Array, brightness: Array, even: bool) -> Array:
    """`even` noise is the same everywhere, as in tests with generated input."""
    typical, peak = float(np.median(nearness[::4, ::4])), between(rng, 0.6, 13)
    noise = typical * between(rng, *((0.001, 0.015) if even else (0.0003, 0.009)))
    errors = (ripples(rng, nearness.shape, peak * chance(rng, 0.7)) if even and chance(rng, 0.7)
              else shared_errors(rng, nearness.shape, peak))
    if not even and chance(rng, 0.85):
        errors = errors * unevenness(rng, nearness, brightness, peak)
    if not even and chance(rng, 0.15):  # upright bands, as a Kinect has
        columns = np.repeat(rng.normal(0, rng.uniform(0.2, 0.8), 600), rng.integers(2, 50, 600))
        errors = errors + columns[:nearness.shape[1]].astype(np.float32)
    if not even and chance(rng, 0.6):  # a calibration that is slightly off bends every plane
        x, y = (axis / 224 - rng.uniform(0, 2) for axis in coordinates(*nearness.shape))
        warp = rng.normal(0, between(rng, 0.2, 1.2), 3).astype(np.float32)
        errors = errors + warp[0] * (x * x - 0.5) + warp[1] * x * y + warp[2] * (y * y - 0.5)
    seen = nearness + noise * errors
    if not even and chance(rng, 0.35):  # a matcher leans towards whole disparities
        period = typical * between(rng, 0.008, 0.09)
        phase = 2 * np.pi * seen / period
        lean = np.sin(phase) + rng.uniform(0, 0.5) * np.sin(2 * phase + rng.uniform(0, 7))
        seen = seen + min(0.12 * period, noise * rng.uniform(0.5, 3.5)) * lean
    if chance(rng, 0.35 if even else 0.6):
        height = between(rng, *((5, 30) if chance(rng, 0.2) else (0.5, 7)))
        step = min(0.04 * typical, noise * height)
        seen = (np.rint(seen / step - 0.3) + 0.3) * step
    return seen.astype(np.float32)
