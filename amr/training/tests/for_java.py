"""Answers the Java tests of agreement with the training's own functions: python -m tests.for_java FUNCTION.

Arrays come in and go out as a big-endian int32 length and that many float32. Colour images are interleaved.
Only the functions that need PyTorch import it, since that takes seconds.
"""

import sys

import numpy as np

from networks import crowd_samples, cut_samples, edge_samples


def square(values, channels=None):
    side = round((values.size / (channels or 1)) ** 0.5)
    return values.reshape((side, side, channels) if channels else (side, side))


def output(values, channels):
    """Returns a network's output for one image, whose gradient is wanted."""
    import torch

    side = round((values.size / channels) ** 0.5)
    return torch.tensor(values.reshape(1, channels, side, side), requires_grad=True)


def batch(array):
    import torch

    return torch.from_numpy(array)[None]


def edge_input(image):
    image = square(image, 3)
    return [edge_samples.standardised(image, *edge_samples.moments(image))]


def edge_gradients(labels, logits, cues, first, second):
    import torch

    import train_edges

    labels, logits, cues = square(labels).astype(np.uint16), output(logits, 4), output(cues, 8)
    log_sides = edge_samples.Example(np.zeros((*labels.shape, 3), np.uint8), [labels]).log_sides[0]
    edges = edge_samples.edge_targets(edge_samples.borders(labels))
    coarse, sizes = edge_samples.cue_targets(labels, log_sides, zoom=1)
    pairs = (torch.from_numpy(cells).long() for cells in (first, second))
    losses = [
        train_edges.edge_loss(logits, batch(edges)),
        *train_edges.cue_loss(cues, batch(coarse), batch(sizes), *pairs),
    ]
    (torch.stack(losses) @ torch.tensor(train_edges.LOSS_WEIGHTS)).backward()
    return [logits.grad, cues.grad]


def counter_input(image, labels):
    mean, spread = crowd_samples.standard(square(image, 3))
    diameter = crowd_samples.typical(labels.astype(int))
    return [mean, spread, diameter, crowd_samples.DIAMETER / diameter]


def counter_gradients(doubt, blocks, *truths):
    import train_counter

    gradients = []
    for labels in truths:
        found, maps = output(blocks, 12), crowd_samples.maps(square(labels).astype(np.uint16), unlabelled=0)
        maps[:3] = doubt + (1 - 2 * doubt) * maps[:3]
        train_counter.map_loss(found, batch(maps).float()).backward()
        gradients.append(found.grad)
    return gradients


def cutter_inputs(image, inside, outside):
    colours, clicks = cut_samples.standardised(square(image, 3)), (inside.reshape(-1, 2), outside.reshape(-1, 2))
    return [cut_samples.input_planes(colours, boxed, *clicks).transpose(2, 0, 1) for boxed in (False, True)]


def main():
    arrays = []
    while length := sys.stdin.buffer.read(4):
        arrays.append(np.frombuffer(sys.stdin.buffer.read(4 * int.from_bytes(length, "big")), ">f4").astype(np.float32))
    functions = (edge_input, edge_gradients, counter_input, counter_gradients, cutter_inputs)
    for result in {function.__name__: function for function in functions}[sys.argv[1]](*arrays):
        values = np.asarray(result).astype(">f4")
        sys.stdout.buffer.write(values.size.to_bytes(4, "big") + values.tobytes())


if __name__ == "__main__":
    main()
