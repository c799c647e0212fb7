"""The PyTorch twin: it computes what the library does, and it can learn."""
import sys
from pathlib import Path

import cv2
import numpy as np
import pytest
import torch

import check
import finetune
from fits import LinkedFits
from frames import prepare
from learning import Run
from losses import loss_of
from model_file import read_model
from network import Level, Network
from process import use_one_core
from pruning import Pruner

ROOT = Path(__file__).resolve().parents[2]
FIRST_FAST = ROOT / "java/core/src/test/resources/models-v1/fast.model"

use_one_core()


@pytest.mark.parametrize("model", [ROOT / "models/accurate.model", ROOT / "models/fast.model",
                                   FIRST_FAST], ids=["accurate", "fast", "version 1"])
def test_the_library_computes_what_the_twin_does(model):
    assert max(check.differences(model)) < check.TOLERANCE


@pytest.mark.parametrize("degree", [1, 2])
def test_the_gradient_of_the_fits_is_their_slope(degree):
    torch.manual_seed(degree)
    levels, aims = torch.randn(1, 9, 11), torch.randn(1, 9, 11, 3 * degree, 4)
    inputs = [(0.2 + torch.rand(1, 9, 11)).requires_grad_(),
              (0.4 + torch.rand(1, 2, 9, 11, 4) / 2).requires_grad_()]
    ways = [torch.randn_like(each) for each in inputs]

    def score(step):
        moved = (each + step * way for each, way in zip(inputs, ways))
        return (LinkedFits.apply(degree, levels, *moved)[..., :-1, :] * aims).double().sum()

    score(0).backward()
    slope = sum((each.grad * way).sum().item() for each, way in zip(inputs, ways))
    assert slope == pytest.approx((score(0.002) - score(-0.002)).item() / 0.004, rel=0.02)


@pytest.mark.parametrize("model", [FIRST_FAST, ROOT / "models/fast.model"], ids=["1", "2"])
def test_each_version_can_be_fine_tuned_and_keeps_its_version(model, tmp_path, monkeypatch):
    for folder in "depth", "guide", "truth":
        (tmp_path / folder).mkdir()
    for number, case in zip(range(2), list(check.cases())[1:]):
        np.save(tmp_path / f"depth/{number}.npy", case.samples)
        np.save(tmp_path / f"truth/{number}.npy", case.truth)
        cv2.imwrite(str(tmp_path / f"guide/{number}.png"), case.guide)
    monkeypatch.setattr(sys, "argv", ["finetune", str(model), "--frames", str(tmp_path), "--run",
                                      str(tmp_path / "run"), "--steps", "2"])
    finetune.main()
    tuned = tmp_path / "run/fast.model"
    assert tuned.read_bytes()[:12] == model.read_bytes()[:12]
    assert tuned.read_bytes() != model.read_bytes()
    assert next(check.differences(tuned)) < check.TOLERANCE


def test_pruning_meets_its_budget_when_most_units_are_dead():
    network = Network(12, 8, [Level(8, 0, 1), Level(16, 0, 1)], [0.0] * 4)
    pruner = Pruner(network, network)
    for layer in pruner.layers[:2]:
        layer.saliency += 1
    pruner.prune_to(300)
    assert 295 < pruner.multiply_adds() <= 304
    assert all(layer.live.all() for layer in pruner.layers[:2])


def test_a_resumed_run_ends_as_an_unbroken_one_and_exports_its_best(tmp_path, monkeypatch):
    monkeypatch.setattr(Run, "SAVE_EVERY", 2)
    frames = [prepare(case) for case in list(check.cases())[3:6]]

    def train(folder, scores, cut_at=None):
        def losses(engine, step):
            if step == cut_at:
                raise InterruptedError
            yield loss_of(engine([frames[step % 3]]), [frames[step % 3]])

        run = Run(read_model(FIRST_FAST), tmp_path / folder, 0.01, {})
        run.train(losses, 6, lambda _: scores.pop(0))
        return run

    whole = train("whole", [3, 1, 2])
    with pytest.raises(InterruptedError):
        train("cut", [3, 1], cut_at=5)
    best = (tmp_path / "cut/fast.model").read_bytes()
    resumed = train("cut", [2])
    assert all(map(torch.equal, whole.engine.parameters(), resumed.engine.parameters()))
    assert (tmp_path / "cut/fast.model").read_bytes() == best
    assert (tmp_path / "whole/fast.model").read_bytes() == best
