#!/usr/bin/env python3
"""Fits a model to your own frames and their truth, and exports it. Run it again to resume."""
import argparse
from pathlib import Path
from typing import Iterator

import numpy as np
import torch

from crops import cropped
from engine import Engine
from frames import Frame, prepare
from learning import Run
from losses import loss_of
from model_file import read_model
from pairs import read_cases
from process import use_one_core

CROP_PIXELS = 160
CROPS_A_STEP = 3


@torch.no_grad()
def mean_error(engine: Engine, frames: list[Frame]) -> float:
    """In the files' units."""
    return float(np.mean([
        np.nanmean(np.abs(frame.stats.restored(engine([frame])[-1].depth[0].numpy())
                          - frame.stats.restored(frame.truth))) for frame in frames]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path, help="the model to start from")
    parser.add_argument("--frames", type=Path, required=True, help="see docs/training.md")
    parser.add_argument("--run", type=Path, required=True, help="a folder for the checkpoint")
    parser.add_argument("--disparity", action="store_true", help="as for depthmend restore")
    parser.add_argument("--steps", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rate", type=float, default=0.002)
    arguments = parser.parse_args()

    use_one_core()
    engine = read_model(arguments.model)
    output = arguments.run / f"{engine.preset}.model"
    if output.resolve() == arguments.model.resolve():
        raise SystemExit(f"The run would overwrite {arguments.model}: choose another --run.")
    frames = [prepare(case) for case in read_cases(arguments.frames, arguments.disparity)]
    # The last ones, since the frames of a recording are much like their neighbours.
    split = len(frames) - max(1, len(frames) // 10)
    learned, held_back = frames[:split], frames[split:]
    print(f"Validation MAE at the start: {mean_error(engine, held_back):.4g}")

    def losses(learner: Engine, step: int) -> Iterator[torch.Tensor]:
        """The crops are too small for the surface pass, which stays as it is."""
        rng = np.random.default_rng([arguments.seed, step])
        for index in rng.integers(len(learned), size=CROPS_A_STEP):
            frame = learned[index]
            crop = max(16, CROP_PIXELS * frame.sensor.shape[2] // frame.guide.shape[1])
            batch = [cropped(rng, frame, crop)]
            yield loss_of(learner(batch, flattening=False), batch) / CROPS_A_STEP

    Run(engine, arguments.run, arguments.rate, {}).train(
        losses, arguments.steps, lambda average: mean_error(average, held_back))


if __name__ == "__main__":
    main()
