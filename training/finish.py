"""The twin of the finish, which enlarges with no solve."""
import torch
from torch import Tensor, nn

from network import PixelNetwork, squash
from planes import Estimate, activity_of, enlarged, exp, extremes_of_nine, padded, size_of


def colour_fit(depth: Tensor, colour: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """In 3 x 3 pixels: the change of depth with each colour, the share of the depth's variance
    that this explains, and the colours' variance."""
    height, width = size_of(depth)
    own = torch.cat([colour, depth[None]])
    wide = padded(own, 1)
    steps = torch.stack([wide[..., y:y + height, x:x + width] - own
                         for y in range(3) for x in range(3)])
    mean = steps.mean(0)
    covariances = (steps[:, :3] * steps[:, 3:]).mean(0) - mean[:3] * mean[3]
    variances = steps.square().mean(0) - mean.square()
    contrast = variances[:3].sum(0)
    gains = covariances / (contrast + 0.1)
    return gains, (gains * covariances).sum(0) / (variances[3] + 0.01), contrast


class Finish(nn.Module):
    """Each pixel leans to one side of a step, by its place and colour."""

    def __init__(self, width: int):
        super().__init__()
        self.network = PixelNetwork(8, width, 4)

    def forward(self, before: Estimate, coarse_colour: Tensor, colour: Tensor, facts: Tensor,
                plain_bend: Tensor) -> Estimate:
        size, depth = size_of(colour), before.depth
        high, low = extremes_of_nine(depth)
        wide = padded(depth, 2)
        far = torch.stack([wide[:, 2:-2, :-4], wide[:, 2:-2, 4:], wide[:, :-4, 2:-2],
                           wide[:, 4:, 2:-2]])
        higher, lower = far.amax(0).maximum(high), far.amin(0).minimum(low)
        with torch.no_grad():
            gains, fit, contrast = colour_fit(depth, coarse_colour)
            span, reach = high - low + 0.1, higher - lower + 0.1
            activity = activity_of(depth, high - low, plain_bend)
            features = torch.stack([
                squash(span), 4 * span / reach - 3, fit, squash(contrast), before.bound / 2,
                (2 * depth - high - low).abs() / span, activity, squash(span / plain_bend)], 1)
        by_place, by_colour, share, widening = self.network(features, facts)
        high, low = high.lerp(higher, widening.sigmoid()), low.lerp(lower, widening.sigmoid())
        gains = gains * (4 * exp(by_colour))
        start, high, low, offset, by_place, share, *gain = enlarged(torch.stack([
            depth, high, low, (gains * coarse_colour).sum(0), exp(by_place),
            activity * (1.5 * share.sigmoid()).clamp(max=1), *gains]), size)
        above, below = high - start, start - low
        hint = (torch.stack(gain) * colour).sum(0) - offset
        lean = ((by_place * (below - above) + hint) / (high - low + 0.1)).tanh()
        return Estimate(start + share * lean * torch.where(lean > 0, above, below),
                        enlarged(exp(before.bound), size).log())
