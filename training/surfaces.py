"""The twin of the surface pass. docs/method.md gives the equations."""
from dataclasses import dataclass

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from cells import CELL, FEATURES, PLACES, Cells, features_of, soft
from fits import FITS, LinkedFits
from network import Level, Network

# For each cell of the way. Rows are swept twice, so they fade sooner.
DECAYS = torch.tensor([0.9, 0.3, 0.08, 0]) * torch.tensor([1.4, 1])[:, None, None, None]
QUADRICS = slice(1, 3)
HOLE_WEIGHT = 0.02


@dataclass(frozen=True)
class SurfaceDesign:
    degree: int
    width: int
    links: list[Level]
    choice: list[Level]


@dataclass(frozen=True)
class Proposal:
    """What each cell offers to the pixels around it. Each plane is by frame, row and column."""

    way: Tensor  # from the cell's level to its plane
    slope_across: Tensor
    slope_down: Tensor
    say: Tensor
    strictness: Tensor  # 1 over the distance at which a pixel is hardly on the plane
    bound_change: Tensor


class Surfaces(nn.Module):
    """One network cuts the links between cells. A second sees the fits, and chooses among them."""

    def __init__(self, design: SurfaceDesign):
        super().__init__()
        self.degree = design.degree
        self.candidates = FITS + 2 * (design.degree - 1)
        self.links = Network(FEATURES, design.width, design.links, [2.0] * (2 * FITS) + [0.0])
        self.choice = Network(FEATURES + self.candidates + 6, design.width, design.choice,
                              [0.0] * self.candidates + [1.0, 2.0, 0.0])

    def fit(self, cells: Cells, features: Tensor) -> tuple[Tensor, Tensor]:
        """Ways and slopes by term, candidate and frame; and what the choice sees of them."""
        out = self.links(features.contiguous(memory_format=torch.channels_last), cells.conditions)
        openness, log_weight = out[:, :2 * FITS], out[:, -1].clamp(-10, 4)
        links = (2 * openness.clamp(-8, 8)).sigmoid().unflatten(1, (2, FITS)).permute(0, 1, 3, 4, 2)
        results = LinkedFits.apply(self.degree, cells.level,
                                   (cells.measured + HOLE_WEIGHT) * log_weight.exp(),
                                   links * (-DECAYS).exp()).permute(3, 4, 0, 1, 2)
        fits = (torch.cat([results[:3], results[3:6, QUADRICS]], 1) if self.degree > 1
                else results[:3].contiguous())
        with torch.no_grad():
            seen = torch.cat([soft(2 * fits[0].transpose(0, 1)), openness[:, 1::2].clamp(-6, 6) / 3,
                              log_weight[:, None] / 3,
                              soft(results[-1, -1] / log_weight.exp())[:, None] / 4], 1)
        return fits, seen

    def forward(self, cells: Cells) -> tuple[Proposal, Tensor]:
        features = features_of(cells)
        fits, seen = self.fit(cells, features)
        both = torch.cat([features, seen], 1).contiguous(memory_format=torch.channels_last)
        out = self.choice(both, cells.conditions).transpose(0, 1)
        way, across, down = (fits * out[:-3].clamp(-8, 8).softmax(0)).sum(1)
        say, tolerance = (2 * out[-3]).clamp(-8, 8).exp(), out[-2].clamp(-2, 8).exp()
        # In a hole, the estimate is no evidence against a plane that is far from it.
        tolerance = tolerance * (1 + (1 - cells.measured) * way.detach().abs() / 4)
        return Proposal(way, across, down, say, 1 / tolerance, out[-1]), fits


def spline(place: float) -> list[float]:
    """The quadratic B-spline's weights for the cell before, the pixel's own and the next."""
    return [(0.5 - place) ** 2 / 2, 0.75 - place**2, (0.5 + place) ** 2 / 2]


def changes_at(proposal: Proposal, level: Tensor, above: Tensor, x: float,
               y: float) -> tuple[Tensor, Tensor]:
    """How far the pixel at one place in each cell moves, and how its bound changes.

    `above` is its level less its cell's. It may have a row and a column more than there are cells.
    """
    rows, columns = above.shape[1:]
    wide = F.pad(torch.stack([proposal.way, proposal.slope_across, proposal.slope_down,
                              proposal.say, proposal.strictness, proposal.bound_change, level]),
                 (1, 1 + columns - level.shape[2], 1, 1 + rows - level.shape[1]))
    way, across, down, say, strictness, bound_change, others = Neighbours.apply(wide).unbind()
    offsets = torch.tensor([-1.0, 0, 1])
    change = (way + (others - others[1, 1] - above)).addcmul(
        across, (x - offsets)[:, None, None, None]).addcmul(
        down, (y - offsets)[:, None, None, None, None])
    closeness = torch.outer(torch.tensor(spline(y)), torch.tensor(spline(x)))[..., None, None, None]
    weight = closeness * say * (1 + (change * strictness).square()).reciprocal().pow(3)
    total = 1 + weight.sum((0, 1))
    return ((weight * change).sum((0, 1)) / total,
            (weight.detach() * bound_change).sum((0, 1)) / total.detach())


class Neighbours(torch.autograd.Function):
    """Padded planes as 3 x 3 shifted views, on the second and third axes."""

    @staticmethod
    def forward(ctx: object, wide: Tensor) -> Tensor:
        return wide.unfold(2, 3, 1).unfold(3, 3, 1).permute(0, 4, 5, 1, 2, 3)

    @staticmethod
    def backward(ctx: object, by_views: Tensor) -> Tensor:
        planes, _, _, batch, rows, columns = by_views.shape
        by_wide = by_views.new_zeros(planes, batch, rows + 2, columns + 2)
        for y in range(3):
            for x in range(3):
                by_wide[..., y:y + rows, x:x + columns] += by_views[:, y, x]
        return by_wide


def changes(proposal: Proposal, level: Tensor, fine: Tensor) -> tuple[Tensor, Tensor]:
    """The same for all pixels, whose levels are `fine`."""
    both = fine.new_zeros(2, *fine.shape)
    for y in range(CELL):
        for x in range(CELL):
            some = fine[:, y::CELL, x::CELL]
            more = some.shape[1] - level.shape[1], some.shape[2] - level.shape[2]
            own = F.pad(level, (0, more[1], 0, more[0]))
            both[..., y::CELL, x::CELL] = torch.stack(
                changes_at(proposal, level, some - own, float(PLACES[x]), float(PLACES[y])))
    return both[0], both[1]
