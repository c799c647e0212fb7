"""What the differentiable twin needs from C++, and resampling as matrix products."""
import ctypes
import functools
import subprocess
from typing import Any, Union

import numpy as np
import torch
from torch import Tensor

import native

LIBRARY = native.BUILD / "libtwin.so"


@functools.cache
def library() -> ctypes.CDLL:
    native.build()
    links = native.BUILD / "twin_links.o"
    compiler = ["c++", "-std=c++17", "-O3", "-fPIC", "-fopenmp", "-Iinclude", "-Icpp"]
    for arguments in (["-march=native", "-mprefer-vector-width=512", "-ffast-math", "-c",
                       "bench/twin_links.cpp", "-o", links],
                      ["-shared", "-Wl,--undefined=depthmend_restore", "bench/twin_native.cpp",
                       links, native.BUILD / "libdepthmend_core.a", "-o", LIBRARY]):
        subprocess.run([*compiler, *map(str, arguments)], check=True, cwd=native.ROOT)
    return ctypes.CDLL(str(LIBRARY))


class Links(ctypes.Structure):
    """One iteration's links. Their weights stay outside autograd, which would copy them often."""

    _fields_ = (native.fields(ctypes.c_int, "width height count")
                + native.fields(ctypes.c_void_p, "offsets"))

    def __init__(self, stencil: np.ndarray, color: Tensor) -> None:
        super().__init__(color.shape[2], color.shape[1], len(stencil), stencil.ctypes.data)
        self.color = color
        self.weights = torch.empty(len(stencil), *color.shape[1:])
        self.d_weights = torch.zeros_like(self.weights) if torch.is_grad_enabled() else None

    def call(self, name: str, *tensors: Any) -> None:
        tensors = tuple(t if t is None else t.contiguous() for t in tensors)
        pointers = (t if t is None else ctypes.c_void_p(t.data_ptr()) for t in tensors)
        getattr(library(), name)(ctypes.byref(self), *pointers)


class Weigh(torch.autograd.Function):
    """Gives the links' residual and diagonal. Every product depends on those, so this runs last on
    the way back, when the weights' derivative is complete."""

    @staticmethod
    def forward(ctx: Any, *inputs: Any, **unused: Any) -> Tensor:
        links, state, parameters = ctx.inputs = inputs
        sums = torch.zeros(2, *state.shape[1:])
        links.call("weigh", state, links.color, parameters, links.weights, sums)
        return sums

    @staticmethod
    def backward(ctx: Any, *d_sums: Tensor) -> tuple:
        links, state, parameters = ctx.inputs
        d_state, d_parameters = torch.zeros_like(state), torch.zeros_like(parameters)
        links.call("weigh_backward", state, links.color, parameters, links.d_weights, *d_sums,
                   d_state, d_parameters)
        return None, d_state, d_parameters


class Multiply(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, *inputs: Any, **unused: Any) -> Tensor:
        links, vector = ctx.inputs = inputs
        product = torch.zeros(vector.shape)
        links.call("multiply", links.weights, vector, product, None, None)
        return product

    @staticmethod
    def backward(ctx: Any, *d_product: Tensor) -> tuple:
        links, vector = ctx.inputs
        d_vector = torch.zeros(vector.shape)
        links.call("multiply", links.weights, *d_product, d_vector, vector, links.d_weights)
        return None, d_vector


def vote(depth: Tensor, planes: Tensor, larger_is_nearer: bool, *stats: float) -> Tensor:
    """The native step itself, given the density and smear. What it changes has no gradient."""
    packed = planes.detach().contiguous()
    library().vote(len(depth), ctypes.c_void_p(packed.data_ptr()), larger_is_nearer,
                   *map(ctypes.c_double, stats))
    return depth.where(packed[2] == depth, packed[2])


@functools.cache
def distances(source: int, target: int) -> Tensor:
    return torch.arange(source) - ((torch.arange(target)[:, None] + 0.5) * source / target - 0.5)


def normalised(weights: Tensor) -> Tensor:
    return weights / weights.sum(1, keepdim=True)


@functools.cache
def linear(source: int, target: int) -> Tensor:
    return normalised((1 - distances(source, target).abs()).clamp(min=0))


@functools.cache
def linear_taps(source: int, target: int) -> tuple[Tensor, Tensor]:
    """The weights by tap and output, and their inputs as one list."""
    weights, inputs = linear(source, target).T.topk(min(2, source), dim=0)
    return weights, inputs.flatten()


@functools.cache
def area(source: int, target: int) -> Tensor:
    """Exactly 0 outside the box, which decides where the pooled grids have holes."""
    starts = torch.arange(target)[:, None] * source
    pixels = torch.arange(source) * target
    overlap = (starts + source).minimum(pixels + target) - starts.maximum(pixels)
    return normalised(overlap.clamp(min=0).float())


def box(source: int, target: int, width: Union[Tensor, float],
        softness: Union[Tensor, float]) -> Tensor:
    """As Axis::set_box. Only the taps near each centre are computed."""
    half, ramp = 0.5 * width * source / target, softness * source / target

    def up_to(x: Tensor) -> Tensor:
        within = (x + ramp / 2).clamp(min=0).minimum(torch.as_tensor(ramp))
        return within**2 / (2 * ramp) + (x - ramp / 2).clamp(min=0)

    reach = float(half + ramp / 2 + 0.5)
    taps = min(source, int(2 * reach) + 2)
    all_distances = distances(source, target)
    first = (-all_distances[:, :1] - reach).ceil().clamp(0, source - taps).long()
    columns = first + torch.arange(taps)
    d = all_distances.gather(1, columns)
    weights = (up_to(d + half + 0.5) - up_to(d - half + 0.5)
               - up_to(d + half - 0.5) + up_to(d - half - 0.5)) * (d.abs() < reach)
    return torch.zeros(target, source).scatter(1, columns, normalised(weights.clamp(min=0)))
