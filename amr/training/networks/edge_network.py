"""The edge network: a small U-Net with an output for edges and one of cues for merging."""

import copy
from pathlib import Path

import onnx
import torch
from torch import Tensor, nn
from torch.nn import functional as F
from torch.nn.utils.fusion import fuse_conv_bn_eval

EMBEDDING = 7

# The widths at 1/2, 1/4, 1/8 and so on of the image's size, and the layers at each on the way down.
DESIGNS = {
    "slim": ((8, 16, 32, 48, 64), (1, 2, 2, 2, 2)),
    "shallow": ((16, 24, 48, 64), (1, 2, 2, 3)),
    "deep": ((16, 24, 48, 64, 96), (1, 2, 2, 2, 2)),
    "wide": ((16, 32, 64, 96, 128), (1, 2, 3, 3, 2)),
}


class Layer(nn.Module):
    """A convolution, batch normalisation and a rectifier."""

    def __init__(self, inputs: int, outputs: int, stride: int = 1, side: int = 3) -> None:
        super().__init__()
        self.convolution = nn.Conv2d(inputs, outputs, side, stride, (side - 1) // 2, bias=False)
        self.norm = nn.BatchNorm2d(outputs, momentum=0.02)

    def forward(self, features: Tensor) -> Tensor:
        convolution, norm = self.convolution, self.norm
        if self.training:
            normalised: Tensor = norm(convolution(features)).relu_()
            return normalised
        # Fixed statistics fold into the weights, which makes a training step cheaper.
        assert norm.running_mean is not None and norm.running_var is not None
        scale = norm.weight * torch.rsqrt(norm.running_var + norm.eps)
        weights, bias = convolution.weight * scale[:, None, None, None], norm.bias - norm.running_mean * scale
        return F.conv2d(features, weights, bias, convolution.stride, convolution.padding).relu_()


class EdgeNetwork(nn.Module):
    """Takes BGR as `edge_samples.standardised` leaves it, with sides that are multiples of 32.

    The edges come at half size, as the log odds of the four pixels of each 2x2 block. The cues come
    at a quarter: an embedding, in which pixels of one object lie close, and that object's log size.
    """

    def __init__(self, design: str) -> None:
        super().__init__()
        widths, depths = DESIGNS[design]
        self.down = nn.ModuleList(
            nn.Sequential(
                Layer(before, width, 2, 4 if before == 3 else 3),
                *(Layer(width, width) for _ in range(depth - 1)),
            )
            for before, width, depth in zip((3, *widths), widths, depths)
        )
        steps = list(zip(widths[:0:-1], widths[-2::-1]))
        self.narrow = nn.ModuleList(nn.Conv2d(coarse, fine, 1) for coarse, fine in steps)
        # At half size a 3x3 layer would take OpenCV as long as all the coarser ones together.
        self.up = nn.ModuleList([*(Layer(fine, fine) for _, fine in steps[:-1]), Layer(widths[0], 8, side=1)])
        self.edges = nn.Conv2d(8, 4, 3, 1, 1)
        self.cues = nn.Conv2d(widths[1], EMBEDDING + 1, 1)
        self.far_cues = nn.Conv2d(widths[2], EMBEDDING + 1, 1)
        assert self.edges.bias is not None
        nn.init.constant_(self.edges.bias, -2)

    def forward(self, features: Tensor) -> tuple[Tensor, Tensor]:
        skips = []
        for stage in self.down:
            features = stage(features)
            skips.append(features)
        levels = []
        for narrow, up, skip in zip(self.narrow, self.up, skips[-2::-1]):
            features = up(F.interpolate(narrow(features), scale_factor=2) + skip)
            levels.append(features)
        cues = self.cues(levels[-2]) + F.interpolate(self.far_cues(levels[-3]), scale_factor=2)
        return self.edges(features), cues


def export(network: EdgeNetwork, file: Path, terms: str) -> None:
    """Writes ONNX of opset 11, which OpenCV 4.5.5 reads, with its terms as the model's description."""
    plain = copy.deepcopy(network).eval()
    for parent in list(plain.modules()):
        for name, child in list(parent.named_children()):
            if isinstance(child, Layer):
                setattr(parent, name, nn.Sequential(fuse_conv_bn_eval(child.convolution, child.norm), nn.ReLU()))
    example = torch.zeros(1, 3, 64, 96)
    # PyTorch's default exporter writes other layers, and needs onnxscript.
    torch.onnx.export(
        plain,
        (example,),
        str(file),
        opset_version=11,
        input_names=["image"],
        output_names=["edges", "cues"],
        dynamo=False,
    )
    model = onnx.load(str(file))
    model.doc_string = terms
    onnx.save(model, str(file))
