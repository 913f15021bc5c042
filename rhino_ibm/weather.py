"""Each year's rain (Martin, sections 4.5 and 4.6 l)."""

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rhino_ibm.model import RhinoModel


class Weather:
    """The rain of the wet season that ends in a calendar year, and of the one before."""

    def __init__(self, model: "RhinoModel", year: int) -> None:
        self.model = model
        self.year = year
        self.last_rain_mm = self._rain_in(year - 1, self._draw_for(year - 1))
        self._drawn_mm = self._draw_for(year)
        self.rain_mm = self._rain_in(year, self._drawn_mm)

    def turn_to(self, year: int) -> None:
        """Begin a month of this year, under the parameters as they now stand."""
        if year != self.year:
            self.year, self.last_rain_mm = year, self.rain_mm
            self._drawn_mm = self._draw_for(year)
        self.rain_mm = self._rain_in(year, self._drawn_mm)

    @property
    def two_season_rain_mm(self) -> float:
        return (self.rain_mm + self.last_rain_mm) / 2

    @property
    def is_drought(self) -> bool:
        return self.two_season_rain_mm < self.model.parameters.drought_rain_mm

    def _rain_in(self, year: int, drawn_mm: float) -> float:
        constant = self.model.parameters.rain_mm
        return float(
            self.model.records.rain_mm.get(year, drawn_mm if constant is None else constant)
        )

    def _draw_for(self, year: int) -> float:
        # A year of set rain has its draw too, so that the years after it are as they would be.
        record = self.model.records.rain_mm
        if not record or year in record:
            return math.nan
        return self.model.streams["rain"].choice(list(record.values()))
