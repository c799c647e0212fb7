"""Reruns the experiments of Liu et al., and writes a table, and for some a plot, of each."""
import argparse
import functools
import os
import re
import shutil
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterable, Optional, Sequence

import cv2
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, ScalarFormatter

import datasets
import native
import peers
import timing
from datasets import RATIOS, SCENES, Case

MANUAL = native.ROOT / "docs" / "paper.md"

Settings = dict[str, float]  # fields of depthmend_options

PRINTED: Settings = {"iterations": 10, "depth_range": 255}
VARIANTS: dict[str, Settings] = {
    "As printed": PRINTED,
    "Pixel-to-pixel data term": {**PRINTED, "data_term": 1},
    "Fixed bandwidth": {**PRINTED, "adaptive_bandwidth": 0},
    # Its energy is quadratic, so one accurate solve reaches the minimum.
    "Plain MRF": {**PRINTED, "data_term": 1, "smoothness_term": 1, "adaptive_bandwidth": 0,
                  "iterations": 1, "solver_tolerance": 1e-3},
}
PRESETS: dict[str, Settings] = {"paper": PRINTED, "accurate": {}, "fast": {}}
ALPHAS = (0.5, 0.8, 0.9, 0.97)
ITERATIONS = (1, 2, 4, 10, 20)
PAPER_KINECT_ERROR = 0.75
BLOCK = max(RATIOS)  # crops follow whole samples at every ratio

tof = functools.cache(datasets.tof)


@dataclass(frozen=True)
class Outcome:
    rows: list[list[str]]  # the first is the heading
    plot: Optional[Figure] = None

    def markdown(self) -> str:
        heading, *body = self.rows
        lines = [heading, ["---"] * len(heading), *body]
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)


class Lab:
    """Runs the library, and keeps the scores that several experiments share."""

    def __init__(self, threads: int, crop: Optional[int]) -> None:
        self.restorer = native.Restorer()
        self.threads = threads
        self.crop = crop
        self.extent = f"central {crop} × {crop} pixels" if crop else "whole frames"
        self.scores: dict[str, tuple[float, float]] = {}

    def restore(self, case: Case, preset: str, settings: Settings) -> np.ndarray:
        return self.restorer.restore(case.depth, case.guide, preset, None, threads=self.threads,
                                     **settings)

    def score(self, case: Case, preset: str, settings: Settings) -> tuple[float, float]:
        key = f"{case.name} {case.truth.shape} {preset} {settings}"
        if key not in self.scores:
            self.scores[key] = case.score(self.restore(case, preset, settings))
        return self.scores[key]

    def mean_score(self, cases: Iterable[Case], preset: str, settings: Settings) -> np.ndarray:
        return np.mean([self.score(case, preset, settings) for case in cases], axis=0)

    def cropped(self, scene: str, ratio: int) -> Case:
        case = tof(scene, ratio)
        if not self.crop:
            return case
        corner = [max(0, size - self.crop) // (2 * BLOCK) * BLOCK for size in case.truth.shape]
        pixels = tuple(slice(start, start + self.crop) for start in corner)
        samples = tuple(slice(part.start // ratio, part.stop // ratio) for part in pixels)
        return Case(case.name, case.depth[samples], case.guide[pixels], case.truth[pixels])


def joined(values: Iterable[float], separator: str = " / ") -> str:
    return separator.join(f"{value:.2f}" for value in values)


def new_plot(title: str, x_label: str, y_labels: Sequence[str]) -> tuple[Figure, list[Axes]]:
    """Panels side by side, each with a logarithmic x axis."""
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    figure.suptitle(title)
    panels = list(figure.subplots(1, len(y_labels), squeeze=False)[0])
    for panel, y_label in zip(panels, y_labels):
        panel.set(xlabel=x_label, ylabel=f"{y_label}, 8-bit levels", xscale="log")
        panel.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
        panel.grid(alpha=0.3)
    return figure, panels


def curves(title: str, x_label: str, steps: Sequence[int], scores: dict[str, list]) -> Outcome:
    """`scores` holds each curve's MAE and RMSE at each step."""
    figure, panels = new_plot(title, x_label, ("MAE", "RMSE"))
    for metric, panel in enumerate(panels):
        for name, curve in scores.items():
            panel.plot(steps, [score[metric] for score in curve], "o-", label=name)
        panel.set_xticks(steps)
    panels[0].legend()
    rows = [[name, *map(joined, curve)] for name, curve in scores.items()]
    return Outcome([[f"{title}. {x_label}:", *map(str, steps)], *rows], figure)


def by_scene(name: str, errors: np.ndarray) -> list[str]:
    """`errors` is by scene and then by ratio."""
    return [name, *(joined(row, ", ") for row in [*errors, errors.mean(axis=0)])]


def table1(lab: Lab) -> Outcome:
    """The paper's Table 1, beside each preset and the result files of the authors' follow-up."""
    def follow_up(scene: str, ratio: int) -> tuple[float, float]:
        result = datasets.read_depth(f"middlebury-tof/followup/{scene}_x{ratio}.png")
        return tof(scene, ratio).score(result)

    scores = {"Follow-up": [[follow_up(scene, ratio) for ratio in RATIOS] for scene in SCENES]}
    for preset, settings in PRESETS.items():
        scores[f"`{preset}`"] = [[lab.score(tof(scene, ratio), preset, settings)
                                  for ratio in RATIOS] for scene in SCENES]
    rows = [["At 2, 4, 8, 16×", *map(str.capitalize, SCENES), "Mean"],
            by_scene("Table 1", np.array([datasets.PAPER_TABLE[scene] for scene in SCENES]))]
    for metric, label in enumerate(("MAE", "RMSE")):
        rows += [by_scene(f"{name}, {label}", np.array(score)[..., metric])
                 for name, score in scores.items()]
    return Outcome(rows)


def kinect(lab: Lab) -> Outcome:
    """The paper's table for simulated Kinect data, beside each preset and variant."""
    cases = [datasets.kinect(number) for number in datasets.KINECT]
    scores = {f"`paper`, {name[0].lower()}{name[1:]}": lab.mean_score(cases, "paper", settings)
              for name, settings in VARIANTS.items()}
    scores |= {f"`{preset}`": lab.mean_score(cases, preset, {}) for preset in ("accurate", "fast")}
    return Outcome([["Method", "MAE / RMSE"], ["The paper's figure", str(PAPER_KINECT_ERROR)],
                    *([name, joined(score)] for name, score in scores.items())])


def variants(lab: Lab) -> Outcome:
    """The data term, the adaptive bandwidth and the plain MRF, at each ratio."""
    cases = [[lab.cropped(scene, ratio) for scene in SCENES] for ratio in RATIOS]
    scores = {name: [lab.mean_score(at_ratio, "paper", settings) for at_ratio in cases]
              for name, settings in VARIANTS.items()}
    return curves(f"Mean of six scenes, {lab.extent}", "Ratio", RATIOS, scores)


def convergence(lab: Lab) -> Outcome:
    """Error against iteration, for several weights of smoothness."""
    scores = {f"α = {alpha}": [lab.score(lab.cropped("art", 8), "paper",
                                         {**PRINTED, "alpha": alpha, "iterations": count})
                               for count in ITERATIONS] for alpha in ALPHAS}
    return curves(f"Art at 8×, {lab.extent}", "Iterations", ITERATIONS, scores)


def timed(method: Callable[[Case], np.ndarray], cases: list[Case]) -> tuple[float, np.ndarray]:
    """The median milliseconds a frame, and the mean score. The first call only warms up."""
    method(cases[0])
    seconds, scores = [], []
    for case in cases:
        began = time.perf_counter()
        result = method(case)
        seconds.append(time.perf_counter() - began)
        scores.append(case.score(result))
    return 1e3 * float(np.median(seconds)), np.mean(scores, axis=0)


def tradeoff(lab: Lab) -> Outcome:
    """Accuracy against time, with OpenCV's filters. It needs a quiet machine."""
    def run_peer(peer: peers.Peer, case: Case) -> np.ndarray:
        return peer.run(case.depth, case.guide, peer.tof_settings[8])

    ours = {preset: functools.partial(lab.restore, preset=preset, settings=settings)
            for preset, settings in PRESETS.items()}
    theirs = {peer.name: functools.partial(run_peer, peer) for peer in peers.PEERS}
    cv2.setNumThreads(lab.threads)
    timing.keep_freed_memory()
    figure, (panel,) = new_plot(f"Six scenes at 8×, threads: {lab.threads}",
                                "Time, as a multiple of the smoother's", ("MAE",))
    cases = [tof(scene, 8) for scene in SCENES]
    results = {name: timed(method, cases) for name, method in (ours | theirs).items()}
    rows = [["Method", "Multiple of the smoother's time", "MAE / RMSE"]]
    for maker, marker, methods in (("depthmend", "o", ours), ("OpenCV", "s", theirs)):
        for name in methods:
            milliseconds, score = results[name]
            multiple = milliseconds / results[peers.SMOOTHER.name][0]
            rows.append([f"{maker} {name}", f"{multiple:.2f}", joined(score)])
            panel.plot(multiple, score[0], marker, markersize=8, label=rows[-1][0])
    panel.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return Outcome(rows, figure)


EXPERIMENTS = {each.__name__: each for each in (table1, kinect, variants, convergence, tradeoff)}


def update_manual(name: str, outcome: Outcome, plot_path: Path) -> None:
    """Replaces the table that follows any comment `<!-- name -->`, and the plot."""
    text = MANUAL.read_text("utf-8")
    place = re.search(rf"<!-- {name} -->\n((\|.*\n)*)", text)
    if place:
        MANUAL.write_text(text[:place.start(1)] + outcome.markdown() + text[place.end(1):], "utf-8")
    elif not outcome.plot:
        raise SystemExit(f"{MANUAL} has no place marked for {name}.")
    if outcome.plot:
        shutil.copy(plot_path, MANUAL.parent / "plots")


def parse_arguments() -> argparse.Namespace:
    listing = "\n".join(f"  {name:12} {run.__doc__}" for name, run in EXPERIMENTS.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"experiments:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="EXPERIMENT", help="by default, all")
    parser.add_argument("--data", help="the data folder; by default, $DEPTHMEND_DATA")
    parser.add_argument("--output", type=Path, default=native.ROOT / "build" / "experiments",
                        help="the folder for tables and plots; by default, build/experiments")
    parser.add_argument("--threads", type=int, default=2, help="by default, 2")
    parser.add_argument("--crop", type=int, metavar="PIXELS",
                        help="to save time, run variants and convergence on a central square")
    parser.add_argument("--update-manual", action="store_true",
                        help="also put them in docs/paper.md and docs/plots")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in EXPERIMENTS:
            parser.error(f"there is no experiment {name}: choose from {', '.join(EXPERIMENTS)}")
    if arguments.threads < 1:
        parser.error("--threads must be at least 1")
    if arguments.crop is not None and (arguments.crop < BLOCK or arguments.crop % BLOCK):
        parser.error(f"--crop must be a positive multiple of {BLOCK}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    if arguments.data:
        os.environ["DEPTHMEND_DATA"] = arguments.data
    datasets.find("middlebury-*")  # fails before the library is built
    arguments.output.mkdir(parents=True, exist_ok=True)
    lab = Lab(arguments.threads, arguments.crop)
    for name in arguments.names or EXPERIMENTS:
        print(f"{name}: {EXPERIMENTS[name].__doc__}\n", flush=True)
        outcome = EXPERIMENTS[name](lab)
        print(outcome.markdown(), flush=True)
        (arguments.output / f"{name}.md").write_text(outcome.markdown(), "utf-8")
        plot_path = arguments.output / f"{name}.png"
        if outcome.plot:
            outcome.plot.savefig(plot_path, dpi=110)
        if arguments.update_manual:
            update_manual(name, outcome, plot_path)


if __name__ == "__main__":
    main()
