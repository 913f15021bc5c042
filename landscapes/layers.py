"""Reading a further layer onto a landscape's frame."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from rasterio.warp import Resampling

from landscapes.alignment import aligned, burned, moved
from landscapes.description import LayerFile
from landscapes.formats import RASTER_FORMATS, format_of
from landscapes.frames import Frame
from landscapes.projections import LONGITUDE_LATITUDE, could_be_degrees, is_geographic
from landscapes.rasters import Raster, read_raster
from landscapes.vectors import Shapes, read_shapes
from wildrange.errors import InputError

# With no coordinate system, cells smaller than this are degrees rather than metres.
_LARGEST_CELL_IN_DEGREES = 0.5
_SLIVER = 0.01


@dataclass(frozen=True)
class LayerReader:
    """``usual_crs`` is for a file that names no coordinate system; by default, the frame's."""

    frame: Frame
    usual_crs: str | None = None
    warnings: list[str] = field(default_factory=list)

    def read(self, file: LayerFile) -> Raster | Shapes:
        layer: Raster | Shapes
        if format_of(file.path) in RASTER_FORMATS:
            layer = read_raster(file.path)
            if layer.crs is None and looks_like_degrees(layer):
                known = is_geographic(self.usual_crs)
                layer = replace(layer, crs=self.usual_crs if known else LONGITUDE_LATITUDE)
        else:
            layer = read_shapes(file.path, file.layer)
        if self.frame.crs is None and is_geographic(layer.crs):
            if isinstance(layer, Shapes) and self._near_the_origin():
                return replace(layer, crs=None)
            raise InputError(
                f"{layer.name} is in degrees, and the prey map names no coordinate "
                'system. Give it in the description, as in crs = "EPSG:32645".'
            )
        return replace(layer, crs=layer.crs or self.usual_crs)

    def _near_the_origin(self) -> bool:
        """Whether the map is a made-up one, on which small coordinates are metres."""
        east, south = self.frame.xy(*self.frame.shape)
        return self.frame.west <= 0 <= east and south <= 0 <= self.frame.north

    def mask(self, file: LayerFile) -> NDArray[np.bool_]:
        layer = self.read(file)
        if isinstance(layer, Raster):
            mask = self._raster_mask(layer)
        elif polygons := [geometry for geometry in layer.geometries if geometry.area > 0]:
            mask = self._polygon_mask(replace(layer, geometries=polygons))
        else:
            raise InputError(f"{layer.name} holds lines or points, and a mask needs polygons.")
        if not mask.any():
            raise InputError(
                f"{layer.name} covers no cell of the prey map. "
                "Check that they show the same place, and the coordinate system of each."
            )
        return mask

    def _raster_mask(self, layer: Raster) -> NDArray[np.bool_]:
        advice = "A mask takes the cells above zero: if 0 numbers a polygon, number them from 1."
        if not (layer.values > 0).any():
            raise InputError(f"{layer.name} has no cell above zero. {advice}")
        if np.isnan(layer.values).any() and (zeros := np.count_nonzero(layer.values == 0)):
            self.warnings.append(
                f"{layer.name} has nodata, and also 0 in {zeros:,} cells. {advice}"
            )
        return aligned(layer, self.frame) > 0

    def _polygon_mask(self, layer: Shapes) -> NDArray[np.bool_]:
        frame = self.frame
        mask = burned(layer, frame, [1] * len(layer.geometries)) > 0
        if mask.any():
            outlines = shapely.make_valid(moved(np.array(layer.geometries), layer.crs, frame.crs))
            on_map = shapely.box(*frame.xy(frame.rows, 0), *frame.xy(0, frame.columns))
            inside = shapely.area(shapely.intersection(outlines, on_map)).sum()
            if (beyond := 1 - inside / shapely.area(outlines).sum()) > _SLIVER:
                self.warnings.append(
                    f"{beyond:.0%} of {layer.name} lies beyond the prey map, and is left out."
                )
        return mask

    def roads(self, file: LayerFile) -> NDArray[np.uint8]:
        layer = self.read(file)
        if isinstance(layer, Shapes):
            classes = [_road_class(each, layer.name) for each in layer.classes]
            roads = burned(layer, self.frame, classes)
        else:
            is_road = layer.values > 0
            for value in np.unique(layer.values[is_road]):
                _road_class(value, layer.name)
            # Picking the nearest of several finer cells would break a road into dots.
            finer = layer.crs != self.frame.crs or abs(layer.transform.a) < 0.99 * self.frame.cell_m
            layer = replace(layer, values=np.where(is_road, layer.values, np.nan))
            values = aligned(layer, self.frame, Resampling.min if finer else Resampling.nearest)
            roads = np.nan_to_num(values).astype(np.uint8)
        return roads

    def values(self, file: LayerFile) -> NDArray[np.float64]:
        """A raster's values, or 1 inside shapes."""
        layer = self.read(file)
        return (
            aligned(layer, self.frame)
            if isinstance(layer, Raster)
            else self.mask(file).astype(float)
        )


def looks_like_degrees(raster: Raster) -> bool:
    return could_be_degrees(raster.bounds) and abs(raster.transform.a) <= _LARGEST_CELL_IN_DEGREES


def _road_class(value: Any, name: str) -> int:
    try:
        number = 1.0 if value is None else float(value)
    except (TypeError, ValueError):
        number = 0.0
    if not (1 <= number <= 255 and number.is_integer()):
        raise InputError(
            f'{name}: the road class "{value}" must be a whole number; 1 is the largest road.'
        )
    return int(number)
