"""Prints each trained network's losses on fixed crops of BSDS500's photos, and OpenCV's time for it."""

import argparse
import time
from pathlib import Path

import cv2
import numpy as np
import torch

from networks import edge_samples
from networks.edge_network import EdgeNetwork
from train_edges import losses


def milliseconds(onnx_file: Path) -> float:
    net, blob, times = cv2.dnn.readNetFromONNX(str(onnx_file)), np.zeros((1, 3, 352, 512), np.float32), []
    for _ in range(20):
        started = time.process_time()
        net.setInput(blob)
        net.forward(["edges", "cues"])
        times.append(time.process_time() - started)
    return 1000 * min(times)


@torch.no_grad()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bsds", type=Path)
    parser.add_argument("networks", type=Path, nargs="+", help="NAME.onnx files, each beside its NAME.pt")
    parser.add_argument("--split", default="val")
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    photos = edge_samples.read_bsds(arguments.bsds, arguments.split)
    for file in arguments.networks:
        state = torch.load(file.with_suffix(".pt"))
        network, rng = EdgeNetwork(state["design"]).eval(), np.random.default_rng(0)
        network.load_state_dict(state["network"])
        loss = np.mean([losses(network, rng, [photo] * 8).numpy() for photo in photos], 0)
        weights = sum(parameter.numel() for parameter in network.parameters())
        print(file.stem, f"{weights} weights, {milliseconds(file):.1f} ms on one core; edges, pairs, size:", loss)


if __name__ == "__main__":
    main()
