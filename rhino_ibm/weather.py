"""Each year's rain (Martin, sections 4.5 and 4.6 l)."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rhino_ibm.model import RhinoModel


class Weather:
    """The rain of the wet season that ends in a calendar year, and of the one before."""

    def __init__(self, model: "RhinoModel", year: int) -> None:
        self.model = model
        self.year = year
        self.last_rain_mm = self._rain_in(year - 1)
        self.rain_mm = self._rain_in(year)

    def turn_to(self, year: int) -> None:
        if year != self.year:
            self.year, self.last_rain_mm, self.rain_mm = year, self.rain_mm, self._rain_in(year)

    @property
    def two_season_rain_mm(self) -> float:
        return (self.rain_mm + self.last_rain_mm) / 2

    @property
    def is_drought(self) -> bool:
        return self.two_season_rain_mm < self.model.parameters.drought_rain_mm

    def _rain_in(self, year: int) -> float:
        record = self.model.records.rain_mm
        if year in record:
            return float(record[year])
        if (constant := self.model.parameters.rain_mm) is not None:
            return constant
        return float(self.model.streams["rain"].choice(list(record.values())))
