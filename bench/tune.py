"""Fits the constants of a preset, and rewrites cpp/multiscale/fitted.inc.

Levenberg-Marquardt on the weighted sum of each case's log MAE and log RMSE, from the present table.
"""
import argparse
import ctypes
import os
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import native
import table
import training
from datasets import Case

STEP = 0.04  # of the finite differences, in a constant's logarithm
RMSE_WEIGHT = 0.5
RIDGE = 0.01  # keeps constants from following features that the cases say little about
CURVATURE_PIXELS = 40_000
HOLES_ONLY = ("shadow_depth", "shadow_release")
REFINE_ONLY = ("edge_scale", "edge_reach", "footprint", "softness", "data_diagonal", "overshoot",
               "leeway")


def build_tunable() -> Path:
    """The hook comes first on the link line, so the archive's own table is left out."""
    native.build()
    library = native.BUILD / f"libtunable-{os.getpid()}.so"
    subprocess.run(["c++", "-std=c++17", "-O2", "-shared", "-fPIC", "-fopenmp", "-Iinclude",
                    "-Icpp", "bench/tuning_hook.cpp", "-Wl,-u,depthmend_restore",
                    str(native.BUILD / "libdepthmend_core.a"), "-o", str(library)],
                   check=True, cwd=native.ROOT)
    return library


def loss(case: Case, errors: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """Also its slope and its curvature in each pixel's error."""
    floor = 3e-4 * case.truth.max()  # errors below it are not worth trading for
    mae, rmse = np.abs(errors).mean(), np.sqrt(np.mean(errors**2)) + 1e-3 * floor
    of_absolute = 1 / (mae + floor) / errors.size
    of_square = RMSE_WEIGHT / (rmse + 3 * floor) / rmse / errors.size
    return (float(np.log(mae + floor) + RMSE_WEIGHT * np.log(rmse + 3 * floor)),
            of_absolute * np.sign(errors) + of_square * errors,
            0.5 * of_absolute / (np.abs(errors) + 0.5 * (mae + floor)) + of_square)


class Fitter:
    def __init__(self, preset: str, library: Path) -> None:
        self.preset = preset
        self.library = library
        self.cases = training.cases()
        self.local = threading.local()
        self.pool = ThreadPoolExecutor(os.cpu_count())

    def errors(self, case: Case, coefficients: np.ndarray) -> np.ndarray:
        if not hasattr(self.local, "restorer"):
            self.local.restorer = native.Restorer(self.library)
        restorer = self.local.restorer
        both_presets = np.stack([coefficients, coefficients])
        restorer.library.depthmend_use_table(ctypes.c_void_p(both_presets.ctypes.data))
        return case.errors(restorer.restore(case.depth, case.guide, self.preset, threads=1))

    def directions(self) -> np.ndarray:
        """Orthonormal changes of the table that span all that can affect the last case."""
        record = np.zeros((64, 1 + len(table.FEATURES)))
        count = self.local.restorer.library.depthmend_recorded_levels(
            ctypes.c_void_p(record.ctypes.data))
        levels = record[:count // record.shape[1]]
        found = []
        for stage in np.unique(levels[:, 0]).astype(int):
            _, sizes, axes = np.linalg.svd(levels[levels[:, 0] == stage, 1:], full_matrices=False)
            unused = HOLES_ONLY if table.STAGES[stage] == "refine" else REFINE_ONLY
            for axis in axes[sizes > 0.05]:
                for constant, name in enumerate(table.CONSTANTS):
                    if name not in unused:
                        found.append(np.zeros(table.SHAPE[1:]))
                        found[-1][stage, constant] = axis
        return np.array(found)

    def linearise(self, case: Case, coefficients: np.ndarray,
                  step: float) -> tuple[np.ndarray, np.ndarray]:
        """The gradient and the Gauss-Newton matrix of one case's loss."""
        errors = self.errors(case, coefficients)
        directions = self.directions()
        _, slope, curvature = loss(case, errors)
        stride = 1 + errors.size // CURVATURE_PIXELS
        gradient, columns = [], []
        for direction in directions:
            change = (self.errors(case, coefficients + step * direction) - errors) / step
            gradient.append(np.einsum("i,i", change, slope))
            columns.append(change[::stride] * np.sqrt(stride * curvature[::stride]))
        basis, jacobian = directions.reshape(len(directions), -1), np.array(columns)
        return basis.T @ gradient, basis.T @ (jacobian @ jacobian.T) @ basis

    def total_loss(self, coefficients: np.ndarray) -> float:
        losses = self.pool.map(lambda c: c[1] * loss(c[0], self.errors(c[0], coefficients))[0],
                               self.cases)
        return sum(losses) + RIDGE / 2 * float((coefficients[..., 1:] ** 2).sum())

    def improve(self, coefficients: np.ndarray, step: float) -> tuple[np.ndarray, float]:
        ridge = np.full(coefficients.shape, RIDGE)
        ridge[..., 0] = 0
        gradient, matrix = (ridge * coefficients).ravel(), np.diag(ridge.ravel())
        parts = self.pool.map(lambda c: self.linearise(c[0], coefficients, step), self.cases)
        for (_, weight), (case_gradient, case_matrix) in zip(self.cases, parts):
            gradient, matrix = gradient + weight * case_gradient, matrix + weight * case_matrix
        trials = [coefficients]
        for damping in (0.03, 0.15, 0.8):
            move = -np.linalg.solve(matrix + damping * np.eye(len(matrix)), gradient)
            trials += [coefficients + length * move.reshape(coefficients.shape)
                       for length in (0.5, 1, 2)]
        losses = [self.total_loss(trial) for trial in trials]
        return trials[int(np.nanargmin(losses))], float(np.nanmin(losses))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("preset", choices=native.PRESETS[:2])
    parser.add_argument("--rounds", type=int, default=10)
    arguments = parser.parse_args()
    library = build_tunable()
    fitter = Fitter(arguments.preset, library)
    index = native.PRESETS.index(arguments.preset)
    coefficients = table.read()[index]
    print(f"start: loss {fitter.total_loss(coefficients):.3f}", flush=True)
    for round_number in range(arguments.rounds):
        # Alternating the side of the differences keeps their bias from adding up.
        coefficients, value = fitter.improve(coefficients, STEP * (-1) ** round_number)
        whole = table.read()
        whole[index] = coefficients
        table.write(whole)
        print(f"round {round_number + 1}: loss {value:.3f}", flush=True)
    library.unlink()


if __name__ == "__main__":
    main()
