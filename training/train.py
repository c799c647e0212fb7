#!/usr/bin/env python3
"""Trains a part of a preset's model, and exports the best checkpoint. Run it again to resume."""
import argparse
from pathlib import Path
from typing import Iterator

import numpy as np
import torch
from torch import Tensor

from engine import PRESETS, Engine
from learning import Losses, Run, Validation
from losses import distilling_loss, loss_of
from model_file import read_model
from process import use_one_core
from simulator import BINNING, ENLARGING, SAME_SIZE, Simulator
from supply import Supply
from surface_examples import Examples
from surface_loss import surface_losses

PARTS = {"passes": ("sensor", "polish", "enlarge", "finish"), "enlarging": ("enlarge", "finish"),
         "binned": ("binned",), "surfaces": ("surfaces",),
         "binned_surfaces": ("binned_surfaces",)}
SHAPES = {"passes": [SAME_SIZE, ENLARGING], "enlarging": [ENLARGING], "binned": [BINNING]}
# The multiply-adds for each pixel of its grid that a pass is pruned to.
BUDGETS = {"accurate": {"sensor": 2000, "polish": 1800, "enlarge": 1200},
           "fast": {"sensor": 400, "enlarge": 450, "binned": 1050}}
VALIDATION_BATCHES = 40
EXAMPLES_A_STEP = 2
FITS_FIRST = 300  # steps


def for_passes(arguments: argparse.Namespace, training: Simulator,
               held_back: Simulator) -> tuple[Losses, Validation]:
    """Their crops are too small for the surface pass, which is left out."""
    kinds = SHAPES[arguments.part]
    teacher = read_model(arguments.teacher) if arguments.teacher else None
    supplies = [Supply(training, shapes, arguments.seed, teacher) for shapes in kinds]
    batches = [supply.batch(step) for supply in (Supply(held_back, shapes, 0) for shapes in kinds)
               for step in range(VALIDATION_BATCHES)]

    def losses(engine: Engine, step: int) -> Iterator[Tensor]:
        for supply in supplies:
            frames = supply.batch(step)
            estimates = engine(frames, flattening=False)
            loss = loss_of(estimates, frames)
            if frames[0].taught is not None:
                loss = loss + distilling_loss(estimates[-1], frames)
            yield loss

    return losses, lambda engine: float(np.mean([
        loss_of(engine(frames, flattening=False), frames) for frames in batches]))


def for_surfaces(arguments: argparse.Namespace, start: Engine, training: Simulator,
                 held_back: Simulator) -> tuple[Losses, Validation]:
    part = arguments.part
    examples = Examples(training, start, arguments.seed, part == "binned_surfaces")
    others = Examples(held_back, start, 0, part == "binned_surfaces")
    checks = [others.draw(np.random.default_rng(number), number)
              for number in range(2 * VALIDATION_BATCHES)]

    def losses(engine: Engine, step: int) -> Iterator[Tensor]:
        rng = np.random.default_rng([arguments.seed, step])
        # They come into use one by one, so that learning starts at once.
        count = min(arguments.examples, 50 + 3 * step * arguments.examples // arguments.steps)
        for number in rng.integers(count, size=EXAMPLES_A_STEP):
            result, fits, bound = surface_losses(engine[part], examples.draw(rng, number))
            yield fits if step < FITS_FIRST else result + 0.15 * fits + 0.5 * bound

    return losses, lambda engine: float(np.mean([
        surface_losses(engine[part], example)[0] for example in checks]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("preset", choices=PRESETS)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--data", type=Path, required=True, help="see docs/training.md")
    parser.add_argument("--assets", type=Path, required=True, help="checkouts of assets.csv")
    parser.add_argument("--cache", type=Path, required=True, help="a folder that runs may share")
    parser.add_argument("--run", type=Path, required=True, help="a folder for the checkpoint")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--start", type=Path, help="a model to start from; else random weights")
    parser.add_argument("--teacher", type=Path, help="a model whose results the passes also learn")
    parser.add_argument("--renew", type=int, nargs="+", metavar="WIDTH",
                        help="start the first pass's coarsest levels afresh, with these widths")
    parser.add_argument("--examples", type=int, default=3000, help="for the surface pass")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rate", type=float, default=0.006)
    arguments = parser.parse_args()

    use_one_core()
    torch.manual_seed(arguments.seed)
    engine = read_model(arguments.start) if arguments.start else Engine(arguments.preset)
    if engine.preset != arguments.preset:
        parser.error(f"{arguments.start} is a model of {engine.preset}")
    if arguments.part == "surfaces" and "surfaces" not in engine:
        engine.add_surfaces()
    if arguments.part == "binned" and "binned" not in engine:
        if "surfaces" not in engine:
            parser.error("the binned pass needs a model with surfaces to start from")
        engine.add_binned()
    if arguments.renew:
        engine[PARTS[arguments.part][0]].network.renew(arguments.renew)
    if not any(name in engine for name in PARTS[arguments.part]):
        parser.error(f"{arguments.part} needs a model with the binned pass to start from")
    for name, step in engine.items():
        step.requires_grad_(name in PARTS[arguments.part])
    simulators = [Simulator(arguments.data, arguments.assets, arguments.cache, validation)
                  for validation in (False, True)]
    losses, validation = (for_passes(arguments, *simulators) if arguments.part in SHAPES
                          else for_surfaces(arguments, engine, *simulators))
    Run(engine, arguments.run, arguments.rate, BUDGETS[arguments.preset]).train(
        losses, arguments.steps, validation)


if __name__ == "__main__":
    main()
