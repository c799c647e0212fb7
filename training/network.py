"""The network of one pass: a U-Net with no 3 x 3 convolution on its finest level."""
from dataclasses import dataclass

import torch
import torch.nn.functional as F
from torch import Tensor, nn

CONDITIONS = 12


@dataclass(frozen=True)
class Level:
    width: int
    encoders: int = 0
    decoders: int = 0


def squash(x: Tensor) -> Tensor:
    """A quarter of log2(1 + |x|) with x's sign, linear between powers of two."""
    bits = (x.abs() + 1).view(torch.int32) - 0x3F800000
    return (bits * 2.0**-25).copysign(x)


def convolution(inputs: int, outputs: int, size: int, gain: float = 1) -> nn.Conv2d:
    layer = nn.Conv2d(inputs, outputs, size, stride=2 if size == 2 else 1, padding=size // 3)
    nn.init.normal_(layer.weight, std=gain * (2 / inputs / size**2) ** 0.5)
    nn.init.zeros_(layer.bias)
    return layer


def conditioning(outputs: int) -> nn.Parameter:
    return nn.Parameter(torch.zeros(outputs, CONDITIONS))


class Stage(nn.Module):
    """One level below the finest."""

    def __init__(self, inputs: int, level: Level, finer: int):
        super().__init__()
        width = level.width
        self.down = convolution(inputs, width, 2)
        self.condition = conditioning(width)
        self.encode = nn.ModuleList(convolution(width, width, 3) for _ in range(level.encoders))
        self.decode = nn.ModuleList(convolution(width, width, 3) for _ in range(level.decoders))
        self.up = nn.ConvTranspose2d(width, finer, 2, 2, bias=False)
        # The same for the four finer pixels, so that it starts with no chequer pattern. And small:
        # a level that starts as loud noise is switched off for good before it has learned anything.
        self.up.weight.data[:] = torch.randn(width, finer, 1, 1) * (0.005 / width) ** 0.5

    def descend(self, x: Tensor, conditions: Tensor) -> Tensor:
        if x.shape[2] % 2 or x.shape[3] % 2:
            x = F.pad(x, (0, x.shape[3] % 2, 0, x.shape[2] % 2), mode="replicate")
        x = self.down(x).add_((conditions @ self.condition.T)[..., None, None]).relu_()
        for layer in self.encode:
            x = layer(x).relu_()
        return x

    def ascend(self, x: Tensor, skip: Tensor) -> Tensor:
        for layer in self.decode:
            x = layer(x).relu_()
        x = self.up(x)
        if x.shape != skip.shape:
            x = x[..., :skip.shape[2], :skip.shape[3]]
        return (x + skip).relu_()


@torch.no_grad()
def narrow_stage(like: Stage, inputs: int, width: int) -> Stage:
    """A new one of the same shape, with zeros in all but so many channels."""
    own, finer = like.up.weight.shape[:2]
    coders = len(like.encode), len(like.decode)
    narrow = Stage(inputs, Level(width, *coders), inputs)
    wide = Stage(finer, Level(own, *coders), finer)
    for weight, part in zip(wide.parameters(), narrow.parameters()):
        weight.zero_()[tuple(map(slice, part.shape))] = part
    return wide.to(memory_format=torch.channels_last)


class PixelNetwork(nn.Module):
    """Two layers that see one pixel."""

    def __init__(self, inputs: int, width: int, outputs: int):
        super().__init__()
        self.entry = convolution(inputs, width, 1)
        self.condition = conditioning(width)
        self.head = convolution(width, outputs, 1, 0.1)

    def forward(self, features: Tensor, conditions: Tensor) -> Tensor:
        batch = len(features)
        bias = self.entry.bias + conditions @ self.condition.T
        hidden = torch.baddbmm(bias[..., None], self.entry.weight.flatten(1).expand(batch, -1, -1),
                               features.flatten(2)).relu_()
        planes = self.head.weight.flatten(1) @ hidden + self.head.bias[:, None]
        return planes.unflatten(2, features.shape[2:]).transpose(0, 1)


class Network(nn.Module):
    """`starts` has the value that each output starts near."""

    def __init__(self, features: int, width: int, levels: list[Level], starts: list[float]):
        super().__init__()
        self.entry = convolution(features, width, 1, 0.7)
        self.condition = conditioning(width)
        widths = [width] + [level.width for level in levels]
        self.levels = nn.ModuleList(
            Stage(widths[index] if index else features, level, widths[index])
            for index, level in enumerate(levels))
        self.head = convolution(width, len(starts), 1, 0.03)
        self.head.bias.data[:] = torch.tensor(starts)
        self.head_condition = conditioning(len(starts))

    def renew(self, widths: list[int]) -> None:
        """Starts the coarsest levels afresh, with these widths."""
        first = len(self.levels) - len(widths)
        inputs = self.levels[first].down.in_channels
        for index, width in enumerate(widths, first):
            self.levels[index], inputs = narrow_stage(self.levels[index], inputs, width), width

    def forward(self, features: Tensor, conditions: Tensor) -> Tensor:
        batch, inputs, height, width = features.shape
        # The finest level is two products of matrices, which also turn channels into planes.
        bias = self.entry.bias + conditions @ self.condition.T
        pixels = features.permute(0, 2, 3, 1).reshape(batch, -1, inputs)
        entry = torch.baddbmm(bias[:, None], pixels,
                              self.entry.weight.flatten(1).T.expand(batch, -1, -1))
        skips, x = [entry.view(batch, height, width, -1).permute(0, 3, 1, 2)], features
        for stage in self.levels:
            x = stage.descend(x, conditions)
            skips.append(x)
        for stage, skip in zip(reversed(self.levels), skips[-2::-1]):
            x = stage.ascend(x, skip)
        bias = self.head.bias + conditions @ self.head_condition.T
        planes = torch.baddbmm(bias[..., None], self.head.weight.flatten(1).expand(batch, -1, -1),
                               x.flatten(2))
        return planes.view(batch, -1, height, width)
