"""What the surface pass learns to lower."""
from torch import Tensor

from losses import bound_loss, known_pairs, mean_where, robust
from surface_examples import Example
from surfaces import Surfaces, changes_at


def measures(errors: Tensor, known: Tensor, measured: Tensor) -> Tensor:
    """Logarithms of the errors on surfaces, of their slopes, of those in holes, and of all.

    Squared errors count too, or a doubtful pixel at an outline would be sent to either side.
    """
    on_surfaces, sizes = known * measured, robust(errors, 3)
    slopes = sum(mean_where(robust(errors.diff(dim=axis), 0.7), known_pairs(on_surfaces, axis))
                 for axis in (1, 2))
    in_holes = (sizes * (known - on_surfaces)).mean((1, 2))
    return ((mean_where(sizes, on_surfaces) + 0.15).log() + 0.5 * (slopes + 0.1).log()
            + 0.4 * (in_holes + 0.1).log() + 0.5 * (mean_where(errors.abs(), known) + 0.2).log()
            + 1.5 * (mean_where(errors * errors, known) + 0.1).log())


def harm(errors: Tensor, wanted: Tensor, known: Tensor) -> Tensor:
    """What is made clearly worse. A flattened coin is too small to count in a mean error."""
    worse = (errors.abs() - wanted.abs() - 0.7).clamp(min=0)
    return (mean_where(robust(worse, 3).square(), known) + 0.01).log()


def surface_losses(surfaces: Surfaces, example: Example) -> tuple[Tensor, Tensor, Tensor]:
    """The result's loss less the start's; that of the fits themselves; and the bound's."""
    pixels = example.pixels
    known, wanted = pixels.wanted.isfinite().float(), pixels.wanted.nan_to_num()
    proposal, fits = surfaces(example.cells)
    change, bound_change = changes_at(proposal, example.cells.level, pixels.above, example.x,
                                      example.y)
    errors = change - wanted
    result = measures(errors, known, pixels.measured) - measures(wanted, known, pixels.measured)
    result = result + 0.3 * harm(errors, wanted, known * pixels.measured)
    # Without losses of their own the fits stay poor, and the choice learns to take none.
    way, across, down = fits[:, [0, 3, 4, 5] if surfaces.degree > 1 else slice(None)]
    misses = robust(way + across * example.x + down * example.y - (pixels.above + wanted), 1)
    alone = (mean_where(misses.mean(0), known * (0.3 + 0.7 * pixels.measured)) + 0.1).log()
    bound = bound_loss(errors, pixels.bound + bound_change, known, 0.05)
    return result.mean(), alone.mean(), bound.mean()
