"""The experiments of Carter et al. (2015), section 2.8, and the figures that they gave."""

from collections.abc import Iterator

from tiger_abm.published.artificial import density_dependence, prey_and_size, territory_shapes
from tiger_abm.published.chitwan import chitwan_figures
from wildrange import Check, Validation


def published_figures(validation: Validation) -> Iterator[Check]:
    yield from chitwan_figures(validation)
    yield from territory_shapes(validation)
    yield from prey_and_size(validation)
    yield from density_dependence(validation)
