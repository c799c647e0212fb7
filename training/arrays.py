"""Array types, and the resampling that every part of the training shares."""
import cv2
import numpy as np

Array = np.ndarray
Random = np.random.Generator


def shrunk(image: Array, height: int, width: int) -> Array:
    """The mean over each new pixel's area."""
    return cv2.resize(image, (width, height), interpolation=cv2.INTER_AREA)


def enlarged(image: Array, height: int, width: int) -> Array:
    return cv2.resize(image, (width, height), interpolation=cv2.INTER_LINEAR)


def picked(image: Array, height: int, width: int) -> Array:
    """The pixel under each new pixel's centre."""
    return cv2.resize(image, (width, height), interpolation=cv2.INTER_NEAREST_EXACT)


def blurred(image: Array, deviation: float) -> Array:
    return cv2.GaussianBlur(image, (0, 0), deviation) if deviation > 0.25 else image


def coordinates(height: int, width: int) -> tuple[Array, Array]:
    """x as a row and y as a column, which broadcast to an image."""
    return np.arange(width, dtype=np.float32)[None], np.arange(height, dtype=np.float32)[:, None]


def between(rng: Random, low: float, high: float) -> float:
    """Uniform in the logarithm."""
    return low * (high / low) ** rng.random()


def chance(rng: Random, probability: float) -> bool:
    return rng.random() < probability


def ripples(rng: Random, shape: tuple[int, ...], length: float = 0) -> Array:
    """Gaussian noise of deviation 1, smoothed by a Gaussian of deviation `length`."""
    height, width = shape[:2]
    coarse = max(1.0, length / 1.3)
    noise = rng.standard_normal((int(height / coarse) + 4, int(width / coarse) + 4), np.float32)
    noise = blurred(noise, length / coarse)[2:-2, 2:-2] if length > 0.25 else noise[2:-2, 2:-2]
    if min(noise.shape) < 2:
        noise = rng.standard_normal((2, 2), np.float32)
    if noise.shape != (height, width):
        noise = cv2.resize(noise, (width, height), interpolation=cv2.INTER_CUBIC)
    return noise / float(np.sqrt(np.mean(noise * noise)) + 1e-9)


def window(rng: Random, image: Array, height: int, width: int) -> tuple[slice, slice]:
    top, left = rng.integers(image.shape[0] - height + 1), rng.integers(image.shape[1] - width + 1)
    return slice(top, top + height), slice(left, left + width)
