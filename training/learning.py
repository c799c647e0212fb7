"""The optimiser, and a run that can be resumed."""
import copy
import math
import time
from pathlib import Path
from typing import Callable, Iterable, Mapping

import numpy as np
import torch
from torch import Tensor

from engine import Engine
from model_file import write_model
from pruning import Pruner

Losses = Callable[[Engine, int], Iterable[Tensor]]  # of a step's batches
Validation = Callable[[Engine], float]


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
    """Its folder holds the last checkpoint, a log, and the best model within the budgets."""

    SAVE_EVERY = 1000
    PRUNE_EVERY = 200

    def __init__(self, engine: Engine, folder: Path, rate: float, budgets: Mapping[str, float]):
        """Each pass that is named is pruned to its budget of multiply-adds a pixel."""
        self.engine, self.average, self.folder = engine, copy.deepcopy(engine), folder
        hidden = {name: weight for name, weight in engine.named_parameters()
                  if weight.dim() == 4 and "head" not in name}
        others = [weight for name, weight in engine.named_parameters() if name not in hidden]
        self.rates = rate, 0.4 * rate
        self.optimisers = (Muon(list(hidden.values()), rate),
                           torch.optim.Adam(others, betas=(0.9, 0.99)))
        self.step, self.best = 0, math.inf
        folder.mkdir(parents=True, exist_ok=True)
        if (folder / "checkpoint.pt").exists():
            saved = torch.load(folder / "checkpoint.pt")
            self.step, self.best = saved["step"], saved.get("best", math.inf)
            for part, state in zip(self.parts(), saved["parts"]):
                part.load_state_dict(state)
        self.pruners = [(Pruner(step.network, self.average[name].network),
                         budgets.get(name, math.inf)) for name, step in engine.passes().items()
                        if step.network.head.weight.requires_grad]

    def parts(self) -> tuple:
        return self.engine, self.average, *self.optimisers

    def save(self) -> None:
        partial = self.folder / "checkpoint.partial"
        torch.save({"step": self.step, "best": self.best,
                    "parts": [part.state_dict() for part in self.parts()]}, partial)
        partial.replace(self.folder / "checkpoint.pt")

    def learn(self, losses: Iterable[Tensor], pace: float) -> float:
        total = 0.0
        for loss in losses:
            loss.backward()
            total += loss.item()
        norm = torch.nn.utils.clip_grad_norm_(self.engine.parameters(), 2)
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
        return total

    def prune(self, last_step: int) -> None:
        """Fast at first and slowly at the end, to reach each budget by that step."""
        share = min(1, 2.5 * self.PRUNE_EVERY / max(1, last_step - self.step))
        for pruner, budget in self.pruners:
            if (excess := pruner.multiply_adds() - budget) > 0:
                pruner.prune_to(budget + (1 - share) * excess)
                pruner.restore_zeros()

    def log(self, line: str) -> None:
        with (self.folder / "log.txt").open("a") as log:
            print(line, file=log)
        print(line, flush=True)

    def validate(self, validation: Validation) -> str:
        with torch.no_grad():
            score = validation(self.average)
        too_large = any(pruner.multiply_adds() > 1.01 * budget for pruner, budget in self.pruners)
        if too_large or not score < self.best:
            return f"validation {score:.4g}"
        self.best = score
        write_model(self.folder / f"{self.engine.preset}.model", self.average)
        return f"validation {score:.4g}, exported"

    def train(self, losses: Losses, steps: int, validation: Validation) -> None:
        """The rate rises for 200 steps, and falls to nothing over the last two thirds."""
        totals, began = [], time.monotonic()
        while self.step < steps:
            pace = min(1, (self.step + 1) / 200, 1.5 * (1 - self.step / steps))
            totals.append(self.learn(losses(self.engine, self.step), pace))
            if self.step % self.PRUNE_EVERY == 0:
                self.prune(steps // 2)
            if self.step % self.SAVE_EVERY == 0 or self.step == steps:
                seconds, verdict = time.monotonic() - began, self.validate(validation)
                self.save()
                self.log(f"step {self.step} of {steps}: loss {np.nanmean(totals):.3f}, "
                         f"{seconds / len(totals):.3f} s a step; {verdict}")
                totals, began = [], time.monotonic()
