"""What the passes learn to lower."""
import numpy as np
import torch
from torch import Tensor

from frames import Frame
from planes import Estimate, shrunk, size_of


def mean_where(values: Tensor, known: Tensor) -> Tensor:
    return (values * known).sum((1, 2)) / (known.sum((1, 2)) + 1)


def known_pairs(known: Tensor, axis: int) -> Tensor:
    pairs = known.shape[axis] - 1
    return known.narrow(axis, 0, pairs) * known.narrow(axis, 1, pairs)


def bound_loss(errors: Tensor, log_bound: Tensor, known: Tensor, least: float = 0.02) -> Tensor:
    """It is lowest where nine errors in ten are under the bound."""
    excess = (errors.detach().abs() + least).log() - log_bound
    return mean_where(torch.maximum(0.9 * excess, -0.1 * excess), known)


def robust(errors: Tensor, knee: float) -> Tensor:
    """Misplaced outlines are hundreds of units off, and would drown what is on the surfaces."""
    return (errors.abs() / knee).log1p() * knee


def grain_loss(depth: Tensor, truth: Tensor, known: Tensor) -> Tensor:
    """Where the truth is smooth. A grain adds little to the error, but spoils the normals."""
    size = torch.full((len(depth),), 0.02)
    for axis in (1, 2):
        smooth = known_pairs(known_pairs(known, axis), axis) * (truth.diff(2, axis).abs() < 1)
        size = size + mean_where(robust(depth.diff(2, axis), 0.3), smooth)
    return size.log()


def depth_per_unit(truth: Tensor, frames: list[Frame]) -> Tensor:
    """Where the passes work on 1/z, a far error is a larger one in the user's units."""
    rates = [frame.stats.unit / frame.stats.centre if frame.stats.inverse else 0.0
             for frame in frames]
    return (1 - truth * torch.tensor(rates)[:, None, None]).clamp(0.3, 1.5) ** -2


def loss_of(estimates: list[Estimate], frames: list[Frame]) -> Tensor:
    """Logarithms of errors, so that a tenth off counts the same in an easy frame and a hard one."""
    truth = torch.from_numpy(np.stack([frame.truth for frame in frames]))
    known, truth = truth.isfinite().float(), truth.nan_to_num()
    squared = torch.tensor([float(frame.squared) for frame in frames])
    errors = estimates[-1].depth - truth
    size = mean_where(errors.abs() * depth_per_unit(truth, frames), known)
    for axis in (1, 2):
        size = size + 0.3 * mean_where(errors.diff(dim=axis).abs(), known_pairs(known, axis))
    if squared.any():
        size = size + squared * (mean_where(errors * errors, known) + 1e-6).sqrt()
    loss = (size + 0.06).log()
    loss = loss + 0.4 * bound_loss(errors, estimates[-1].bound, known)
    if estimates[0].hints is not None:
        loss = loss + 0.4 * grain_loss(estimates[-1].depth, truth, known)
    # A bin is meant to lie on one side of a step, and not at the mean of the truth.
    for estimate in (each for each in estimates[:-1] if each.hints is None):
        whole = (shrunk(known, size_of(estimate.depth)) > 0.999).float()
        sizes = (estimate.depth - shrunk(truth, size_of(estimate.depth))).abs()
        loss = loss + (0.15 * (mean_where(sizes, whole) + 0.1).log()
                       + 0.1 * bound_loss(sizes, estimate.bound, whole)) / (len(estimates) - 1)
    return loss.mean()


def distilling_loss(estimate: Estimate, frames: list[Frame]) -> Tensor:
    """A teacher's result is free of what no network could know, so it is a steadier aim."""
    taught = torch.stack([torch.from_numpy(np.array(frame.taught)) for frame in frames])
    return ((estimate.depth - taught).abs().mean((1, 2)) + 0.06).log().mean()
