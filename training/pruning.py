"""Sets the weights that matter least to zero, in the groups that the native kernels can skip."""
from dataclasses import dataclass
from typing import Iterator

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from network import Network

GROUP = 4


@dataclass
class Prunable:
    layer: nn.Module
    cells: int  # how many pixels share one evaluation of it
    saliency: Tensor  # for each group
    live: Tensor


def group_sums(layer: nn.Module, values: Tensor) -> Tensor:
    """A group is one input and one place in the kernel, for four outputs."""
    if isinstance(layer, nn.ConvTranspose2d):
        return values.unflatten(1, (-1, 2)).sum((2, 4))
    return F.pad(values, (0,) * 7 + (-len(values) % GROUP,)).unflatten(0, (-1, GROUP)).sum(1)


def for_each_weight(layer: nn.Module, groups: Tensor) -> Tensor:
    if isinstance(layer, nn.ConvTranspose2d):
        return groups.repeat_interleave(2, 1)[..., None]
    return groups.repeat_interleave(GROUP, 0)[:len(layer.weight)]


def layers_of(network: Network) -> Iterator[tuple[nn.Module, int]]:
    yield from ((network.entry, 1), (network.head, 1))
    for index, level in enumerate(network.levels):
        for layer in (level.down, *level.encode, *level.decode, level.up):
            yield layer, 4 ** (index + 1)


class Pruner:
    """A group of zeros stays zero, so a checkpoint or a model file holds all that it needs."""

    def __init__(self, network: Network, average: Network):
        self.averages = [layer for layer, _ in layers_of(average)]
        self.layers = []
        for layer, cells in layers_of(network):
            sizes = group_sums(layer, layer.weight.detach().abs())
            self.layers.append(Prunable(layer, cells, torch.zeros_like(sizes), sizes > 0))

    def multiply_adds(self) -> float:
        return sum(GROUP * int(each.live.sum()) / each.cells for each in self.layers)

    @torch.no_grad()
    def watch_gradients(self) -> None:
        """Weight times gradient is, to first order, what the loss would change by without it."""
        for each in self.layers:
            if each.layer.weight.grad is not None:
                change = group_sums(each.layer, each.layer.weight * each.layer.weight.grad)
                each.saliency.lerp_(change.square_().nan_to_num_(0, 0), 0.01)

    def prune_to(self, budget: float) -> None:
        """Drops the groups with the least saliency for their cost."""
        worths = [torch.where(each.live, each.saliency * each.cells, torch.inf)
                  for each in self.layers]
        # By rank and not by a threshold: the groups of dead units all have no saliency.
        order = torch.cat([worth.flatten() for worth in worths]).argsort()
        costs = torch.cat([torch.full((each.live.numel(),), GROUP / each.cells)
                           for each in self.layers])
        kept = torch.ones(len(order), dtype=torch.bool)
        kept[order] = costs[order].cumsum(0) > self.multiply_adds() - budget
        for each, part in zip(self.layers, kept.split([worth.numel() for worth in worths])):
            each.live &= part.view_as(each.live)

    @torch.no_grad()
    def restore_zeros(self) -> None:
        for each, average in zip(self.layers, self.averages):
            live = for_each_weight(each.layer, each.live)
            each.layer.weight.mul_(live)
            average.weight.mul_(live)
