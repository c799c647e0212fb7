#!/usr/bin/python3
"""Fits the constants of a preset, and rewrites cpp/multiscale/fitted.inc.

Adam on random crops, from the present table. The loss is each case's MAE and RMSE, relative to the
native library's when the fit starts. Needs Debian's python3-torch.
"""
import argparse
import ctypes
import math
from collections import defaultdict
from dataclasses import fields
from typing import Optional

import numpy as np
import torch
from torch import Tensor

import native
import table
import timing
import training
import twin_ops
from datasets import Case
from twin import Statistics, Twin

RMSE_WEIGHT = 0.5
WORK_WEIGHT = 0.1
RIDGE = 3e-4  # keeps constants from following features that the cases say little about
BATCH = 4
LARGEST_GRADIENT = 1.0  # of one crop
TO_LUMA_AND_CHROMA = torch.tensor([[1, 1, 1], [1, 0, -1], [1, -2, 1]]) / torch.tensor(
    [[3], [math.sqrt(6)], [math.sqrt(18)]])


class Prepared:
    """A case with the statistics of its whole frame, from which square crops are restored."""

    def __init__(self, case: Case, preset: str, restorer: native.Restorer) -> None:
        self.case, self.preset = case, preset
        stats = np.zeros(len(fields(Statistics)))
        self.values, self.weights = (np.zeros(case.depth.shape, np.float32) for _ in range(2))
        twin_ops.library().prepare(
            ctypes.byref(native.Frame.of(case.depth, case.guide)),
            ctypes.c_void_p(stats.ctypes.data),
            *(ctypes.c_void_p(plane.ctypes.data) for plane in (self.values, self.weights)))
        self.stats = Statistics(*stats.tolist())
        self.ratio = case.guide.shape[1] / case.depth.shape[1]
        # Errors below it are not worth trading for.
        floor = 1e-4 * float(np.median(case.truth[case.truth > 0]))
        mae, rmse = case.score(restorer.restore(case.depth, case.guide, preset, threads=1))
        self.mae, self.rmse = mae + floor, rmse + 3 * floor

    def pixels(self, left: int, top: int, side: int) -> tuple[slice, ...]:
        return tuple(slice(round(n * self.ratio), round((n + side) * self.ratio))
                     for n in (top, left))

    def restore(self, coefficients: Tensor, left: int, top: int, side: int) -> tuple[Tensor, ...]:
        """The depth, and the work that it took."""
        samples = np.s_[top:top + side, left:left + side]
        guide = torch.tensor(self.case.guide[self.pixels(left, top, side)]).float()
        color = (guide @ TO_LUMA_AND_CHROMA.T).permute(2, 0, 1).contiguous()
        twin = Twin(self.preset, coefficients, self.stats, self.ratio)
        solved = twin.restore(
            torch.tensor(self.values[samples]), torch.tensor(self.weights[samples]), color)
        kept = self.values[self.weights > 0]
        depth = solved.clamp(kept.min(), kept.max()) * self.stats.unit + self.stats.centre
        return 1 / depth if self.stats.inverse else depth, twin.work

    def random_loss(self, coefficients: Tensor, random: np.random.Generator) -> tuple[Tensor, ...]:
        """The relative MAE, the relative mean square error and the work of one crop."""
        side = min(round(64 * self.ratio**-0.65), min(self.values.shape) // 2) * 2
        margin = round(2 + self.ratio)
        while True:
            left, top = (2 * int(random.integers((n - side) // 2 + 1))
                         for n in self.values.shape[::-1])
            truth = torch.tensor(self.case.truth[self.pixels(left, top, side)])
            scored = torch.zeros(truth.shape, dtype=torch.bool)
            scored[margin:-margin, margin:-margin] = truth[margin:-margin, margin:-margin] > 0
            if scored.sum() > 50 and self.weights[top:top + side, left:left + side].any():
                break
        depth, work = self.restore(coefficients, left, top, side)
        errors = (depth - truth) * scored
        count = (len(truth) - 2 * margin) ** 2 * float(np.mean(self.case.truth > 0))
        return (errors.abs().sum() / count / self.mae,
                errors.square().sum() / count / self.rmse**2, work)


def fit(preset: str, steps: int, rate: float, seed: int, column: Optional[str]) -> None:
    restorer, random = native.Restorer(), np.random.default_rng(seed)
    groups = training.COLUMNS[column]() if column else training.groups()
    prepared = {name: [Prepared(case, preset, restorer) for case in cases]
                for name, (_, cases) in groups.items()}
    shares = np.array([share for share, _ in groups.values()])
    index = native.PRESETS.index(preset)
    coefficients = torch.tensor(table.read()[index], dtype=torch.float32, requires_grad=True)
    optimiser = torch.optim.Adam([coefficients], betas=(0.9, 0.99))
    # The main cases have no sparse frame, so the ridge alone would erase that column.
    pulled = torch.tensor([f not in ("one", "sparse") for f in table.FEATURES])
    recent = defaultdict(list)
    for step in range(1, steps + 1):
        gradient = RIDGE * coefficients.detach() * pulled
        for name in random.choice(list(groups), BATCH, p=shares / shares.sum()):
            case = prepared[name][random.integers(len(prepared[name]))]
            mae, mse, work = case.random_loss(coefficients, random)
            loss = mae + RMSE_WEIGHT * (mse + 0.5).sqrt() + WORK_WEIGHT * work
            crop, = torch.autograd.grad(loss, coefficients)
            if crop.isfinite().all():
                gradient += crop / max(1, float(crop.norm()) / LARGEST_GRADIENT) / BATCH
            recent[name].append(float(mae))
        optimiser.param_groups[0]["lr"] = rate * min(step / 20, 1.02 - step / steps)
        coefficients.grad = gradient * torch.tensor([column in (None, f) for f in table.FEATURES])
        optimiser.step()
        if step % 100 == 0 or step == steps:
            whole = table.read()
            whole[index] = coefficients.detach().numpy()
            table.write(whole)
            medians = (f"{name} {np.median(recent[name][-60:]):.2f}" for name in sorted(recent))
            print(step, *medians, flush=True)


def check(preset: str) -> None:
    """Fails unless the twin computes what the native library does."""
    restorer = native.Restorer()
    coefficients = torch.tensor(table.read()[native.PRESETS.index(preset)]).float()
    for name, (_, cases) in (training.groups() | training.sparse_groups()).items():
        whole = cases[0]
        ratio = whole.guide.shape[1] / whole.depth.shape[1]
        side = min(min(whole.depth.shape), int(400 / ratio)) // 2 * 2
        window = np.s_[:round(side * ratio), :round(side * ratio)]
        case = Case(name, whole.depth[:side, :side], whole.guide[window], whole.truth[window])
        prepared = Prepared(case, preset, restorer)
        with torch.no_grad():
            twin = prepared.restore(coefficients, 0, 0, side)[0].numpy()
        gap = np.abs(twin - restorer.restore(case.depth, case.guide, preset)).mean() / prepared.mae
        print(f"{name}: the two differ by {gap:.2%} of the error")
        if not gap < 0.05:
            raise SystemExit("The twin no longer follows cpp/multiscale.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("preset", choices=native.PRESETS[:2])
    parser.add_argument("--steps", type=int, default=900)
    parser.add_argument("--rate", type=float, default=0.02)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--column", choices=training.COLUMNS, help="fit only this feature")
    parser.add_argument("--check", action="store_true", help=check.__doc__)
    arguments = parser.parse_args()
    timing.keep_freed_memory()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    if arguments.check:
        check(arguments.preset)
    else:
        fit(arguments.preset, arguments.steps, arguments.rate, arguments.seed, arguments.column)


if __name__ == "__main__":
    main()
