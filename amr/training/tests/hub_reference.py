"""Runs the hub's two models in PyTorch for HubAgreementTest, and makes their graphs again.

The arguments are SAM's weights, DINOv2's weights, and a folder with picture.png and the shipped graphs.
Each result goes into that folder, as big-endian floats.
"""

import math
import sys
from pathlib import Path
from unittest import mock

import cv2
import numpy as np
import onnx
import torch
from transformers import Dinov2Config, Dinov2Model, Sam2Config, Sam2Model

from thorough import make_graphs

CLICK = (100, 80)
BOX = (60, 40, 200, 150)
DINO_WIDTH = 308


def loaded(kind, config, weights):
    """from_pretrained renames the file's tensors, and leaves out SAM's parts for video."""
    model, report = kind.from_pretrained(weights.parent, config=config, local_files_only=True, output_loading_info=True)
    assert not report["missing_keys"], report["missing_keys"]
    return model.eval()


def sam_answers(weights, image):
    """Sam2Model.forward takes only 1024 x 1024, so its parts are called as it calls them."""
    sam = loaded(Sam2Model, Sam2Config(), weights)
    fine, middle, coarse = sam.vision_encoder(image).fpn_hidden_states
    decoder = sam.mask_decoder
    decoder.dynamic_multimask_via_stability = False
    details = [decoder.conv_s0(fine), decoder.conv_s1(middle)]
    coarse = coarse + sam.no_memory_embedding.view(1, -1, 1, 1)
    cells = torch.meshgrid(torch.arange(coarse.shape[3]), torch.arange(coarse.shape[2]), indexing="xy")
    places = sam.shared_image_embedding((torch.stack(cells, -1) + 0.5) / 64).permute(2, 0, 1)[None]
    prompts = {
        "click": (torch.tensor([[[CLICK]]]).float(), torch.ones(1, 1, 1, dtype=torch.long), None, None),
        "box": (None, None, torch.tensor([[BOX]]).float(), None),
    }
    for name, prompt in prompts.items():
        points = sam.prompt_encoder(*prompt)[0]
        no_mask = sam.prompt_encoder.no_mask_embed.weight.view(1, -1, 1, 1)
        one, three = (decoder(coarse, places, points, no_mask, several, details) for several in (False, True))
        yield f"{name}.masks", torch.cat([one[0], three[0]], 2)
        yield f"{name}.qualities", torch.cat([one[1], three[1]], 2)


def dino_features(weights, image):
    config = Dinov2Config(hidden_size=384, num_attention_heads=6, image_size=518, patch_size=14)
    return loaded(Dinov2Model, config, weights)(image).last_hidden_state[0, 1:]


def own_values(file):
    """Returns how many distinct numbers with a fraction a graph holds in itself, and how many it reads elsewhere."""
    graph = onnx.load(file, load_external_data=False).graph
    tensors = [*graph.initializer, *(a.t for node in graph.node for a in node.attribute if a.HasField("t"))]
    own = [onnx.numpy_helper.to_array(tensor).ravel() for tensor in tensors if not tensor.external_data]
    values = np.unique(np.concatenate(own))
    return np.count_nonzero(values % 1), sum(math.prod(tensor.dims) for tensor in tensors if tensor.external_data)


def main():
    sam, dino, folder = map(Path, sys.argv[1:])
    torch.set_grad_enabled(False)
    torch.set_num_threads(1)
    rgb = cv2.imread(str(folder / "picture.png"))[..., ::-1] / 255
    image = torch.from_numpy((rgb - (0.485, 0.456, 0.406)) / (0.229, 0.224, 0.225)).float().permute(2, 0, 1)[None]
    results = dict(sam_answers(sam, image), features=dino_features(dino, image[..., :DINO_WIDTH]))
    results |= {f"{graph.name}.values": own_values(graph) for graph in folder.glob("*.onnx")}
    for name, values in results.items():
        np.asarray(values).astype(">f4").tofile(folder / name)
    with (
        mock.patch.object(make_graphs, "weights_of", {make_graphs.SAM: sam, make_graphs.DINO: dino}.get),
        mock.patch.object(sys, "argv", ["make_graphs", str(folder / "again")]),
    ):
        make_graphs.main()


if __name__ == "__main__":
    main()
