"""The ground that rhinos and gangs move on."""

import functools
import math
from collections.abc import Iterable
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from landscapes.grid import Coordinate
from landscapes.landscape import Landscape
from landscapes.loading import load_landscape
from rhino_ibm.inputs import is_bundled
from rhino_ibm.parameters import RhinoParameters
from rhino_ibm.zambezi import STATIONS, zambezi_landscape

#: A finer raster is joined into cells of about this width, the scale of a rhino's home.
HOME_CELL_KM = 2.5
_FEWEST_CELLS_ACROSS = 8


class Valley:
    """A landscape as home cells. It never changes, so runs share it.

    Attributes:
        habitat_km2: The habitat in each cell.
        quality: Its quality, from 0 to 1 for the best; NaN where there is none.
        browse: Area times quality, which is what draws rhinos to a cell.
        river_bank: The northernmost cell of habitat in each column.
    """

    def __init__(self, landscape: Landscape, stations: Iterable[tuple[float, float]] = ()) -> None:
        frame = landscape.frame
        most = min(frame.shape) // _FEWEST_CELLS_ACROSS
        joined = max(1, min(round(HOME_CELL_KM / frame.cell_km), most))
        self.name = landscape.name
        self.notes = [each for each in (landscape.note, *landscape.remarks) if each]
        self.warnings = landscape.warnings
        self.cell_km = frame.cell_km * joined
        self.area_km2 = float(landscape.habitat_km2)
        self.habitat_km2 = _block_sums(landscape.habitat, joined) * frame.cell_km2
        self.habitat = self.habitat_km2 > 0
        browse = _block_sums(landscape.prey * landscape.habitat, joined) * frame.cell_km2
        self.browse = browse if browse.any() else self.habitat_km2
        quality = self.browse / np.where(self.habitat, self.habitat_km2, np.nan)
        self.quality = quality / np.nanmax(quality)
        self.river_bank: list[Coordinate] = [
            (int(self.habitat[:, column].argmax()), int(column))
            for column in np.flatnonzero(self.habitat.any(axis=0))
        ]
        self.stations = [self._station(*shares) for shares in stations]
        self._around: dict[tuple[Coordinate, float], list[Coordinate]] = {}

    def __deepcopy__(self, memo: dict[int, Any]) -> "Valley":
        return self

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_around": {}}

    @property
    def shape(self) -> tuple[int, int]:
        return self.habitat.shape[0], self.habitat.shape[1]

    def has_habitat(self, place: Coordinate) -> bool:
        rows, columns = self.habitat.shape
        return 0 <= place[0] < rows and 0 <= place[1] < columns and bool(self.habitat[place])

    def around(self, place: Coordinate, km: float) -> list[Coordinate]:
        """The cells of habitat whose middles lie within a distance of this one's."""
        if (places := self._around.get((place, km))) is None:
            radius = km / self.cell_km + 1e-9
            top, left = (max(0, each - math.floor(radius)) for each in place)
            bottom, right = (each + math.floor(radius) + 1 for each in place)
            rows, columns = np.nonzero(self.habitat[top:bottom, left:right])
            rows, columns = rows + top, columns + left
            near = np.hypot(rows - place[0], columns - place[1]) <= radius
            places = list(zip(rows[near].tolist(), columns[near].tolist(), strict=True))
            if len(self._around) * len(places) < 500_000:
                self._around[place, km] = places
        return places

    def random_homes(self, count: int, random: Random) -> list[Coordinate]:
        """Cells drawn in proportion to their browse."""
        totals = self.browse.cumsum()
        draws = [random.random() * totals[-1] for _ in range(count)]
        indices = totals.searchsorted(draws, side="right").tolist()
        return [divmod(index, self.shape[1]) for index in indices]

    def km_from(self, places: Iterable[Coordinate]) -> NDArray[np.float64]:
        """Each cell's distance from the nearest of some cells."""
        from scipy.ndimage import distance_transform_edt

        elsewhere = np.ones(self.shape, bool)
        for place in places:
            elsewhere[place] = False
        return distance_transform_edt(elsewhere) * self.cell_km

    def _station(self, east: float, inland: float) -> Coordinate:
        row, column = self.river_bank[round(east * (len(self.river_bank) - 1))]
        return row + round(inland * (int(self.habitat[:, column].sum()) - 1)), column


def load_valley(parameters: RhinoParameters) -> Valley:
    """The bundled valley, or the user's landscape, with its values as habitat quality."""
    if is_bundled(parameters.landscape):
        return _valley(zambezi_landscape(parameters.area_km2), tuple(STATIONS.values()))
    return _valley(load_landscape(parameters.landscape), ())


_valley = functools.lru_cache(maxsize=4)(Valley)


def _block_sums(values: NDArray, side: int) -> NDArray[np.float64]:
    for axis in (0, 1):
        values = np.add.reduceat(values, np.arange(0, values.shape[axis], side), axis, float)
    return values
