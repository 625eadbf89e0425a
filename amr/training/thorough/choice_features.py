"""Describes each candidate by itself, by those that it overlaps, by its lookalikes, and by the examples.

Nothing here is fitted, and no feature says what a thing is, so what the choice learns carries over to other kinds.
"""

from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional as F

# The columns of a description, as Describer.java writes them.
MEASURES = """from_point from_box from_network from_threshold quality stability votes level zoom area image_area
    off_centre solidity elongation ellipse_fill thickness on_border light red yellow mottling ring_light ring_red
    ring_yellow ring_mottling outline_edge weak_outline_edge inner_edge image_spread dino_coherence dino_ring sam_ring
    detail_zoom""".split()
DINO_FEATURES = 384
WIDTH = len(MEASURES) + DINO_FEATURES + 352


class Described:
    """Rows of descriptions, with the quantities by which two things are compared."""

    def __init__(self, rows: Tensor) -> None:
        self.rows = rows
        self.dino = rows[:, len(MEASURES) : len(MEASURES) + DINO_FEATURES]
        self.sam = rows[:, len(MEASURES) + DINO_FEATURES :]
        self.size = self["area"].log() / 2
        self.colour = self.columns("light", "red", "yellow")
        self.step = self.colour - self.columns("ring_light", "ring_red", "ring_yellow")
        self.contrast = length(self.step)
        self.shape = torch.stack([self["solidity"] * 6, self["elongation"] * 2, self["thickness"] * 5], 1)
        self.from_sam = self["from_point"] + self["from_box"]

    def __getitem__(self, name: str) -> Tensor:
        return self.rows[:, MEASURES.index(name)]

    def columns(self, *names: str) -> Tensor:
        return torch.stack([self[name] for name in names], 1)

    def prior(self) -> Tensor:
        """How much a candidate counts as evidence before anything has been chosen."""
        by_sam = ((self["quality"] - 0.4) * 2).clamp(0, 1) * self["stability"]
        others = (
            self["from_network"] * self["quality"] ** 3 + self["from_threshold"] * self["quality"] * self["stability"]
        )
        return self.from_sam * by_sam + others / 2 + 0.01


def length(vectors: Tensor) -> Tensor:
    return (vectors * vectors).sum(-1).add(1e-6).sqrt()


def squared_distances(first: Tensor, second: Tensor) -> Tensor:
    return ((first * first).sum(1, keepdim=True) + (second * second).sum(1) - 2 * first @ second.T).clamp(min=0)


def weighted_mean(weights: Tensor, values: Tensor) -> Tensor:
    return weights @ values / (weights.sum() + 1e-6)


def own_features(c: Described) -> Tensor:
    spread, noise = c["image_spread"] + 3, c["mottling"] + c["ring_mottling"] + 2
    network, threshold = c["from_network"], c["from_threshold"]
    seen_size = c.size + c["zoom"].log()
    edge = c["outline_edge"] + 0.3
    features = [c["from_point"], c["from_box"], network, threshold]
    features += [source * c["quality"] for source in (c.from_sam, network, threshold)]
    features += [c.from_sam * -(1.02 - c["quality"]).log() / 3, c.from_sam * c["stability"], threshold * c["stability"]]
    features += [c["votes"].log(), c["from_point"] * (c["level"] - 2), network * (c["level"] == 0)]
    features += [network * c["level"].clamp(-2, 2) / 2, network * (seen_size - 3), c.from_sam * (seen_size - 3.5)]
    features += [c.size.clamp(max=3.2) - 3, (c.size + c["detail_zoom"].log() - 3.2).clamp(max=2)]
    features += [(c.size - c["image_area"].log() / 2).clamp(min=-4.5) + 3, c["off_centre"] * 3 - 1]
    features += [
        (1 - c["solidity"]) * 4,
        c["elongation"].clamp(max=2.5),
        (1 - c["ellipse_fill"]).clamp(min=0).sqrt() * 3,
    ]
    features += [c["thickness"] * 3 - 2, c["on_border"] * 4, (c["on_border"] > 0) * 1.0]
    ratios = [(c.contrast + 1) / spread, (c.contrast + 1) / noise, (c["mottling"] + 1) / (c["ring_mottling"] + 1)]
    ratios += [
        edge / spread * 5,
        (c["weak_outline_edge"] + 0.3) / edge,
        (c["inner_edge"] + 0.3) / edge,
        (c.contrast + 1) / 20,
    ]
    features += [ratio.log().clamp(-3, 3) for ratio in ratios]
    features += [(1 - c[name]).clamp(min=1e-3).log() / 2 + 1 for name in ("dino_coherence", "dino_ring", "sam_ring")]
    return torch.stack(features, 1)


class Overlaps:
    """Each pair of overlapping candidates, both ways round. A candidate hears of the other one of each pair."""

    def __init__(self, pairs: Tensor, area: Tensor) -> None:
        first, second = pairs[:, 0].long(), pairs[:, 1].long()
        self.own, self.other = torch.cat([first, second]), torch.cat([second, first])
        common, self.area = torch.cat([pairs[:, 2], pairs[:, 2]]), area
        own_area, other_area = area[self.own], area[self.other]
        self.iou = common / (own_area + other_area - common)
        self.covered = common / own_area
        self.twin = (self.iou > 0.5) * 1.0
        self.whole = (1 - self.twin) * (self.covered > 0.7) * (other_area > own_area)
        self.part = (1 - self.twin) * (common > 0.7 * other_area) * (other_area <= own_area)
        self.rival = (1 - self.twin - self.whole - self.part) * self.iou * 2

    def _gathered(self, values: Tensor, reduction: str) -> Tensor:
        start = torch.zeros_like(self.area)[:, None].expand(-1, values.shape[1])
        return start.scatter_reduce(0, self.own[:, None].expand_as(values), values, reduction)

    def greatest(self, *values: Tensor) -> Tensor:
        """Takes values of at least 0 for each pair, and returns a column for each."""
        return self._gathered(torch.stack(values, 1), "amax")

    def total(self, *values: Tensor) -> Tensor:
        return self._gathered(torch.stack(values, 1), "sum")

    def shared_out(self, chance: Tensor) -> Tensor:
        """Divides an object's chance among the candidates that outline it."""
        return chance / (chance + self.total(self.twin * chance[self.other])[:, 0]).clamp(min=1)

    def features(self, chance: Tensor, share: Tensor) -> Tensor:
        theirs, their_share = chance[self.other], share[self.other]
        best = self.greatest(*(kind * theirs for kind in (self.twin, self.whole, self.part, self.rival)))
        sums = self.total(
            self.part * their_share, self.part * their_share * self.covered, self.twin * theirs * self.iou
        )
        return torch.cat([best, best - chance[:, None], sums.log1p()], 1)


def agreement_features(c: Described, overlaps: Overlaps) -> Tensor:
    """What the other sources say of the same place."""
    network = c["from_network"]
    sources = [c["from_point"], c["from_box"], network, network * (c["level"] == 0), c["from_threshold"]]
    quality, values = c["quality"][overlaps.other], []
    for source in sources:
        theirs = source[overlaps.other]
        values += [theirs * overlaps.iou, theirs * overlaps.twin * quality]
    values += [sources[n][overlaps.other] * kind * quality for n in (0, 2) for kind in (overlaps.whole, overlaps.part)]
    on_objects = overlaps.total(sources[3][overlaps.other] * overlaps.covered * quality).clamp(max=1)
    return torch.cat([overlaps.greatest(*values), on_objects], 1)


@dataclass
class Appearance:
    """Candidates' features about their image's mean, which brings out how they differ within it."""

    dino: Tensor
    sam: Tensor

    @staticmethod
    def of(c: Described, image: Described) -> "Appearance":
        # Half of the mean stays, or else an image of one kind of thing would leave only noise.
        dino, sam = c.dino - image.dino.mean(0) * 0.7, c.sam - image.sam.mean(0) * 0.7
        levels = [F.normalize(level, dim=1) for level in torch.split(sam, [256, 64, 32], 1)]
        return Appearance(F.normalize(dino, dim=1), torch.cat(levels, 1) / 3**0.5)


def likeness(c: Described, looks: Appearance, anchors: Tensor) -> list[Tensor]:
    """Returns how alike each candidate and each anchor are, from 0 to 1, by three measures."""
    dino, sam = looks.dino @ looks.dino[anchors].T, looks.sam @ looks.sam[anchors].T
    spread = c["image_spread"][:, None] + 3
    plain = torch.cat([(c.colour - 128) / spread, c.step / spread * 1.5, c.shape * 0.7], 1)
    sizes, form = (c.size[:, None] - c.size[anchors]) ** 2, squared_distances(plain, plain[anchors])
    exponents = [(dino - 1) * 6 - sizes * 4, (sam - 1) * 5 - sizes * 2 - form / 2, (dino + sam - 2) * 3 - form / 2]
    return [exponent.clamp(min=-20).exp() for exponent in exponents]


def example_features(c: Described, looks: Appearance, examples: Described, prior: Tensor) -> Tensor:
    """Examples may come from another image, so each likeness also stands against the best ones in this image."""
    theirs = Appearance.of(examples, c)
    sizes = c.size[:, None] - examples.size
    scores = [c.dino @ examples.dino.T * 2 - 1, looks.dino @ theirs.dino.T, looks.sam @ theirs.sam.T]
    scores += [
        -(squared_distances(ours, others) + 1e-4).sqrt().log1p()
        for ours, others in (
            (c.colour / 20, examples.colour / 20),
            (c.step / 20, examples.step / 20),
            (c.shape, examples.shape),
        )
    ]
    scores += [-sizes.abs().clamp(max=2)]
    scores += [scores[1] + scores[2] + (scores[3] + scores[4] + scores[5]) / 4]
    best = torch.stack([score.amax(1) for score in scores], 1)
    nearest = prior * ((best[:, -1] - best[:, -1].max()) * 6).exp()
    typical = weighted_mean(nearest, best)
    resized = (c.size - weighted_mean(nearest, c.size)).clamp(-2, 2)
    extra = [scores[1].mean(1), scores[2].mean(1), sizes.mean(1).clamp(-2, 2), resized, resized.abs()]
    extra += [looks.dino @ weighted_mean(nearest, looks.dino), looks.sam @ weighted_mean(nearest, looks.sam)]
    variety = [(theirs.dino @ theirs.dino.T).mean(), (examples.size - examples.size.mean()).abs().mean()]
    extra += [value.expand_as(resized) for value in variety] + [torch.ones_like(resized)]
    return torch.cat([best, (best - typical) * 2, torch.stack(extra, 1)], 1)
