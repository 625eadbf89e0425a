"""Composes a few scenes, and fits the thorough counter's choice for a few steps on stand-ins for its candidates."""

import re
import sys
from pathlib import Path
from unittest import mock

import cv2
import numpy as np
import onnxruntime
import pytest
import torch

from drawing.surfaces import Surfaces, smooth_noise
from image_files import write_image
from thorough import choice_scores, compose_scenes, fit_choice
from thorough.choice_features import MEASURES, WIDTH
from thorough.choice_network import ANCHORS, ChoiceNetwork

AMR = Path(__file__).parents[2]


def test_composed_scenes_have_truths_of_their_size(tmp_path):
    rng = np.random.default_rng(1)
    photo = np.dstack([smooth_noise(rng, 200, 240, cell) for cell in (3, 9, 27)]) * 40 + 128
    write_image(tmp_path / "photos/0.png", photo.clip(0, 255).astype(np.uint8))
    surfaces, stamp = (
        Surfaces(tmp_path / "photos"),
        cv2.circle(np.zeros((64, 64, 4), np.uint8), (32, 32), 30, (255,) * 4, -1),
    )
    scenes = [compose_scenes.compose(number, surfaces, [stamp]) for number in (0, 4, 5)]
    for image, truth in [*scenes, compose_scenes.pile(0, surfaces)]:
        assert image.shape[:2] == truth.shape
        assert truth.max() > 1


def write_scene(folder, name, objects, rng):
    """Each object is a pixel pair, with a good candidate and a poor one that covers half of it."""
    labels = np.repeat(np.arange(2, objects + 2, dtype=np.uint16), 2)[None]
    write_image(folder / f"scenes/composed/truth/{name}.png", labels)
    number, is_good = np.repeat(np.arange(objects), 2), np.tile([1, 0], objects)
    rows = rng.uniform(0.1, 0.9, (2 * objects, WIDTH))
    rows[:, :4] = 1, 0, 0, 0
    for measure, values in (("area", 1 + is_good), ("image_area", 2 * objects), ("quality", 0.5 + 0.45 * is_good)):
        rows[:, MEASURES.index(measure)] = values
    overlaps = np.c_[np.arange(2 * objects).reshape(-1, 2), np.ones(objects)]
    matches = np.c_[number + 2, 0.3 + 0.7 * is_good, 0 * number]
    runs = np.c_[np.arange(2 * objects), 0 * number, 2 * number, 2 * number + 1 + is_good]
    tables = b"".join(np.int32(t.shape).tobytes() + np.float32(t).tobytes() for t in (rows, overlaps, matches, runs))
    (folder / f"composed~{name}.bin").write_bytes(np.int32([1, *labels.shape]).tobytes() + tables)


@pytest.mark.filterwarnings("ignore::torch.jit.TracerWarning")
def test_the_choice_learns_and_runs_as_onnx_at_any_size(tmp_path):
    rng = np.random.default_rng(1)
    for name, objects in (("000", 9), ("009", 1), ("018", ANCHORS), ("027", 5)):
        write_scene(tmp_path, name, objects, rng)
    arguments = [tmp_path / "scenes", tmp_path, tmp_path / "choice.onnx", "--steps", 30, "--rounds", 1]
    with mock.patch.object(sys, "argv", ["fit_choice", *map(str, arguments)]):
        fit_choice.main()
    networks = [ChoiceNetwork(1) for _ in fit_choice.FOLDS]
    for fold, network in enumerate(networks):
        network.load_state_dict(torch.load(tmp_path / f"choice.{fold}.pt"))
    choice, exported = fit_choice.Choice(networks).eval(), onnxruntime.InferenceSession(tmp_path / "choice.onnx")
    for scene in fit_choice.read_scenes(tmp_path / "scenes", tmp_path):
        for task in (choice_scores.plain_task(scene), choice_scores.example_task(rng, scene, scene, 3)):
            inputs = {port.name: value.numpy() for port, value in zip(exported.get_inputs(), task.inputs())}
            chance, iou = exported.run(None, inputs)
            np.testing.assert_allclose([chance, iou], torch.stack(choice(*task.inputs())).detach(), atol=2e-3)
        assert chance[0::2].mean() > chance[1::2].mean() + 0.1


def java(name):
    return next(AMR.glob(f"**/src/main/**/{name}.java")).read_text()


def test_java_has_the_same_columns_and_limits():
    columns = re.search(r"enum Measure \{(.*?)}", java("Describer"), re.S)[1]
    assert re.findall(r"\w+", columns.lower()) == MEASURES
    shared = {
        "ChosenObjects": (fit_choice, "POSSIBLE SURE OF_PEERS"),
        "Selection": (choice_scores, "MOST_COVERED LEAST_CHANCE"),
    }
    for name, (module, constants) in shared.items():
        for constant in constants.split():
            assert float(re.search(rf"double {constant} = (.*);", java(name))[1]) == getattr(module, constant)
