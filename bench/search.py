#!/usr/bin/python3
"""Refits one column of a preset's table by random search, on the frames that have that feature.

In holes, the error turns on which side of an edge each pixel ends up, and the gradients that fit.py
follows say little about that. Run this after it.
"""
import argparse
import ctypes

import numpy as np

import native
import table
import training
import twin_ops
from datasets import Case

PROBE = 0.15  # the size of a trial change
MOMENTUM = 0.9


def search(preset: str, column: str, steps: int, rate: float, seed: int) -> None:
    library, random = twin_ops.library(), np.random.default_rng(seed)
    restorer = native.Restorer(twin_ops.LIBRARY)
    whole = table.read()
    coefficients = whole[native.PRESETS.index(preset), :, :, table.FEATURES.index(column)]
    # The constants that matter at the guide's size are those that fit.py has moved.
    used = whole[native.PRESETS.index(preset), :, :, table.FEATURES.index("unity")] != 0

    def error(case: Case, trial: np.ndarray) -> float:
        coefficients[:] = trial
        library.use_table(ctypes.c_void_p(whole.ctypes.data))
        return case.score(restorer.restore(case.depth, case.guide, preset, threads=1))[0]

    groups = list(training.COLUMNS[column]().values())
    shares = np.array([share for share, _ in groups])
    best, velocity = coefficients.copy(), np.zeros(coefficients.shape)
    for step in range(steps):
        cases = groups[random.choice(len(groups), p=shares / shares.sum())][1]
        case = cases[random.integers(len(cases))]
        direction = random.choice([-1.0, 1.0], best.shape) * used
        up, down = (error(case, best + sign * PROBE * direction) for sign in (1, -1))
        gain = np.tanh(10 * np.log(down / up))  # bounded, so that no single frame decides
        velocity = MOMENTUM * velocity + (1 - MOMENTUM) * gain * direction
        best += rate * (1 - step / steps) * velocity
    coefficients[:] = best
    latest = table.read()  # the other preset may have been fitted meanwhile
    latest[native.PRESETS.index(preset)] = whole[native.PRESETS.index(preset)]
    table.write(latest)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("preset", choices=native.PRESETS[:2])
    parser.add_argument("column", choices=training.COLUMNS)
    parser.add_argument("--steps", type=int, default=1000)
    parser.add_argument("--rate", type=float, default=0.04)
    parser.add_argument("--seed", type=int, default=0)
    search(**vars(parser.parse_args()))


if __name__ == "__main__":
    main()
