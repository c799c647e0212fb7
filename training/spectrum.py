#!/usr/bin/env python3
"""Plots the spectrum of the simulated noise beside that of real walls, for docs/training.md."""
import argparse
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from arrays import Array, coordinates
from triangulation import triangulated

sys.path.append(str(Path(__file__).resolve().parent.parent / "bench"))
import datasets  # noqa: E402

WIDTHS = 2 ** np.arange(7)
DRAWS = 150


def power_by_octave(nearness: Array) -> Array:
    """Along rows, of what a plane leaves: the share of each Haar wavelet. Holes are NaN."""
    x, y = np.broadcast_arrays(*coordinates(*nearness.shape))
    terms, known = np.dstack([x, y, np.ones_like(x)]), np.isfinite(nearness)
    means = nearness - terms @ np.linalg.lstsq(terms[known], nearness[known], rcond=None)[0]
    total, powers = np.nanvar(means), []
    for width in WIDTHS:
        steps = (means[:, width:] - means[:, :-width]) / 2
        powers.append(np.nanmean(steps**2) if np.isfinite(steps).any() else np.nan)
        means = (means[:, width:] + means[:, :-width]) / 2
    return np.array(powers) / total


def simulated(seed: int) -> Array:
    rng, (x, y) = np.random.default_rng(seed), coordinates(120, 256)
    wall = (1 + rng.normal(0, 5e-4) * x + rng.normal(0, 1e-3) * y).astype(np.float32)
    return power_by_octave(triangulated(rng, wall, np.full_like(wall, 128), False).astype(float))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    output = parser.parse_args().output
    low, middle, high = np.percentile([simulated(seed) for seed in range(DRAWS)], [5, 50, 95], 0)
    figure, axes = plt.subplots(figsize=(6.4, 3.8), layout="constrained")
    axes.fill_between(2 * WIDTHS, low, high, alpha=0.25, label="simulated, 5 to 95%")
    axes.plot(2 * WIDTHS, middle, linewidth=3, label="simulated, median")
    real = [power_by_octave(1 / np.where(case.depth > 0, case.depth, np.nan)[region].astype(float))
            for case, regions in datasets.walls() for region in regions]
    axes.plot(2 * WIDTHS, np.transpose(real), color="black", linewidth=0.7)[0].set_label("real")
    axes.set(xscale="log", yscale="log", xlabel="Length along a row, in pixels",
             ylabel="Share of the error's power")
    axes.set_xticks(2 * WIDTHS, map(str, 2 * WIDTHS))
    axes.legend()
    figure.savefig(output, dpi=100)


if __name__ == "__main__":
    main()
