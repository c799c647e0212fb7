#!/usr/bin/env python3
"""Trains a preset's model, and exports it. Run it again to resume."""
import argparse
from pathlib import Path

import numpy as np
import torch

from engine import PRESETS, Engine
from learning import Run, loss_of
from model_file import read_model, write_model
from process import use_one_core
from supply import ENLARGING, SAME_SIZE, Simulator, Supply

VALIDATION_BATCHES = 16


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("preset", choices=PRESETS)
    parser.add_argument("--data", type=Path, required=True, help="see docs/training.md")
    parser.add_argument("--run", type=Path, required=True, help="a folder for the checkpoint")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--start", type=Path, help="a model to start from; else random weights")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rate", type=float, default=0.006)
    parser.add_argument("--only-enlarging", action="store_true",
                        help="train those passes alone, so that results at the same size stay")
    arguments = parser.parse_args()

    use_one_core()
    torch.manual_seed(arguments.seed)
    engine = read_model(arguments.start)[1] if arguments.start else Engine(arguments.preset)
    run = Run(engine, arguments.run, arguments.rate)
    kinds = [ENLARGING] if arguments.only_enlarging else [SAME_SIZE, ENLARGING]
    for name, step in run.engine.items():
        step.requires_grad_(name in ("enlarge", "finish") or not arguments.only_enlarging)
    simulator = Simulator(arguments.data)
    held_back = Supply(simulator.case, np.random.default_rng(0))
    validation = [[held_back.batch(shapes) for _ in range(VALIDATION_BATCHES)]
                  for shapes in (SAME_SIZE, ENLARGING)]
    simulator.generated.clear()
    supply = Supply(simulator.case, np.random.default_rng([arguments.seed, run.step]))

    @torch.no_grad()
    def export() -> str:
        write_model(arguments.run / f"{arguments.preset}.model", arguments.preset, run.average)
        losses = (np.mean([loss_of(run.average(frames), frames) for frames in batches])
                  for batches in validation)
        return "; validation {:.3f} at the same size, {:.3f} enlarging".format(*losses)

    run.train(lambda: [supply.batch(shapes) for shapes in kinds], arguments.steps, export)


if __name__ == "__main__":
    main()
