"""An area painted on the map, as an event of the timeline."""

from typing import Any, Literal

import numpy as np
import shapely

from wildrange.errors import InputError
from wildrange.maps import MapView

Paint = Literal["halve", "lose", "restore"]
_CHANGES: dict[str, dict[str, Any]] = {
    "halve": {"factor": 0.5},
    "lose": {"action": "lose"},
    "restore": {"action": "restore"},
}
# Few enough that a link can hold several strokes.
_MOST_CORNERS = 16
_DOT_SHARE_OF_MAP = 0.04


def painted_event(
    view: MapView | None, paint: Paint, stroke: list[tuple[float, float]]
) -> dict[str, Any]:
    """The event for a stroke in (column, row): the area that it rings, or a disc around a dot."""
    if view is None or view.north_west is None:
        raise InputError("This model's map cannot be painted.")
    side = max(view.ground.values.shape)
    if not stroke or not (np.abs(stroke) < 10 * side).all():
        raise InputError("Paint on the map itself.")
    cell_m = 1000 * view.cell_km
    points = np.array(view.north_west) + np.array(stroke) * (cell_m, -cell_m)
    area: Any
    if len(points) < 3 or shapely.convex_hull(shapely.multipoints(points)).area < cell_m**2:
        x, y = points.mean(axis=0).round().tolist()
        area = {
            "x": x,
            "y": y,
            "radius_km": float(f"{_DOT_SHARE_OF_MAP * side * view.cell_km:.2g}"),
        }
    else:
        line, tolerance = shapely.linestrings(points), cell_m / 4
        while len(corners := shapely.get_coordinates(line.simplify(tolerance))) > _MOST_CORNERS:
            tolerance *= 1.5
        area = (
            (corners if len(corners) >= 3 else points[[0, len(points) // 2, -1]]).round().tolist()
        )
    return {"habitat": _CHANGES[paint] | {"area": area}}
