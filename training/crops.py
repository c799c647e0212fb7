"""Parts of frames."""
import math
from dataclasses import replace

from arrays import Random, chance
from frames import Frame


def stretch(rng: Random, samples: int, pixels: int, crop: int) -> tuple[slice, slice]:
    """About `crop` samples along one axis, from and to where a pixel's border is a sample's too."""
    step = samples // math.gcd(samples, pixels)
    count = min(samples, -(-crop // step) * step)
    first = step * int(rng.integers((samples - count) // step + 1))
    return (slice(first, first + count),
            slice(first * pixels // samples, (first + count) * pixels // samples))


def cropped(rng: Random, frame: Frame, crop: int) -> Frame:
    """A random part, mirrored at random. Rows stay rows, as a stereo matcher's streaks do."""
    coarse, fine = zip(*(stretch(rng, samples, pixels, crop)
                         for samples, pixels in zip(frame.sensor.shape[1:], frame.truth.shape)))
    mirror = (slice(None, None, rng.choice([1, -1])),
              slice(None, None, -1 if chance(rng, 0.07 if frame.sided else 0.5) else 1))
    return replace(frame, guide=frame.guide[fine][mirror], truth=frame.truth[fine][mirror],
                   sensor=frame.sensor[(..., *coarse)][(..., *mirror)],
                   taught=None if frame.taught is None else frame.taught[fine][mirror])
