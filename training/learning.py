"""The loss, the optimiser, and a run that can be resumed."""
import copy
import time
from pathlib import Path
from typing import Callable

import numpy as np
import torch
from torch import Tensor

from engine import Engine, Estimate, shrunk, size_of
from frames import Frame
from pruning import Pruner

Batches = Callable[[], list[list[Frame]]]


def mean_where(values: Tensor, known: Tensor) -> Tensor:
    return (values * known).sum((1, 2)) / (known.sum((1, 2)) + 1)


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
        pairs = known.shape[axis] - 1
        both = known.narrow(axis, 0, pairs) * known.narrow(axis, 1, pairs)
        size = size + 0.3 * mean_where(errors.diff(dim=axis).abs(), both)
    if squared.any():
        size = size + squared * (mean_where(errors * errors, known) + 1e-6).sqrt()
    loss = (size + 0.06).log()
    excess = (errors.detach().abs() + 0.02).log() - estimates[-1].bound
    loss = loss + 0.4 * mean_where(torch.maximum(0.9 * excess, -0.1 * excess), known)
    for estimate in estimates[:-1]:
        whole = (shrunk(known, size_of(estimate.depth)) > 0.999).float()
        sizes = (estimate.depth - shrunk(truth, size_of(estimate.depth))).abs()
        excess = (sizes.detach() + 0.02).log() - estimate.bound
        loss = loss + (0.15 * (mean_where(sizes, whole) + 0.1).log() + 0.1 * mean_where(
            torch.maximum(0.9 * excess, -0.1 * excess), whole)) / (len(estimates) - 1)
    return loss.mean()


class Muon(torch.optim.Optimizer):
    """Momentum whose steps are made orthogonal (Jordan et al., 2024).

    PyTorch's own takes no convolutions, and works in bfloat16, which most processors emulate.
    """

    def __init__(self, weights: list[Tensor], rate: float):
        super().__init__(weights, {"lr": rate})

    @torch.no_grad()
    def step(self) -> None:
        group = self.param_groups[0]
        for weight in group["params"]:
            if weight.grad is None:
                continue
            momentum = self.state[weight].setdefault("momentum", torch.zeros_like(weight))
            update = weight.grad.lerp(momentum.lerp_(weight.grad, 0.05), 0.95).flatten(1)
            update = update / (update.norm() + 1e-12)
            for _ in range(4):
                gram = update @ update.T
                update = torch.addmm(update, torch.addmm(gram, gram, gram, beta=-4.775,
                                                         alpha=2.0315), update, beta=3.4445)
            weight.mul_(1 - 0.02 * group["lr"]).sub_(update.view(weight.shape), alpha=group["lr"])


class Run:
    """Its folder holds the last checkpoint and a log."""

    SAVE_EVERY = 1000
    PRUNE_EVERY = 200

    def __init__(self, engine: Engine, folder: Path, rate: float):
        self.engine, self.average, self.folder = engine, copy.deepcopy(engine), folder
        hidden = {name: weight for name, weight in engine.named_parameters()
                  if weight.dim() == 4 and "head" not in name}
        others = [weight for name, weight in engine.named_parameters() if name not in hidden]
        self.rates = rate, 0.4 * rate
        self.optimisers = (Muon(list(hidden.values()), rate),
                           torch.optim.Adam(others, betas=(0.9, 0.99), fused=True))
        self.step = 0
        folder.mkdir(parents=True, exist_ok=True)
        if (folder / "checkpoint.pt").exists():
            saved = torch.load(folder / "checkpoint.pt")
            self.step = saved["step"]
            for part, state in zip(self.parts(), saved["parts"]):
                part.load_state_dict(state)
        self.pruners = [(Pruner(step.network, self.average[name].network), step.budget)
                        for name, step in engine.passes().items() if step.budget]

    def parts(self) -> tuple:
        return self.engine, self.average, *self.optimisers

    def save(self) -> None:
        partial = self.folder / "checkpoint.partial"
        torch.save({"step": self.step, "parts": [part.state_dict() for part in self.parts()]},
                   partial)
        partial.replace(self.folder / "checkpoint.pt")

    def learn(self, batches: list[list[Frame]], pace: float) -> float:
        total = 0.0
        for frames in batches:
            loss = loss_of(self.engine(frames), frames)
            loss.backward()
            total += loss.item()
        norm = torch.nn.utils.clip_grad_norm_(self.engine.parameters(), 2, foreach=True)
        for pruner, _ in self.pruners:
            pruner.watch_gradients()
        for optimiser, rate in zip(self.optimisers, self.rates):
            optimiser.param_groups[0]["lr"] = rate * pace
            if norm.isfinite():
                optimiser.step()
            optimiser.zero_grad()
        self.step += 1
        with torch.no_grad():
            for mean, weight in zip(self.average.parameters(), self.engine.parameters()):
                if weight.requires_grad:
                    mean.lerp_(weight, max(0.004, 8 / (self.step + 8)))
        for pruner, _ in self.pruners:
            pruner.restore_zeros()
        return total / len(batches)

    def prune(self, last_step: int) -> None:
        """Fast at first and slowly at the end, to reach each budget by that step."""
        share = min(1, 2.5 * self.PRUNE_EVERY / max(1, last_step - self.step))
        for pruner, budget in self.pruners:
            if (excess := pruner.multiply_adds() - budget) > 0:
                pruner.prune_to(budget + (1 - share) * excess)
                pruner.restore_zeros()

    def train(self, batches: Batches, steps: int, on_save: Callable[[], str]) -> None:
        """The rate rises for 200 steps, and falls to nothing over the last two thirds."""
        losses, began = [], time.monotonic()
        while self.step < steps:
            pace = min(1, (self.step + 1) / 200, 1.5 * (1 - self.step / steps))
            losses.append(self.learn(batches(), pace))
            if self.step % self.PRUNE_EVERY == 0:
                self.prune(steps // 2)
            if self.step % self.SAVE_EVERY == 0 or self.step == steps:
                self.save()
                line = (f"step {self.step} of {steps}: loss {np.nanmean(losses):.3f}, "
                        f"{(time.monotonic() - began) / len(losses):.3f} s a step{on_save()}")
                with (self.folder / "log.txt").open("a") as log:
                    print(line, file=log)
                print(line, flush=True)
                losses, began = [], time.monotonic()
