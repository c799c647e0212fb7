"""Each cell's plane and quadric through all cells that its links reach, as one operation."""
import ctypes
from typing import Any

import torch
from torch import Tensor

from compiling import compiled

FITS = 4
MOMENTS = {1: 9, 2: 21}


def for_each_frame(name: str, degree: int, levels: Tensor, *others: Tensor) -> None:
    for frame in zip(levels, *others):
        getattr(compiled("fit_cells.cpp"), name)(
            degree, *levels.shape[1:], *(ctypes.c_void_p(part.data_ptr()) for part in frame))


class LinkedFits(torch.autograd.Function):
    """`links` is by frame, axis, row, column and fit. So is the result, with three terms for each
    degree and the total weight before the last axis. Levels get no gradient."""

    @staticmethod
    def forward(ctx: Any, degree: int, levels: Tensor, weights: Tensor, links: Tensor) -> Tensor:
        stages = torch.empty(len(levels), 4, levels[0].numel(), MOMENTS[degree], FITS)
        results = torch.empty(*levels.shape, 3 * degree + 1, FITS)
        ctx.inputs = degree, levels.contiguous(), links.contiguous(), stages
        for_each_frame("fit", *ctx.inputs, weights.contiguous(), results)
        return results

    @staticmethod
    def backward(ctx: Any, by_results: Tensor) -> tuple:
        by_weights, by_links = torch.empty_like(ctx.inputs[1]), torch.zeros_like(ctx.inputs[2])
        for_each_frame("fit_gradient", *ctx.inputs, by_results.contiguous(), by_weights, by_links)
        return None, None, by_weights, by_links
