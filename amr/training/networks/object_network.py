"""The U-Net that counts or cuts out objects, how it is trained, and its file."""

import argparse
import copy
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypedDict

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper
from torch import Tensor, nn
from torch.nn import functional as F
from torch.nn.utils.fusion import fuse_conv_bn_eval
from torch.optim.optimizer import StateDict

from arrays import Rng
from networks.edge_network import Layer

# The widths at 1/2, 1/4, 1/8 and 1/16 of the image's size, and the layers at each on the way down.
DESIGNS = {
    "slim": ((16, 24, 40, 64), (1, 2, 2, 2)),
    "middle": ((16, 32, 64, 96), (2, 2, 2, 3)),
    "wide": ((32, 48, 80, 128), (2, 2, 2, 3)),
}


class ObjectNetwork(nn.Module):
    """Takes a standardised image whose sides are multiples of 16.

    `maps` come at half size, each as the log odds of the four pixels of a 2x2 block. `sizes` come at
    an eighth, and need only the coarse half of the network.
    """

    def __init__(self, design: str, inputs: int = 3, maps: int = 3, sizes: int = 2) -> None:
        super().__init__()
        widths, depths = DESIGNS[design]
        self.inputs = inputs
        self.down = nn.ModuleList(
            nn.Sequential(
                Layer(before, width, 2, 3 if level else 4),
                *(Layer(width, width) for _ in range(depth - 1)),
            )
            for level, (before, width, depth) in enumerate(zip((inputs, *widths), widths, depths))
        )
        steps = list(zip(widths[:0:-1], widths[-2::-1]))
        self.narrow = nn.ModuleList(nn.Conv2d(coarse, fine, 1) for coarse, fine in steps)
        self.up = nn.ModuleList(Layer(fine, fine) for _, fine in steps)
        self.sizes = nn.Conv2d(widths[-2], sizes, 1)
        self.maps = nn.Conv2d(widths[0], 4 * maps, 1)

    def forward(self, features: Tensor, mapped: int | None = None) -> tuple[Tensor, Tensor]:
        """Only the first `mapped` images of the batch get maps."""
        skips = []
        for stage in self.down:
            features = stage(features)
            skips.append(features)
        for level, (narrow, up, skip) in enumerate(zip(self.narrow, self.up, skips[-2::-1])):
            features = up(F.interpolate(narrow(features), scale_factor=2) + skip[: len(features)])
            if level == 0:
                sizes, features = self.sizes(features), features[:mapped]
        return self.maps(features), sizes


class OptimiserState(TypedDict):
    momenta: list[Tensor]
    adam: StateDict


class Optimiser:
    """Muon (Jordan et al., 2024) for the inner convolutions, and AdamW for the rest."""

    def __init__(self, network: ObjectNetwork) -> None:
        self.inner = [layer.convolution.weight for layer in network.modules() if isinstance(layer, Layer)][1:]
        self.momenta = [torch.zeros_like(weight) for weight in self.inner]
        rest = [weight for weight in network.parameters() if all(weight is not inner for inner in self.inner)]
        self.adam = torch.optim.AdamW(rest, weight_decay=0.01, betas=(0.9, 0.98))

    @staticmethod
    def _orthogonal(rows: Tensor) -> Tensor:
        rows = rows / (rows.norm() + 1e-12)
        for _ in range(4):
            square = rows @ rows.T
            rows = 3.4445 * rows + (2.0315 * square @ square - 4.775 * square) @ rows
        return rows

    @torch.no_grad()
    def step(self, rate: float) -> None:
        self.adam.param_groups[0]["lr"] = rate * 0.3
        self.adam.step()
        for weight, momentum in zip(self.inner, self.momenta):
            assert weight.grad is not None
            momentum.mul_(0.9).add_(weight.grad)
            ahead = (weight.grad + 0.9 * momentum).flatten(1)
            weight.mul_(1 - rate * 0.03).sub_(self._orthogonal(ahead).view(weight.shape), alpha=rate)

    def state_dict(self) -> OptimiserState:
        return {"momenta": self.momenta, "adam": self.adam.state_dict()}

    def load_state_dict(self, state: OptimiserState) -> None:
        self.momenta = state["momenta"]
        self.adam.load_state_dict(state["adam"])


def train(
    network: ObjectNetwork,
    arguments: argparse.Namespace,
    losses: Callable[[Rng], Tensor],
    weights: Sequence[float],
    terms: str,
) -> None:
    """Runs the steps that the checkpoint beside `arguments.out` lacks. `losses` takes a random generator."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    network.to(memory_format=torch.channels_last).train()
    optimiser, checkpoint, done = Optimiser(network), arguments.out.with_suffix(".pt"), 0
    if checkpoint.exists():
        state = torch.load(checkpoint)
        network.load_state_dict(state["network"])
        optimiser.load_state_dict(state["optimiser"])
        done = state["step"]
    elif arguments.start:
        own, given = network.state_dict(), torch.load(arguments.start)["network"]
        network.load_state_dict(
            {name: given[name] if given[name].shape == mine.shape else mine for name, mine in own.items()}
        )
    last, recent, started = arguments.until or arguments.steps, [], time.time()
    for step in range(done + 1, last + 1):
        # Each step has its own generator, so a resumed run sees the same batches.
        loss = losses(np.random.default_rng([arguments.seed, step]))
        network.zero_grad(set_to_none=True)
        torch.autograd.backward(loss @ torch.tensor(weights))
        optimiser.step(arguments.rate * min(step / 100, 1, 1.4 * (1.005 - step / arguments.steps)))
        recent.append(loss.detach().numpy())
        if step % 500 == 0 or step == last:
            part = checkpoint.with_suffix(".part")
            torch.save({"network": network.state_dict(), "optimiser": optimiser.state_dict(), "step": step}, part)
            part.replace(checkpoint)
            export(copy.deepcopy(network), arguments.out, terms)
            print(step, f"{time.time() - started:.0f} s, losses:", np.mean(recent, 0), flush=True)
            recent = []


def add_training_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, help="NAME.onnx; the checkpoint is NAME.pt")
    parser.add_argument("--training", type=Path, required=True, help="the folder of labelled sets and photos")
    parser.add_argument("--start", type=Path, help="a checkpoint, whose layers are taken where they fit")
    parser.add_argument("--design", choices=DESIGNS, default="middle")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--until", type=int, help="stop early at this step")
    parser.add_argument("--rate", type=float, default=0.015)
    parser.add_argument("--seed", type=int, default=1)


def export(network: ObjectNetwork, file: Path, terms: str) -> None:
    """Writes ONNX of opset 11, in the few kinds of layer that the library also runs without dnn."""
    nodes: list[onnx.NodeProto] = []
    weights = [numpy_helper.from_array(torch.tensor([1.0, 1, 2, 2]).numpy(), "twice")]
    weights.append(numpy_helper.from_array(torch.zeros(0).numpy(), "whole"))

    def node(kind: str, inputs: Sequence[str], name: str | None = None, **attributes: str | Sequence[int]) -> str:
        output = name or f"v{len(nodes)}"
        nodes.append(
            helper.make_node(
                kind, inputs, [output], name=None, doc_string=None, domain=None, overload=None, **attributes
            )
        )
        return output

    def convolve(layer: nn.Module, value: str, name: str | None = None) -> str:
        if isinstance(layer, Layer):
            return node("Relu", [convolve(fuse_conv_bn_eval(layer.convolution, layer.norm), value)])
        assert isinstance(layer, nn.Conv2d) and layer.bias is not None
        names = [f"{part}{len(nodes)}" for part in "wb"]
        for part, values in zip(names, (layer.weight, layer.bias)):
            weights.append(numpy_helper.from_array(values.detach().contiguous().numpy(), part))
        size, pads = layer.kernel_size, layer.padding * 2
        return node("Conv", [value, *names], name, kernel_shape=size, strides=layer.stride, pads=pads, dilations=(1, 1))

    network.eval()
    value, skips = "image", []
    for stage in network.down:
        for layer in stage.children():
            value = convolve(layer, value)
        skips.append(value)
    for level, (narrow, up, skip) in enumerate(zip(network.narrow, network.up, skips[-2::-1])):
        nearest = {"mode": "nearest", "coordinate_transformation_mode": "asymmetric", "nearest_mode": "floor"}
        value = convolve(
            up, node("Add", [node("Resize", [convolve(narrow, value), "whole", "twice"], **nearest), skip])
        )
        if level == 0:
            convolve(network.sizes, value, "sizes")
    convolve(network.maps, value, "maps")
    inputs = network.inputs
    shapes = {"image": (inputs, 64), "maps": (network.maps.out_channels, 32), "sizes": (network.sizes.out_channels, 8)}
    ends = [
        helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, (1, c, s, s)) for name, (c, s) in shapes.items()
    ]
    graph = helper.make_graph(nodes, "objects", ends[:1], ends[1:], weights)
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 11)], doc_string=terms, ir_version=6)
    part = file.with_suffix(".part")
    onnx.save(model, str(part))
    part.replace(file)
