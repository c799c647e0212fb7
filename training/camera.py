"""What a colour camera makes of a scene."""
import cv2
import numpy as np

from arrays import Array, Random, between, blurred, chance, ripples
from scenes import Scene


def smeared(rng: Random, image: Array, length: float) -> Array:
    """Blurred by motion along a line."""
    kernel = np.zeros((15, 15), np.float32)
    turn = rng.uniform(0, np.pi)
    for along in np.linspace(-0.5, 0.5, 15) * min(length, 14):
        kernel[7 + round(along * np.sin(turn)), 7 + round(along * np.cos(turn))] += 1 / 15
    return cv2.filter2D(image, -1, kernel)


def photograph(rng: Random, scene: Scene, softness: float, dark: bool = False) -> Array:
    """`softness` is the most blur that the lens adds, in pixels."""
    image = scene.colour[..., rng.permutation(3)] if chance(rng, 0.5) else scene.colour
    image = np.ascontiguousarray(image)
    if chance(rng, 0.2 if scene.plain else 0.6):
        image = blurred(image, rng.uniform(0, softness))
    if softness > 1 and chance(rng, 0.25):
        image = smeared(rng, image, rng.uniform(2, 11))
    if chance(rng, 0.15):
        image = image + rng.uniform(0.3, 1.2) * (image - blurred(image, 1.5))
    dark = dark or chance(rng, 0.06)
    image = image * (between(rng, 0.15, 0.6) if dark else rng.uniform(0.7, 1.3))
    if chance(rng, 0.5 if scene.plain else 0.7):
        strength = between(rng, 8, 28) if chance(rng, 0.07) else between(rng, 0.3, 3.5)
        if strength > 8 or chance(rng, 0.5):
            image = image + strength * rng.standard_normal(image.shape, np.float32)
        else:
            image = image + strength * ripples(rng, image.shape, rng.uniform(0, 1))[..., None]
    guide = np.clip(image + 0.5, 0, 255).astype(np.uint8)
    if chance(rng, 0.1):
        guide = np.repeat(guide[..., 1:2], 3, 2)
    if chance(rng, 0.25):
        quality = [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(55, 97))]
        guide = cv2.imdecode(cv2.imencode(".jpg", guide, quality)[1], cv2.IMREAD_COLOR)
    return guide
