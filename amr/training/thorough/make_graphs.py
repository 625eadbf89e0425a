"""Writes the graphs of SAM 2.1 (tiny) and DINOv2 (small) that the thorough counter runs. They hold no weights."""

import argparse
import math
from pathlib import Path

import numpy as np
from huggingface_hub import hf_hub_download
from onnx import TensorProto

from thorough.hub_graph import HubGraph

SAM = "facebook/sam2.1-hiera-tiny", "de431c4043854a71d8101e17995dfe596bf101a5"
DINO = "facebook/dinov2-small", "ed25f3a31f01632728cabb09d1542f84ab7b0056"

# Each Hiera block's width, heads and window, where 0 is the whole image. A block that widens also halves the image.
HIERA_BLOCKS = [(96, 1, 8), (192, 2, 8), (192, 2, 4), (384, 4, 4)]
HIERA_BLOCKS += [(384, 4, window) for window in (14, 0, 14, 0, 14, 0)] + [(768, 8, 14), (768, 8, 7)]
SAM_SIDE = 1024
CELL = 16


def weights_of(model: tuple[str, str]) -> Path:
    return Path(hf_hub_download(model[0], "model.safetensors", revision=model[1]))


def patches(g: HubGraph, image: str, layer: str, stride: int, pad: int) -> str:
    weight, bias = g.weight(f"{layer}.weight"), g.weight(f"{layer}.bias")
    planes = g.op("Conv", image, weight, bias, strides=[stride] * 2, pads=[pad] * 4)
    return g.transpose(planes, 0, 2, 3, 1)


def dino() -> HubGraph:
    g = HubGraph(weights_of(DINO))
    grid = patches(g, g.input("image", 1, 3, "height", "width"), "embeddings.patch_embeddings.projection", 14, 0)
    size, places = g.size(grid, 1, 3), g.weight("embeddings.position_embeddings")
    placed = g.add(grid, g.bicubic(g.part(places, 1, 1), 37, size))
    summary = g.add(g.weight("embeddings.cls_token"), g.part(places, 1, 0, 1))
    x = g.op("Concat", summary, g.reshape(placed, 1, -1, 384), axis=1)
    for number in range(12):
        layer = f"encoder.layer.{number}"
        normal = g.norm(x, f"{layer}.norm1", 1e-6)
        query, key, value = (g.linear(normal, f"{layer}.attention.attention.{n}") for n in ("query", "key", "value"))
        change = g.linear(g.attention(query, key, value, 6), f"{layer}.attention.output.dense")
        x = g.add(x, g.op("Mul", change, g.weight(f"{layer}.layer_scale1.lambda1")))
        change = g.linear(g.gelu(g.linear(g.norm(x, f"{layer}.norm2", 1e-6), f"{layer}.mlp.fc1")), f"{layer}.mlp.fc2")
        x = g.add(x, g.op("Mul", change, g.weight(f"{layer}.layer_scale2.lambda1")))
    g.output("features", g.reshape(g.part(g.norm(x, "layernorm", 1e-6), 1, 1), size, 384), "rows", "columns", 384)
    return g


def into_blocks(g: HubGraph, x: str, side: int, width: int) -> str:
    """Turns 1 x height x width x channels into rows x columns x side x side x channels."""
    counts = g.op("Div", g.size(x, 1, 3), g.ints(side))
    return g.transpose(g.reshape(x, g.part(counts, 0, 0, 1), side, -1, side, width), 0, 2, 1, 3, 4)


def halved(g: HubGraph, x: str, width: int) -> str:
    """Takes the greatest of each 2 x 2 in count x height x width x channels."""
    size = g.op("Div", g.size(x, 1, 3), g.ints(2))
    pairs = g.reshape(x, -1, 2, g.part(size, 0, 1), 2 * width)
    rows = g.op("Max", g.part(pairs, 1, 0, 1), g.part(pairs, 1, 1))
    return g.reshape(g.op("Max", g.part(rows, 3, 0, width), g.part(rows, 3, width)), -1, size, width)


def hiera_block(g: HubGraph, x: str, number: int) -> str:
    layer, (width, heads, window) = f"vision_encoder.backbone.blocks.{number}", HIERA_BLOCKS[number]
    before = HIERA_BLOCKS[max(0, number - 1)][0]
    normal = g.norm(x, f"{layer}.layer_norm1", 1e-6)
    if width > before:
        x = halved(g, g.linear(normal, f"{layer}.proj"), width)
    if window:
        spare = g.op("Mod", g.op("Neg", g.size(normal, 1, 3)), g.ints(window))
        normal = into_blocks(g, g.op("Pad", normal, g.shape(0, 0, 0, 0, 0, spare, 0)), window, before)
    tokens = g.reshape(normal, -1, window**2, before) if window else g.reshape(normal, 1, -1, before)
    query, key, value = (g.linear(tokens, f"{layer}.attn.qkv", range(n * width, (n + 1) * width)) for n in range(3))
    if width > before:
        query = g.reshape(halved(g, g.reshape(query, -1, window, window, width), width), 0, -1, width)
        window //= 2
    mixed = g.attention(query, key, value, heads)
    if window:
        counts = g.size(normal, 0, 2)
        rows = g.transpose(g.reshape(mixed, counts, window, window, width), 0, 2, 1, 3, 4)
        padded = g.reshape(rows, 1, g.op("Mul", counts, g.ints(window)), width)
        mixed = g.op("Slice", padded, g.ints(0, 0), g.size(x, 1, 3), g.ints(1, 2))
    x = g.add(x, g.linear(g.reshape(mixed, g.size(x, 0, 4)), f"{layer}.attn.proj"))
    hidden = g.gelu(g.linear(g.norm(x, f"{layer}.layer_norm2", 1e-6), f"{layer}.mlp.proj_in"))
    return g.add(x, g.linear(hidden, f"{layer}.mlp.proj_out"))


def neck(g: HubGraph, x: str, number: int, then: str) -> str:
    """Applies two 1x1 convolutions as one, whose weights ONNX Runtime works out when it loads the graph."""
    first, second = f"vision_encoder.neck.convs.{number}", f"mask_decoder.{then}"
    product = g.op("MatMul", *(g.reshape(g.weight(f"{layer}.weight"), 0, -1) for layer in (second, first)))
    bias = g.linear(g.reshape(g.weight(f"{first}.bias"), 1, -1), second)
    return g.add(g.op("MatMul", x, g.transpose(product, 1, 0)), bias)


def encoder() -> HubGraph:
    """Gives all that the decoder needs of a 16x16 cell in one row, so that a window is cheap to cut out.

    A row has 256 features of the cell, 64 of each quarter, and 32 of each quarter's quarters.
    """
    g = HubGraph(weights_of(SAM))
    x = patches(g, g.input("image", 1, 3, "height", "width"), "vision_encoder.backbone.patch_embed.projection", 4, 3)
    size = g.size(x, 1, 3)
    tile = g.transpose(g.weight("vision_encoder.backbone.pos_embed_window"), 0, 2, 3, 1)
    x = g.add(x, g.op("Tile", tile, g.shape(1, g.op("Div", size, g.ints(8)), 1)))
    x = g.add(x, g.bicubic(g.transpose(g.weight("vision_encoder.backbone.pos_embed"), 0, 2, 3, 1), 7, size))
    stages = {}
    for number, (width, _, _) in enumerate(HIERA_BLOCKS):
        x = stages[width] = hiera_block(g, x, number)
    deepest = g.linear(stages[768], "vision_encoder.neck.convs.0")
    cells = g.size(stages[384], 1, 3)
    doubled = g.op("Expand", g.op("Unsqueeze", deepest, g.ints(2, 4)), g.ints(1, 1, 2, 1, 2, 1))
    coarse = g.add(g.linear(stages[384], "vision_encoder.neck.convs.1"), g.reshape(doubled, 1, cells, 256))
    coarse = g.add(g.add(coarse, g.weight("no_memory_embedding")), g.weight("prompt_encoder.no_mask_embed.weight"))
    middle = into_blocks(g, neck(g, stages[192], 2, "conv_s1"), 2, 64)
    fine = g.reshape(into_blocks(g, neck(g, stages[96], 3, "conv_s0"), 4, 32), -1, 2, 2, 2, 2, 32)
    rows = [g.reshape(level, cells, -1) for level in (coarse, middle, g.transpose(fine, 0, 1, 3, 2, 4, 5))]
    g.output("features", g.op("Concat", *rows, axis=2), "rows", "columns", 1024)
    return g


def encoded_places(g: HubGraph, pixels: str, basis: str) -> str:
    centred = g.op("Sub", g.op("Mul", pixels, g.number(2 / SAM_SIDE)), g.number(1))
    angles = g.op("Mul", g.op("MatMul", centred, g.weight(f"{basis}.positional_embedding")), g.number(2 * math.pi))
    return g.op("Concat", g.op("Sin", angles), g.op("Cos", angles), axis=-1)


def cell_centres(g: HubGraph, size: str) -> str:
    """Returns 1 x cells x 2, with x before y."""
    axes = []
    for axis, shape in ((1, (1, -1, 1)), (0, (-1, 1, 1))):
        count = g.op("Cast", g.op("Gather", size, g.number(axis, np.int64)), to=TensorProto.FLOAT)
        centres = g.op("Mul", g.op("Range", g.number(0.5), count, g.number(1)), g.number(CELL))
        axes.append(g.op("Expand", g.reshape(centres, *shape), g.shape(size, 1)))
    return g.reshape(g.op("Concat", *axes, axis=2), 1, -1, 2)


def attend(g: HubGraph, layer: str, query: str, key: str, value: str) -> str:
    query, key, value = (g.linear(x, f"{layer}.{n}_proj") for x, n in ((query, "q"), (key, "k"), (value, "v")))
    return g.linear(g.attention(query, key, value, 8), f"{layer}.o_proj")


def head(g: HubGraph, x: str, layer: str) -> str:
    for name in ("proj_in", "layers.0"):
        x = g.op("Relu", g.linear(x, f"mask_decoder.{layer}.{name}"))
    return g.linear(x, f"mask_decoder.{layer}.proj_out")


def two_way_transformer(g: HubGraph, prompt: str, cells: str, places: str) -> tuple[str, str]:
    tokens = prompt
    for number in range(2):
        layer = f"mask_decoder.transformer.layers.{number}"
        placed = g.add(tokens, prompt) if number else tokens
        change = attend(g, f"{layer}.self_attn", placed, placed, tokens)
        tokens = g.norm(g.add(tokens, change) if number else change, f"{layer}.layer_norm1", 1e-5)
        placed_cells = g.add(cells, places)
        change = attend(g, f"{layer}.cross_attn_token_to_image", g.add(tokens, prompt), placed_cells, cells)
        tokens = g.norm(g.add(tokens, change), f"{layer}.layer_norm2", 1e-5)
        change = g.linear(g.op("Relu", g.linear(tokens, f"{layer}.mlp.proj_in")), f"{layer}.mlp.proj_out")
        tokens = g.norm(g.add(tokens, change), f"{layer}.layer_norm3", 1e-5)
        change = attend(g, f"{layer}.cross_attn_image_to_token", placed_cells, g.add(tokens, prompt), tokens)
        cells = g.norm(g.add(cells, change), f"{layer}.layer_norm4", 1e-5)
    layer = "mask_decoder.transformer"
    change = attend(g, f"{layer}.final_attn_token_to_image", g.add(tokens, prompt), g.add(cells, places), cells)
    return g.norm(g.add(tokens, change), f"{layer}.layer_norm_final_attn", 1e-5), cells


def quartered(g: HubGraph, x: str, layer: str, width: int, skip: str) -> str:
    """A transposed convolution of stride 2, which gives each row of features four in its place."""
    weight = g.reshape(g.transpose(g.weight(f"mask_decoder.{layer}.weight"), 0, 2, 3, 1), 0, -1)
    quarters = g.add(g.reshape(g.op("MatMul", x, weight), 0, -1, width), g.weight(f"mask_decoder.{layer}.bias"))
    return g.add(quarters, g.reshape(skip, 0, -1, width))


def decoder() -> HubGraph:
    """Decodes each prompt on a window of its own. A point is x, y in the window's pixels, and its role.

    The roles are -1 for padding, 0 outside, 1 inside, and 2 and 3 for a box's corners.
    """
    g = HubGraph(weights_of(SAM))
    windows, points = g.input("windows", "prompts", "rows", "columns", 1024), g.input("points", "prompts", "points", 3)
    size, rows = g.size(windows, 1, 3), g.reshape(windows, 0, -1, 1024)
    role = g.part(points, 2, 2)
    tables = (g.weight(f"prompt_encoder.{name}.weight") for name in ("point_embed", "not_a_point_embed"))
    meaning = g.op("Gather", g.op("Concat", *tables, axis=0), g.op("Cast", g.reshape(role, 0, 0), to=TensorProto.INT64))
    place = encoded_places(g, g.part(points, 2, 0, 2), "prompt_encoder.shared_embedding")
    is_point = g.op("Cast", g.op("GreaterOrEqual", role, g.number(0)), to=TensorProto.FLOAT)
    asked = (g.weight(f"mask_decoder.{name}.weight") for name in ("obj_score_token", "iou_token", "mask_tokens"))
    questions = g.op("Expand", g.op("Concat", *asked, axis=0), g.shape(g.size(points, 0, 1), 1, 1))
    prompt = g.op("Concat", questions, g.add(g.op("Mul", place, is_point), meaning), axis=1)
    places = encoded_places(g, cell_centres(g, size), "shared_image_embedding")
    tokens, cells = two_way_transformer(g, prompt, g.part(rows, 2, 0, 256), places)

    middle = quartered(g, cells, "upscale_conv1", 64, g.part(rows, 2, 256, 512))
    middle = g.gelu(g.norm(middle, "mask_decoder.upscale_layer_norm", 1e-6))
    fine = g.gelu(quartered(g, middle, "upscale_conv2", 32, g.part(rows, 2, 512)))
    filters = [head(g, g.part(tokens, 1, 2 + n, 3 + n), f"output_hypernetworks_mlps.{n}") for n in range(4)]
    logits = g.op("MatMul", g.op("Concat", *filters, axis=1), g.transpose(fine, 0, 2, 1))
    logits = g.transpose(g.reshape(logits, -1, size, 2, 2, 2, 2), 0, 1, 3, 5, 2, 4, 6)
    g.output("masks", g.reshape(logits, -1, 4, g.op("Mul", size, g.ints(4))), "prompts", 4, "height", "width")
    quality = g.op("Sigmoid", head(g, g.part(tokens, 1, 1, 2), "iou_prediction_head"))
    g.output("quality", g.reshape(quality, -1, 4), "prompts", 4)
    return g


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    out = parser.parse_args().out
    out.mkdir(parents=True, exist_ok=True)
    for name, graph in (("sam-encoder", encoder), ("sam-decoder", decoder), ("dino", dino)):
        graph().write(out / f"{name}.onnx")


if __name__ == "__main__":
    main()
