"""A map described as data, for the page and the report to draw.

Places are (column, row) in cells, from the north-western corner, so (0.5, 0.5) is the middle of
the first cell.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Place = tuple[float, float]


@dataclass(frozen=True)
class Shading:
    """A quantity in each cell, from the first colour at 0 to the second at ``high``.

    NaN marks a cell outside the study area.
    """

    label: str
    values: NDArray[np.floating]
    high: float
    colours: tuple[str, str] = ("#f3f4ea", "#4f7f52")


@dataclass(frozen=True)
class Patches:
    """Groups of cells, tinted and edged. Each cell holds its group's number, or 0 for none."""

    label: str
    groups: NDArray[np.integer]
    colour: str


@dataclass(frozen=True)
class Outlines:
    """Polygons, or paths if not ``closed``."""

    label: str
    shapes: Sequence[Sequence[Place]]
    colour: str
    closed: bool = True


@dataclass(frozen=True)
class Markers:
    """Things at places, such as animals."""

    label: str
    places: Sequence[Place]
    colour: str
    symbol: Literal["circle", "triangle", "square", "cross"] = "circle"
    size: float = 1.0


@dataclass(frozen=True)
class MapView:
    """A shaded ground with layers over it, in the order given. North is up."""

    title: str
    cell_km: float
    ground: Shading
    layers: Sequence[Patches | Outlines | Markers] = ()
