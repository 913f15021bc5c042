"""Reading the files of a description into one landscape, and saying what was found."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rasterio.warp import Resampling

from landscapes.alignment import aligned, burned, frame_for
from landscapes.description import Description, LayerFile
from landscapes.formats import RASTER_FORMATS, format_of
from landscapes.landscape import Landscape
from landscapes.prey_units import prey_factor
from landscapes.projections import (
    LONGITUDE_LATITUDE,
    could_be_degrees,
    crs_label,
    is_geographic,
    parse_crs,
)
from landscapes.rasters import Raster, read_raster
from landscapes.vectors import Shapes, read_shapes
from wildrange.errors import InputError

# With no coordinate system, cells smaller than this are degrees rather than metres.
_LARGEST_CELL_IN_DEGREES = 0.5


class Assembly:
    """Aligns each layer to the prey raster, and gathers remarks and warnings on the way."""

    def __init__(self, description: Description) -> None:
        self.description = description
        self.remarks: list[str] = []
        self.warnings: list[str] = []
        self.stated_crs = description.crs and parse_crs(description.crs, f"{description.name}, crs")
        self.prey_raster = self._placed(read_raster(description.prey.path))
        self.frame = frame_for(self.prey_raster)

    def landscape(self) -> Landscape:
        """Read every layer."""
        files = self.description
        prey = self._prey()
        habitat = prey > 0
        if files.habitat:
            habitat = self._mask(files.habitat)
            self._compare_holes(habitat, prey)
        hills = self._mask(files.hills) if files.hills else None
        roads = self._roads(files.roads) if files.roads else None
        return Landscape(
            *(files.name, self.frame, np.nan_to_num(prey), habitat, hills, roads),
            note=files.note,
            remarks=tuple(self.remarks),
            warnings=tuple(self.warnings),
        )

    def _placed(self, raster: Raster) -> Raster:
        if raster.crs and self.stated_crs and raster.crs != self.stated_crs:
            self.warnings.append(
                f"{raster.name} has a coordinate system of its own ({crs_label(raster.crs)}), "
                f"which is used in place of the description's crs ({self.description.crs})."
            )
        crs = raster.crs or self.stated_crs
        if not crs and _looks_like_degrees(raster):
            crs = LONGITUDE_LATITUDE
            self.warnings.append(
                f"{raster.name} names no coordinate system and looks to be in degrees, so it is "
                "read as WGS 84. Give crs in a landscape description to say otherwise."
            )
        return replace(raster, crs=crs)

    def _prey(self) -> NDArray[np.float64]:
        raster, frame = self.prey_raster, self.frame
        if (negative := raster.values < 0).any():
            self.warnings.append(
                f"{raster.name} has prey below zero in {_cells(negative)}; they count as missing. "
                f"If {raster.values[negative].min():g} means no data, make it the nodata value."
            )
            raster = replace(raster, values=np.where(negative, np.nan, raster.values))
        if raster.crs != frame.crs or not raster.transform.almost_equals(frame.transform, 1e-3):
            system = f" in {crs_label(frame.crs)}" if raster.crs != frame.crs and frame.crs else ""
            self.remarks.append(
                f"{raster.name} was resampled to square cells of {frame.cell_m:.4g} m{system}."
            )
        return aligned(raster, frame) * prey_factor(self.description.prey_unit, frame.cell_km2)

    def _read(self, file: LayerFile) -> Raster | Shapes:
        layer: Raster | Shapes
        if format_of(file.path) in RASTER_FORMATS:
            layer = read_raster(file.path)
            if layer.crs is None and _looks_like_degrees(layer):
                known = is_geographic(self.prey_raster.crs)
                layer = replace(layer, crs=self.prey_raster.crs if known else LONGITUDE_LATITUDE)
        else:
            layer = read_shapes(file.path, file.layer)
        if self.frame.crs is None and is_geographic(layer.crs):
            if isinstance(layer, Shapes) and self._near_the_origin():
                return replace(layer, crs=None)
            raise InputError(
                f"{layer.name} is in degrees, and {self.prey_raster.name} names no coordinate "
                'system. Give it in the description, as in crs = "EPSG:32645".'
            )
        return replace(layer, crs=layer.crs or self.stated_crs or self.prey_raster.crs)

    def _near_the_origin(self) -> bool:
        """Whether the map is a made-up one, on which small coordinates are metres."""
        west, south, east, north = self.prey_raster.bounds
        return west <= 0 <= east and south <= 0 <= north

    def _mask(self, file: LayerFile) -> NDArray[np.bool_]:
        layer = self._read(file)
        if isinstance(layer, Raster):
            mask = aligned(layer, self.frame) > 0
        elif any(geometry.area > 0 for geometry in layer.geometries):
            mask = burned(layer, self.frame, [1] * len(layer.geometries)) > 0
        else:
            raise InputError(f"{layer.name} holds lines or points, and a mask needs polygons.")
        if not mask.any():
            raise InputError(
                f"{layer.name} covers no cell of {self.prey_raster.name}. "
                "Check that they show the same place, and the coordinate system of each."
            )
        return mask

    def _roads(self, file: LayerFile) -> NDArray[np.uint8]:
        layer = self._read(file)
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
        if not roads.any():
            self.warnings.append(f"{layer.name} has no road on {self.prey_raster.name}.")
        return roads

    def _compare_holes(self, habitat: NDArray[np.bool_], prey: NDArray[np.float64]) -> None:
        if not (habitat & (prey > 0)).any():
            raise InputError(f"No cell of the habitat has prey in {self.prey_raster.name}.")
        if (unknown := habitat & np.isnan(prey)).any():
            self.warnings.append(
                f"The habitat has no prey data in {_cells(unknown)}; they count as having no prey."
            )
        if (bare := habitat & (prey == 0)).any():
            self.remarks.append(f"The habitat has no prey in {_cells(bare)}.")
        if (outside := ~habitat & (prey > 0)).any():
            self.remarks.append(f"Prey lies outside the habitat, unused, in {_cells(outside)}.")


def _looks_like_degrees(raster: Raster) -> bool:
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


def _cells(mask: NDArray[np.bool_]) -> str:
    """How many cells, and where, counting from 1 at the north-western corner."""
    rows, columns = (indices + 1 for indices in np.nonzero(mask))
    first = f"row {rows[0]}, column {columns[0]}"
    if len(rows) == 1:
        return f"1 cell ({first})"
    return (
        f"{len(rows):,} cells (the first at {first}; all within rows {rows.min()}–{rows.max()} "
        f"and columns {columns.min()}–{columns.max()})"
    )
