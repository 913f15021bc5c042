"""Who owns each cell, and the calls from the tigers to the compiled kernels."""

import math
from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from landscapes import Landscape, LandscapeGrid
from tiger_abm.kernels import growth, shapes, sites

if TYPE_CHECKING:
    from tiger_abm.parameters import TigerParameters

Place = tuple[int, int]
NO_CELLS = np.empty((0, 2), np.int32)
NO_ONE = np.empty(0, np.int64)

# Prey is rounded to a multiple of this, about a milligram, so that sums are exact in any order:
# equal sites then tie, and a female's food changes only when her cells do.
_PREY_STEP_KG = 2.0**-20


class Territories:
    """The grid's layers: ``prey`` (kg a month in each cell), ``habitat`` and ``owner``."""

    def __init__(self, landscape: Landscape, prey_scale: float, random: Random) -> None:
        prey = np.round(landscape.prey_kg_per_cell * prey_scale / _PREY_STEP_KG) * _PREY_STEP_KG
        owner = np.zeros(prey.shape, np.int32)
        self.grid = LandscapeGrid(
            prey.shape, random, prey=prey, habitat=landscape.habitat, owner=owner
        )
        self.prey: np.ndarray = self.grid.prey.data
        self.habitat: np.ndarray = self.grid.habitat.data
        self.owner: np.ndarray = self.grid.owner.data
        self.cell_km = landscape.frame.cell_km
        self.cell_km2 = landscape.frame.cell_km2
        self._mean_prey: dict[float, np.ndarray] = {}

    def km_between(self, one: Place, other: Place) -> float:
        return math.dist(one, other) * self.cell_km

    def in_cells(self, km: float) -> float:
        """A distance in cells, with a hair added so that one of exactly ``km`` lies within it."""
        return km / self.cell_km + 1e-9

    def best_site(
        self,
        natal: Place,
        reach_km: float,
        radius_km: float,
        occupied: Sequence[Place],
        random: Random,
    ) -> Place | None:
        """The cell in reach with most prey and no territory within the radius, if there is one."""
        radius = self.in_cells(radius_km)
        if radius not in self._mean_prey:
            self._mean_prey[radius] = sites.neighbourhood_means(self.prey, radius)
        site = sites.best_site(
            *(self.owner, self.habitat, self._mean_prey[radius], *natal),
            *(self.in_cells(reach_km), radius, as_cells(occupied), _key(random)),
        )
        return site if site[0] >= 0 else None

    def claim(self, place: Place, female: int) -> np.ndarray:
        """Start a territory of one cell."""
        self.owner[place] = female
        return as_cells([place])

    def release(self, cells: np.ndarray) -> None:
        self.owner[cells[:, 0], cells[:, 1]] = 0

    def grow(
        self,
        cells: np.ndarray,
        female: int,
        subordinates: np.ndarray,
        parameters: "TigerParameters",
        random: Random,
    ) -> tuple[np.ndarray, list[int]]:
        """A month's growth. Return her cells, and the females who lost some to her."""
        # Where the month's area is not a whole number of cells, the last is added by chance.
        attempts = int(round(parameters.territory_growth_km2 / self.cell_km2, 9) + random.random())
        cells, losers = growth.grow(
            *(cells, self.owner, self.prey, self.habitat, female, subordinates),
            min(attempts, 2 * self.owner.size),
            float(parameters.prey_cropped_share),
            float(parameters.minimum_food_kg),
            float(parameters.maximum_food_kg),
            float(parameters.cell_takeover_chance),
            _key(random),
        )
        return cells, list(dict.fromkeys(losers.tolist()))

    def still_owned(self, cells: np.ndarray, female: int) -> np.ndarray:
        return shapes.still_owned(cells, self.owner, female)

    def keep_largest_piece(self, cells: np.ndarray, female: int, random: Random) -> np.ndarray:
        return shapes.keep_largest_piece(cells, self.owner, female, _key(random))

    def bordering(self, cells: np.ndarray, female: int) -> list[int]:
        """The other females whose territories share a side with hers."""
        return shapes.bordering_owners(cells, self.owner, female).tolist()

    def prey_and_middle(self, cells: np.ndarray) -> tuple[float, tuple[float, float]]:
        """The prey in some cells, and their mean row and column."""
        prey_kg, rows, columns = shapes.totals(cells, self.prey)
        count = len(cells) or 1
        return prey_kg, (rows / count, columns / count)


def as_cells(places: Sequence[Place]) -> np.ndarray:
    return np.array(places, np.int32).reshape(-1, 2)


def _key(random: Random) -> int:
    return random.getrandbits(62)
