"""The tigers' map and charts."""

from typing import TYPE_CHECKING

import numpy as np
import shapely

from tiger_abm.exports import convex_outline
from tiger_abm.tiger import Tiger
from wildrange import charts as drawing
from wildrange.charts import AnyChart, Chart, Line
from wildrange.maps import MapView, Markers, Outlines, Patches, Place, Shading

if TYPE_CHECKING:
    from tiger_abm.model import TigerModel

_STAGE_LINES = (
    ("population", "All", drawing.BLACK),
    ("cubs", "Cubs", drawing.GREEN),
    ("juveniles", "Juveniles", drawing.SKY),
    ("transients", "Transients", drawing.PURPLE),
    ("breeding_females", "Breeding females", drawing.ORANGE),
    ("breeding_males", "Breeding males", drawing.BLUE),
)


def map_view(model: "TigerModel") -> MapView:
    """Prey, female territories in orange and male ranges in blue, as in Fig. 8."""
    landscape, scale = model.landscape, model.parameters.prey_scale
    prey = np.where(landscape.habitat, landscape.prey * scale, np.nan)
    ground = Shading("Prey, kg a month per 250 m cell", prey, float(np.nanmax(prey)) or 1.0)
    males = list(model.adult_males.values())
    ranges = [
        shapely.get_coordinates(convex_outline(male)).tolist() for male in males if male.females
    ]
    layers = (
        Patches("Female territory", model.territories.owner.copy(), drawing.ORANGE),
        Outlines("Male range", ranges, drawing.BLUE),
        Markers("Female", [_middle(f) for f in model.adult_females.values()], drawing.VERMILION),
        Markers("Male", [_middle(male) for male in males], drawing.BLUE, "triangle", 1.2),
    )
    return MapView(landscape.name, landscape.frame.cell_km, ground, layers)


def charts(model: "TigerModel") -> list[AnyChart]:
    """The population by stage, as in Fig. 9, and the sizes of territories."""
    series, span = model.series, model.year_range
    years = series["year"]
    burn_in = (span[0], 0, "burn-in") if span[0] < 0 else None
    stages = [Line(label, years, series[name], colour) for name, label, colour in _STAGE_LINES]
    sizes = [
        Line("Females", years, series["female_territory_km2"], drawing.ORANGE),
        Line("Males", years, series["male_territory_km2"], drawing.BLUE),
    ]
    return [
        Chart("Population by stage", "Year", "Tigers", stages, span, shaded=burn_in),
        Chart("Mean territory", "Year", "km²", sizes, span, shaded=burn_in),
    ]


def _middle(tiger: Tiger) -> Place:
    row, column = tiger.place
    return column + 0.5, row + 0.5
