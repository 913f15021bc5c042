"""The map of a run: habitat, river, patrol cover, rhinos, gangs and recent kills."""

import calendar
from collections.abc import Iterable
from typing import TYPE_CHECKING

from landscapes.grid import Coordinate
from rhino_ibm.charts import FEMALE_COLOUR, MALE_COLOUR
from rhino_ibm.rhino import Rhino
from wildrange.charts import BLACK, ORANGE, SKY, VERMILION, YELLOW
from wildrange.maps import MapView, Markers, Outlines, Patches, Place, Shading

if TYPE_CHECKING:
    from rhino_ibm.model import RhinoModel

# Multiples of these two numbers fill a square evenly, so animals in one cell stand apart.
_SCATTER = (0.7548776662, 0.5698402910)


def valley_map(model: "RhinoModel") -> MapView:
    """The valley at the end of the last month."""
    valley, herd = model.valley, model.herd
    is_local = model.parameters.hunting == "local"
    size = min(0.8, max(0.25, 14 / (len(herd) + 1) ** 0.5))
    kills = [place for month in model.kill_sites for place in month]
    river = [(column + 0.5, float(row)) for row, column in valley.river_bank]

    layers: list[Patches | Outlines | Markers] = []
    if is_local and model.parameters.scout_placement != "even":
        zone = (model.patrol_cover > 1) & valley.habitat
        layers.append(Patches("Thick patrol cover", zone.astype("u1"), YELLOW))
    layers += [
        Outlines("River", [river], SKY, closed=False),
        Markers("Females", _homes(herd.females), FEMALE_COLOUR, size=size),
        Markers("Males", _homes(herd.males), MALE_COLOUR, size=size),
        Markers("Poached in the last year", _scattered(enumerate(kills)), VERMILION, "cross"),
    ]
    if valley.stations:
        stations = [(column + 0.5, row + 0.5) for row, column in valley.stations]
        layers.append(Markers("Stations", stations, BLACK, "square"))
    if is_local:
        paths = [gang.path for gang in model.gangs]
        layers += [
            Outlines("This month's forays", paths, BLACK, closed=False),
            Markers("Gangs", [path[-1] for path in paths], ORANGE, "triangle", 1.4),
        ]
    title = f"{valley.name}, {calendar.month_name[model.date.month]} {model.date.year}"
    ground = Shading("Habitat quality", valley.quality, 1.0, ("#f8f8f0", "#a9c4a0"))
    return MapView(title, valley.cell_km, ground, layers)


def _homes(rhinos: Iterable[Rhino]) -> list[Place]:
    return _scattered((rhino.unique_id, rhino.cell.coordinate) for rhino in rhinos)


def _scattered(numbered: Iterable[tuple[int, Coordinate]]) -> list[Place]:
    across, down = _SCATTER
    return [(column + n * across % 1, row + n * down % 1) for n, (row, column) in numbered]
