"""The choice: a small network that judges all of an image's candidates together, in rounds.

In each round a candidate hears how sure its rivals, its lookalikes and the whole image now are, so families of
lookalikes stand or fall together.
"""

import torch
from torch import Tensor, nn

from thorough import choice_features as features
from thorough.choice_features import Appearance, Described, Overlaps, weighted_mean

HIDDEN = 64
MESSAGE = 8
ROUNDS = 3

# Lookalikes are sought among so many of the likeliest candidates, which keeps the cost linear.
ANCHORS = 320


def layers(width: int, dropout: float) -> nn.Sequential:
    return nn.Sequential(nn.LazyLinear(width), nn.SiLU(), nn.Dropout(dropout), nn.Linear(width, HIDDEN))


def crowd_features(c: Described, looks: Appearance, share: Tensor) -> Tensor:
    """How a candidate compares with what is being chosen."""
    weight = share * share + 1e-6
    traits = torch.cat([c.size[:, None] * 2, c.shape, c.colour / 20, (c.contrast[:, None] + 3).log() * 2], 1)
    off = traits - weighted_mean(weight, traits)
    deviation = (weighted_mean(weight, off * off) + 0.1).sqrt()
    scores = (off / deviation).clamp(-6, 6) / 2
    alike = torch.stack([vectors @ weighted_mean(weight, vectors) for vectors in (looks.dino, looks.sam)], 1)
    usual = weighted_mean(weight, alike)
    totals = [share.sum().clamp(max=300).log1p() / 2, (share @ (c["area"] / c["image_area"])).add(1e-4).sqrt() * 2]
    whole = torch.cat([torch.stack([*totals, weight.sum() / (share.sum() + 1e-3)]), deviation[:1], usual])
    colour = features.length(scores[:, 4:7])[:, None]
    own = [off[:, :1].clamp(-4, 4) / 2, scores[:, :4], scores[:, :1].abs(), colour, scores[:, 7:], (alike - usual) * 3]
    return torch.cat([*own, whole.expand(alike.shape[0], -1)], 1)


class ChoiceNetwork(nn.Module):
    def __init__(self, rounds: int = ROUNDS, dropout: float = 0.1) -> None:
        super().__init__()
        self.first = layers(96, dropout)
        self.rounds = nn.ModuleList(layers(96, dropout) for _ in range(rounds))
        self.heads = nn.ModuleList(nn.Linear(HIDDEN, 2 + MESSAGE) for _ in range(rounds + 1))

    def forward(self, candidates: Tensor, pairs: Tensor, examples: Tensor, has_examples: Tensor) -> Tensor:
        """Returns each round's log odds that each candidate is an object, and of the IoU that it would have."""
        c = Described(candidates)
        overlaps, looks, prior = Overlaps(pairs, c["area"]), Appearance.of(c, c), c.prior()
        like = features.example_features(c, looks, Described(examples), prior) * has_examples
        share = overlaps.shared_out(prior)
        known = [features.own_features(c), features.agreement_features(c, overlaps), like]
        state = self.first(torch.cat([*known, overlaps.features(prior, share), crowd_features(c, looks, share)], 1))
        answers = [self.heads[0](state)]
        count = torch._shape_as_tensor(prior).clamp(max=ANCHORS)[0]
        anchors = answers[0][:, 0].detach().topk(count).indices
        apart = (torch.ones_like(prior).cumsum(0)[:, None] - 1 != anchors) * 1.0
        kernels = [kernel * apart for kernel in features.likeness(c, looks, anchors)]
        for update, head in zip(self.rounds, self.heads[1:]):
            chance, message = answers[-1][:, 0].detach().sigmoid(), answers[-1][:, 2:].tanh()
            share = overlaps.shared_out(chance)
            heard = [overlaps.features(chance, share), crowd_features(c, looks, share)]
            heard += [weighted_mean(share + 1e-4, message).expand_as(message)]
            heard += self._families(c, kernels, anchors, chance, share, message)
            state = state + update(torch.cat([nn.functional.layer_norm(state, [HIDDEN]), *heard], 1))
            answers.append(head(state))
        return torch.stack([answer[:, :2] for answer in answers])

    @staticmethod
    def _families(
        c: Described, kernels: list[Tensor], anchors: Tensor, chance: Tensor, share: Tensor, message: Tensor
    ) -> list[Tensor]:
        evidence = (c.prior() + chance)[:, None]
        masses = torch.stack([share, share * c["area"] / c["image_area"] * 100], 1)
        told = torch.cat([masses, evidence, evidence * chance[:, None], evidence * message], 1)[anchors]
        heard = []
        for kernel in kernels:
            sums = kernel @ told
            strength = sums[:, :2] / (sums[:, :2].amax(0) + 1e-2)
            heard += [sums[:, :3].detach().log1p() / 2, strength.detach(), sums[:, 3:] / (sums[:, 2:3] + 0.05)]
        return heard
