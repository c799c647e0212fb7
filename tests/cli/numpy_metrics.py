"""Scores RESULT.npy against TRUTH.npy as docs/eval.md defines it, for comparison with `eval`."""

import json
import sys

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

result, truth = (np.load(name).astype(np.float64) for name in sys.argv[1:])
truth[~(truth > 0)] = np.nan
scored = np.isfinite(truth) & np.isfinite(result)
error = np.abs(result - truth)
peak = np.nanmax(truth)
step = 5 * peak / 255

windows = sliding_window_view(np.pad(truth, 2, constant_values=np.nan), (5, 5))
neighbours = windows[..., [1, 3, 2, 2], [2, 2, 1, 3]]
on_edge = (np.abs(neighbours - truth[..., None]) > step).any(axis=-1)
near_edge = scored & sliding_window_view(np.pad(on_edge, 2), (5, 5)).any(axis=(-1, -2))
on_surface = (np.abs(windows - result[..., None, None]) <= step).any(axis=(-1, -2))
rmse = np.sqrt(np.mean(error[scored] ** 2))
with np.errstate(divide="ignore", invalid="ignore"):
    ratio = np.maximum(result / truth, truth / result)[scored]

print(json.dumps({
    "mae": error[scored].mean(),
    "rmse": rmse,
    "psnr": 20 * np.log10(peak / rmse),
    "absRel": (error / truth)[scored].mean(),
    **{f"delta{n}": (ratio < 1.25 ** n).mean() for n in (1, 2, 3)},
    "badShare": (error[scored] > peak / 255).mean(),
    "edgeMae": error[near_edge].mean(),
    "edgeRmse": np.sqrt(np.mean(error[near_edge] ** 2)),
    "flyingShare": (near_edge & ~on_surface & (result > 0))[scored].mean(),
    "holeShare": (~(result > 0))[np.isfinite(truth)].mean(),
    "pixels": int(scored.sum()),
}))
