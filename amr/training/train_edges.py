"""Trains the edge network and writes it as ONNX. It is seeded, and a second run resumes the first."""

import argparse
import time
from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional as F

from arrays import Rng
from networks import edge_samples
from networks.edge_network import DESIGNS, EMBEDDING, EdgeNetwork, export
from networks.edge_samples import Example

SIDE = 192
PAIRS = 1024
EDGE_WEIGHT = 3
LOSS_WEIGHTS = (1, 0.25, 0.04)
GAMMA_SPREAD = 0.22
SHARE_WITH_BATCH_STATISTICS = 0.5
OPEN_TERMS = (
    "Fitted on drawn scenes, textured from Flickr photos under CC BY 2.0, and on CC0 nuclei of the"
    " 2018 Data Science Bowl. Commercial use is allowed."
)
BSDS_TERMS = "Fitted on BSDS500's train split, among others: non-commercial research and education only."


def edge_loss(logits: Tensor, targets: Tensor) -> Tensor:
    blocks = F.pixel_unshuffle(targets[:, None], 2)
    return F.binary_cross_entropy_with_logits(logits, blocks, pos_weight=torch.tensor(float(EDGE_WEIGHT)))


def cell_pairs(rng: Rng, side: int) -> tuple[Tensor, Tensor]:
    """Returns the numbers of both cells of each pair, near and far."""
    starts = rng.integers(side, size=(2, PAIRS))
    ends = np.abs(starts + (rng.normal(size=(2, PAIRS)) * rng.choice([3, 8, 20], PAIRS)).astype(int)) % side
    first, second = (torch.from_numpy(place[0] * side + place[1]) for place in (starts, ends))
    return first, second


def cue_loss(cues: Tensor, labels: Tensor, sizes: Tensor, first: Tensor, second: Tensor) -> tuple[Tensor, Tensor]:
    """Two cells belong to one object with the chance exp(-distance squared)."""
    count, _, side, _ = cues.shape
    points = cues.permute(0, 2, 3, 1).reshape(count, side * side, -1)[..., :EMBEDDING]
    squared = (points.index_select(1, first) - points.index_select(1, second)).square().sum(2) + 0.005
    same = labels.flatten(1)[:, first] == labels.flatten(1)[:, second]
    pairs = torch.where(same, squared, -torch.log(-torch.expm1(-squared))).mean()
    # Small objects have few pixels, and their size matters most.
    size = (F.smooth_l1_loss(cues[:, EMBEDDING], sizes, reduction="none") * (1 + (sizes < -1))).mean()
    return pairs, size


def losses(network: EdgeNetwork, rng: Rng, examples: Sequence[Example], gamma_spread: float = GAMMA_SPREAD) -> Tensor:
    crops = zip(*(edge_samples.crop(rng, example, SIDE, gamma_spread) for example in examples))
    images, edges, labels, sizes = (torch.from_numpy(np.stack(part)) for part in crops)
    with torch.autocast("cpu", torch.bfloat16):
        logits, cues = network(images.permute(0, 3, 1, 2))
    pairs = cell_pairs(rng, cues.shape[2])
    return torch.stack([edge_loss(logits.float(), edges), *cue_loss(cues.float(), labels, sizes, *pairs)])


def batch_sources(arguments: argparse.Namespace) -> list[list[Example]]:
    """Returns the set that each place in a batch draws from."""
    drawn = [scene for folder in arguments.drawn for scene in edge_samples.read_scenes(folder)]
    nuclei = edge_samples.read_scenes(arguments.nuclei)
    if not arguments.bsds:
        return [drawn] * 7 + [nuclei]
    photos = edge_samples.read_bsds(arguments.bsds, "train")
    return [photos] * 4 + [drawn] * 3 + [nuclei]


def train(arguments: argparse.Namespace) -> None:
    torch.manual_seed(arguments.seed)
    network = EdgeNetwork(arguments.design).to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05, betas=(0.9, 0.98))
    checkpoint, done = arguments.out.with_suffix(".pt"), 0
    if checkpoint.exists():
        state = torch.load(checkpoint)
        network.load_state_dict(state["network"])
        optimiser.load_state_dict(state["optimiser"])
        done = state["step"]
    elif arguments.start:
        network.load_state_dict(torch.load(arguments.start)["network"])
    sources, recent, started = batch_sources(arguments), [], time.time()
    for step in range(done + 1, (arguments.until or arguments.steps) + 1):
        # Each step has its own generator, so a resumed run sees the same batches.
        rng = np.random.default_rng([arguments.seed, step])
        rate = arguments.rate * min(step / 200, 1, 1.5 * (1.002 - step / arguments.steps))
        optimiser.param_groups[0]["lr"] = rate
        network.train(step < arguments.steps * SHARE_WITH_BATCH_STATISTICS)
        loss = losses(network, rng, [source[rng.integers(len(source))] for source in sources], arguments.gamma_spread)
        optimiser.zero_grad(set_to_none=True)
        torch.autograd.backward(loss @ torch.tensor(LOSS_WEIGHTS))
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimiser.step()
        recent.append(loss.detach().numpy())
        if step % 500 == 0 or step in (arguments.until, arguments.steps):
            part = checkpoint.with_suffix(".part")
            state = {"network": network.state_dict(), "optimiser": optimiser.state_dict()}
            torch.save({**state, "step": step, "design": arguments.design}, part)
            part.replace(checkpoint)
            print(step, f"{time.time() - started:.0f} s, edges, pairs, size:", np.mean(recent, 0), flush=True)
            recent = []
    export(network, arguments.out, BSDS_TERMS if arguments.bsds else OPEN_TERMS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="NAME.onnx; the checkpoint is NAME.pt")
    parser.add_argument("--drawn", type=Path, nargs="+", required=True, help="what draw_scenes.py wrote")
    parser.add_argument("--nuclei", type=Path, required=True, help="a folder with images/ and truth/")
    parser.add_argument("--bsds", type=Path, help="BSDS500, whose terms the weights then carry")
    parser.add_argument("--start", type=Path, help="a checkpoint to start from")
    parser.add_argument("--design", choices=DESIGNS, default="deep")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--until", type=int, help="stop early at this step")
    parser.add_argument("--gamma-spread", type=float, default=GAMMA_SPREAD, help="how far tones are bent")
    parser.add_argument("--rate", type=float, default=5e-3)
    parser.add_argument("--seed", type=int, default=1)
    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    train(parser.parse_args())


if __name__ == "__main__":
    main()
