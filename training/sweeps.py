"""The line sweeps of the solve, as one differentiable operation.

Along a line, each pixel gathers every other's weighted value, moved by the rises between them and
faded by the product of the links between them.
"""
import ctypes
from typing import Any

import torch

from compiling import compiled


def for_each_frame(function: Any, inputs: list[torch.Tensor], results: int) -> tuple:
    batch, height, width = inputs[0].shape
    outputs = [torch.empty(batch, height, width) for _ in range(results)]
    scratch = torch.empty(9 * height + 3, width)
    for offset in range(0, 4 * batch * height * width, 4 * height * width):
        ins, outs = ([ctypes.c_void_p(plane.data_ptr() + offset) for plane in planes]
                     for planes in (inputs, outputs))
        function(*ins, height, width, ctypes.c_void_p(scratch.data_ptr()), *outs)
    return tuple(outputs)


class ColumnSweep(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, *planes: torch.Tensor) -> tuple:
        ctx.planes = [plane.detach().contiguous() for plane in planes]
        return for_each_frame(compiled("sweep_lines.c").sweep, ctx.planes, 2)

    @staticmethod
    def backward(ctx: Any, *by_outputs: torch.Tensor) -> tuple:
        planes = ctx.planes + [plane.contiguous() for plane in by_outputs]
        return for_each_frame(compiled("sweep_lines.c").sweep_gradient, planes, 4)


def solve(targets: torch.Tensor, trust: torch.Tensor, links: list[torch.Tensor],
          rises: list[torch.Tensor], rounds: int) -> torch.Tensor:
    """`links` and `rises` lead to the pixel on the right, and to the one below."""
    sums, weights = targets * trust, trust
    across, down = links[0].mT.contiguous(), links[1]
    rise_across = rises[0].mT.contiguous()
    for index in range(rounds):
        if index > 0:
            across, down = across * across, down * down
        sums, weights = ColumnSweep.apply(sums.mT, weights.mT, across, rise_across)
        sums, weights = ColumnSweep.apply(sums.mT, weights.mT, down, rises[1])
    return sums / weights
