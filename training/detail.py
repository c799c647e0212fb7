"""The twin of the detail: each of the guide's pixels chooses among the four bins around it."""
import functools
from dataclasses import dataclass

import torch
from torch import Tensor

from network import squash
from planes import Estimate, activity_of, enlarged, exp, extremes_of_nine, size_of

# What the binned pass predicts for each bin, and where each prediction starts.
HINTS = {"appeal": 0.0, "by_colour": 0.5, "by_sample": 1.0, "sharpness": -2.0, "share": -3.0,
         "share_by_way": 0.0}


@dataclass(frozen=True)
class Axis:
    """For each pixel along one."""

    bins: Tensor  # its own, and the next nearest
    other: Tensor  # the weight of the second, which is negative beyond the outer bins' centres
    sample: Tensor


@functools.lru_cache
def axis_of(samples: int, pixels: int) -> Axis:
    centres = 2 * torch.arange(pixels) + 1
    own, last = centres * samples // (4 * pixels), (samples - 1) // 2
    place = centres.double() * samples / (4 * pixels) - 0.5 - own
    side = torch.where(own == 0, 1, torch.where((own == last) | (place < 0), -1, 1))
    return Axis(torch.stack([own, own + side]), (place * side).float(),
                centres * samples // (2 * pixels))


def detailed(before: Estimate, bin_colour: Tensor, colour: Tensor, samples: Tensor,
             plain_bend: Tensor) -> Estimate:
    assert before.hints is not None
    down, across = map(axis_of, size_of(samples), size_of(colour))

    def own(planes: Tensor) -> Tensor:
        return planes.index_select(-1, across.bins[0]).index_select(-2, down.bins[0])

    def around(planes: Tensor) -> Tensor:
        """On a new first axis: the own bin, and those across, down and diagonal from it."""
        wide = [planes.index_select(-1, columns) for columns in across.bins]
        return torch.stack([each.index_select(-2, rows) for rows in down.bins for each in wide])

    def bilinear(x: Tensor, y: Tensor) -> Tensor:
        return torch.stack([torch.outer(j, i) for j in (1 - y, y) for i in (1 - x, x)])[:, None]

    depths = around(before.depth)
    with torch.no_grad():
        high, low = extremes_of_nine(before.depth)
        activity = own(activity_of(before.depth, high - low, plain_bend))
        sample, confidence = samples[:2].index_select(-1, across.sample).index_select(
            -2, down.sample)
        contrasts = squash((around(bin_colour) - colour).square_().sum(1))
        misfits = confidence * squash((depths - sample).abs())
    appeal, *others = before.hints
    by_colour, by_sample, sharpness = (own(exp(hint)) for hint in others[:3])
    share, share_by_way = map(own, others[3:])
    merits = around(appeal).addcmul(by_colour, contrasts, value=-4).addcmul(
        by_sample, misfits, value=-4)
    weights = bilinear(across.other.clamp(min=0), down.other.clamp(min=0)) * exp(merits - merits[0])
    ways = depths - depths[0]
    mean = (weights * ways).sum(0) / weights.sum(0)
    distances = 1 + ((ways - mean) * sharpness).clamp(-1e3, 1e3).square()
    weights = weights / distances.square()
    chosen = depths[0] + (weights * ways).sum(0) / weights.sum(0)
    way = sample - chosen
    share = share.addcmul(share_by_way, squash(way.detach().abs()), value=4)
    chosen = chosen + confidence * way / (1 + exp(-share))
    start = (bilinear(across.other, down.other) * depths).sum(0)
    return Estimate(start.lerp(chosen, activity),
                    enlarged(exp(before.bound), size_of(colour)).log())
