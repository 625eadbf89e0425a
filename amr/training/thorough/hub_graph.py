"""Builds ONNX graphs whose weights stay in a hub's model.safetensors, as external data."""

import json
import struct
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper

Attribute = int | float | str | Sequence[int]
Dimension = int | str


class HubGraph:
    """A graph under construction. A value is the name of a tensor, and features lie along the last axis."""

    def __init__(self, weights: Path) -> None:
        with weights.open("rb") as file:
            (length,) = struct.unpack("<Q", file.read(8))
            self._header = json.loads(file.read(length))
        self._data_start = 8 + length
        self._nodes: list[onnx.NodeProto] = []
        self._tensors: dict[str, TensorProto] = {}
        self._inputs: list[onnx.ValueInfoProto] = []
        self._outputs: list[onnx.ValueInfoProto] = []

    def input(self, name: str, *shape: Dimension) -> str:
        self._inputs.append(helper.make_tensor_value_info(name, TensorProto.FLOAT, shape))
        return name

    def output(self, name: str, value: str, *shape: Dimension) -> None:
        self._nodes.append(helper.make_node("Identity", [value], [name]))
        self._outputs.append(helper.make_tensor_value_info(name, TensorProto.FLOAT, shape))

    def weight(self, name: str) -> str:
        entry = self._header[name]
        first, end = entry["data_offsets"]
        tensor = TensorProto(name=name, data_type=TensorProto.FLOAT, dims=entry["shape"])
        tensor.data_location = TensorProto.EXTERNAL
        place = {"location": "model.safetensors", "offset": self._data_start + first, "length": end - first}
        for key, value in place.items():
            tensor.external_data.add(key=key, value=str(value))
        self._tensors[name] = tensor
        return name

    def ints(self, *values: int) -> str:
        name = "i" + ",".join(map(str, values))
        self._tensors[name] = numpy_helper.from_array(np.array(values, np.int64), name)
        return name

    def number(self, value: float, dtype: type[np.generic] = np.float32) -> str:
        name = f"{dtype.__name__}:{value}"
        self._tensors[name] = numpy_helper.from_array(np.array(value, dtype), name)
        return name

    def op(self, kind: str, *inputs: str, domain: str = "", **attributes: Attribute) -> str:
        name = f"t{len(self._nodes)}"
        self._nodes.append(helper.make_node(kind, inputs, [name], None, None, domain, None, **attributes))
        return name

    def add(self, first: str, second: str) -> str:
        return self.op("Add", first, second)

    def size(self, value: str, first: int, end: int) -> str:
        return self.op("Shape", value, start=first, end=end)

    def shape(self, *parts: Dimension) -> str:
        """Joins whole numbers and the results of `size`."""
        fixed = [part for part in parts if isinstance(part, int)]
        if len(fixed) == len(parts):
            return self.ints(*fixed)
        return self.op("Concat", *(self.ints(part) if isinstance(part, int) else part for part in parts), axis=0)

    def reshape(self, value: str, *parts: Dimension) -> str:
        return self.op("Reshape", value, self.shape(*parts))

    def transpose(self, value: str, *order: int) -> str:
        return self.op("Transpose", value, perm=order)

    def part(self, value: str, axis: int, first: int, end: int = 2**31) -> str:
        return self.op("Slice", value, self.ints(first), self.ints(end), self.ints(axis))

    def linear(self, value: str, layer: str, rows: range | None = None) -> str:
        """Applies a linear layer or a 1x1 convolution, or only some of its outputs."""
        weight, bias = self.weight(f"{layer}.weight"), self.weight(f"{layer}.bias")
        if rows is not None:
            weight, bias = (self.part(whole, 0, rows.start, rows.stop) for whole in (weight, bias))
        return self.add(self.op("MatMul", value, self.transpose(self.reshape(weight, 0, -1), 1, 0)), bias)

    def norm(self, value: str, layer: str, epsilon: float) -> str:
        scale, shift = self.weight(f"{layer}.weight"), self.weight(f"{layer}.bias")
        return self.op("LayerNormalization", value, scale, shift, epsilon=epsilon)

    def gelu(self, value: str) -> str:
        return self.op("Gelu", value, domain="com.microsoft")

    def attention(self, query: str, key: str, value: str, heads: int) -> str:
        """ONNX Runtime's own operator never holds the whole matrix of scores."""
        return self.op("MultiHeadAttention", query, key, value, domain="com.microsoft", num_heads=heads)

    def bicubic(self, grid: str, side: int, size: str) -> str:
        """Resizes side x side x channels as PyTorch does. Two products are far quicker than ONNX Runtime's Resize."""
        identity = f"identity{side}"
        self._tensors[identity] = numpy_helper.from_array(np.eye(side, dtype=np.float32), identity)
        down, across = (
            self.op("Resize", identity, "", "", self.shape(self.part(size, 0, axis, axis + 1), side), mode="cubic")
            for axis in range(2)
        )
        rows = self.op("MatMul", down, self.reshape(grid, side, -1))
        return self.op("MatMul", across, self.reshape(rows, 0, side, -1))

    def write(self, file: Path) -> None:
        graph = helper.make_graph(self._nodes, file.stem, self._inputs, self._outputs, list(self._tensors.values()))
        opsets = [helper.make_opsetid("", 18), helper.make_opsetid("com.microsoft", 1)]
        file.write_bytes(helper.make_model(graph, opset_imports=opsets, ir_version=8).SerializeToString())
