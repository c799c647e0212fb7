"""Resampling and small windows, on tensors whose last two axes are rows and columns."""
import functools
from dataclasses import dataclass
from typing import Optional

import torch
import torch.nn.functional as F
from torch import Tensor

Size = tuple[int, int]
LOG_LIMIT = 16.0


@dataclass(frozen=True)
class Estimate:
    depth: Tensor
    bound: Tensor  # the logarithm of the error that nine pixels in ten stay under
    hints: Optional[Tensor] = None  # for the detail, from the binned pass


def size_of(plane: Tensor) -> Size:
    return plane.shape[-2], plane.shape[-1]


def enlarged(planes: Tensor, size: Size) -> Tensor:
    if size_of(planes) == size:
        return planes
    flat = planes.reshape(1, -1, *size_of(planes))
    return F.interpolate(flat, size, mode="bilinear").view(*planes.shape[:-2], *size)


@functools.lru_cache
def box_weights(source: int, target: int, extent: float) -> Tensor:
    edges = torch.arange(target + 1, dtype=torch.float64)[:, None] * source / extent
    covered = (edges - torch.arange(source)).clamp(0, 1).diff(dim=0)
    return (covered / covered.sum(1, True)).float()


def shrunk(planes: Tensor, size: Size, extent: Optional[tuple[float, float]] = None) -> Tensor:
    """`extent` is the planes' size in new pixels, if the last of those lie partly outside."""
    height, width = size_of(planes)
    if (height, width) == size:
        return planes
    rows, columns = extent or size
    return box_weights(height, size[0], rows) @ planes @ box_weights(width, size[1], columns).T


def padded(planes: Tensor, by: int) -> Tensor:
    return F.pad(planes, (by,) * 4, mode="replicate")


def mean_of_nine(planes: Tensor) -> Tensor:
    planes = padded(planes, 1)
    planes = planes[..., :-2, :] + planes[..., 1:-1, :] + planes[..., 2:, :]
    return (planes[..., :-2] + planes[..., 1:-1] + planes[..., 2:]) / 9


def highest_of_nine(plane: Tensor) -> Tensor:
    plane = padded(plane, 1)
    plane = plane[..., :-2, :].maximum(plane[..., 1:-1, :]).maximum(plane[..., 2:, :])
    return plane[..., :-2].maximum(plane[..., 1:-1]).maximum(plane[..., 2:])


def extremes_of_nine(plane: Tensor) -> tuple[Tensor, Tensor]:
    return highest_of_nine(plane), -highest_of_nine(-plane)


def activity_of(depth: Tensor, relief: Tensor, plain_bend: Tensor) -> Tensor:
    """From 0 where 5 x 5 pixels lie on a plane, to 1 where they clearly do not."""
    wide = padded(depth, 2)
    left, right = wide[:, 2:-2, :-4], wide[:, 2:-2, 4:]
    above, below = wide[:, :-4, 2:-2], wide[:, 4:, 2:-2]
    bend = (left + right - 2 * depth).abs() + (above + below - 2 * depth).abs()
    excess = 2 * relief - (right - left).abs() - (below - above).abs()
    return (bend.maximum(excess) / plain_bend - 1).clamp(0, 1)


def exp(x: Tensor) -> Tensor:
    return x.clamp(-LOG_LIMIT, LOG_LIMIT).exp()
