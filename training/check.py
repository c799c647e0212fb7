#!/usr/bin/env python3
"""Fails unless the native library computes what the PyTorch twin does, with a model file."""
import argparse
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch

from frames import prepare, with_exact_samples_kept, with_thin_obstacles_kept
from model_file import read_model
from process import use_one_core
from supply import ENLARGING, SAME_SIZE, Simulator

sys.path.append(str(Path(__file__).resolve().parent.parent / "bench"))
import native  # noqa: E402

TOLERANCE = 0.01


@torch.no_grad()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    arguments = parser.parse_args()
    use_one_core()
    preset, engine = read_model(arguments.model)
    restorer, simulator = native.Restorer(arguments.model), Simulator(arguments.data)
    rng, worst = np.random.default_rng(7), 0.0
    for shape in 6 * SAME_SIZE + ENLARGING:
        case = replace(simulator.case(rng, shape), whole=None)
        frame = prepare(case)
        depth = engine([frame])[-1].depth[0].numpy()
        if shape.ratio == 1:
            depth = with_thin_obstacles_kept(with_exact_samples_kept(depth, frame), frame)
        twin = np.clip(frame.stats.restored(depth), np.nanmin(case.samples),
                       np.nanmax(case.samples))
        result = restorer.restore(case.samples, case.guide, preset, case.confidence, threads=1,
                                  quantity=int(case.disparity), non_positive_valid=1)
        gap = np.abs(frame.stats.normalised(twin) - frame.stats.normalised(result)).mean()
        print(f"{shape.ratio:4}x: a mean difference of {gap:.5f} units")
        worst = max(worst, gap)
    if not worst < TOLERANCE:
        raise SystemExit(f"The twin and the library differ by more than {TOLERANCE} units.")


if __name__ == "__main__":
    main()
