#!/usr/bin/env python3
"""Fails unless the native library computes what the PyTorch twin does, with each model file."""
import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Iterator

import numpy as np
import torch

import sensors
from arrays import Array, ripples
from engine import Engine
from frames import Case, Frame, prepare, with_exact_samples_kept, with_thin_obstacles_kept
from model_file import read_model
from process import use_one_core
from scenes import Studio, Style
from sides import with_sides_taken

sys.path.append(str(Path(__file__).resolve().parent.parent / "bench"))
import native  # noqa: E402

TOLERANCE = 0.01
# A sensor, and the sides of its samples and its guide.
CASES = [(sensors.triangulating, 258, 258), (sensors.triangulating, 131, 131),
         (sensors.evenly_noisy, 120, 120), (sensors.erratic, 97, 97), (sensors.scanner, 96, 96),
         (sensors.exact, 64, 64), (sensors.evenly_noisy, 63, 63), (sensors.triangulating, 75, 99),
         (sensors.triangulating, 80, 120), (sensors.evenly_noisy, 64, 128),
         (sensors.phone, 24, 180), (sensors.evenly_noisy, 14, 224)]


def cases() -> Iterator[Case]:
    """They need no data: their paint is noise."""
    rng = np.random.default_rng(7)
    studio = Studio([np.dstack([128 + 40 * ripples(rng, (200, 200), k) for k in (2, 3, 9)])])
    for sensor, samples, pixels in CASES:
        scene = studio.scene(rng, Style.CLUTTERED).cut(np.s_[:pixels, :pixels])
        yield replace(sensor(rng, scene, samples), whole=None)


@torch.no_grad()
def twin_result(engine: Engine, case: Case, frame: Frame) -> Array:
    depth = engine([frame])[-1].depth[0].numpy()
    if depth.shape == case.samples.shape:
        depth = with_thin_obstacles_kept(with_exact_samples_kept(depth, frame), frame)
    depth = np.clip(frame.stats.restored(depth), np.nanmin(case.samples), np.nanmax(case.samples))
    return (with_sides_taken(depth.astype(np.float32), case.samples, frame.stats)
            if "surfaces" in engine else depth)


def differences(model: Path) -> Iterator[float]:
    """The mean for each case, in units."""
    engine, restorer = read_model(model), native.Restorer(model)
    for case in cases():
        frame = prepare(case)
        result = restorer.restore(case.samples, case.guide, engine.preset, case.confidence,
                                  threads=1, quantity=int(case.disparity), non_positive_valid=1)
        twin = twin_result(engine, case, frame)
        yield float(np.abs(frame.stats.normalised(twin) - frame.stats.normalised(result)).mean())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="+")
    use_one_core()
    for model in parser.parse_args().models:
        found = list(differences(model))
        print(f"{model}: mean differences of", *(f"{gap:.5f}" for gap in found), "units")
        if not all(gap < TOLERANCE for gap in found):
            raise SystemExit(f"The twin and the library differ by more than {TOLERANCE} units.")


if __name__ == "__main__":
    main()
