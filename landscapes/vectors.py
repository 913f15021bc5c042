"""Shapes from a shapefile, a GeoPackage or GeoJSON."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import shapely
from shapely.geometry import shape

from landscapes.formats import Format, format_of, isolated, sidecars
from landscapes.projections import LONGITUDE_LATITUDE, could_be_degrees, parse_crs
from wildrange.errors import InputError, suggestion
from wildrange.text import decode, read_bytes


@dataclass(frozen=True)
class Shapes:
    """Geometries, each with the value of its ``class`` field or None."""

    name: str
    geometries: list[Any]
    classes: list[Any]
    crs: str | None


def read_shapes(path: Path, layer: str | None = None) -> Shapes:
    """Read a local vector file. ``layer`` picks one of a GeoPackage's layers."""
    if format_of(path) is Format.GEOJSON:
        geometries, classes, crs = _read_geojson(path)
    else:
        geometries, classes, crs = _read_with_gdal(path, layer)
    kept = [i for i, each in enumerate(geometries) if each is not None and not each.is_empty]
    if not kept:
        raise InputError(f"{path.name} holds no shapes.")
    geometries = [shapely.force_2d(geometries[i]) for i in kept]
    if crs is None and could_be_degrees(tuple(shapely.total_bounds(geometries))):
        crs = LONGITUDE_LATITUDE
    return Shapes(path.name, geometries, [classes[i] for i in kept], crs)


def _read_geojson(path: Path) -> tuple[list[Any], list[Any], str | None]:
    text = decode(read_bytes(path))
    try:
        content = json.loads(text)
        features = content.get("features", [content])
        outlines = [feature.get("geometry", feature) for feature in features]
        geometries = [outline and shape(outline) for outline in outlines]
        fields = [(feature.get("properties") or {}).items() for feature in features]
        crs = (content.get("crs") or {}).get("properties", {}).get("name")
    except (
        *(ValueError, LookupError, TypeError, AttributeError, RecursionError),
        shapely.errors.ShapelyError,
    ) as error:
        raise InputError(f"{path.name} is not valid GeoJSON: {error}.") from None
    classes = [{key.casefold(): value for key, value in each}.get("class") for each in fields]
    return geometries, classes, parse_crs(crs, path.name) if crs else None


def _read_with_gdal(path: Path, layer: str | None) -> tuple[list[Any], list[Any], str | None]:
    import pyogrio

    is_shapefile = format_of(path) is Format.SHAPEFILE
    if is_shapefile and ".shx" not in sidecars(path):
        raise InputError(f"{path.name} needs {path.stem}.shx beside it. Copy all of its files.")
    try:
        with isolated(path) as copy:
            names = [name for name, kind in pyogrio.list_layers(copy) if kind]
            chosen = None if is_shapefile else _choose_layer(names, layer, path.name)
            about, _, outlines, fields = pyogrio.raw.read(copy, layer=chosen)
        geometries = list(shapely.from_wkb(outlines, on_invalid="ignore"))
    except (RuntimeError, UnicodeDecodeError, shapely.errors.ShapelyError):
        raise InputError(f"{path.name} is damaged or incomplete. Export it again.") from None
    by_name = {name.casefold(): field for name, field in zip(about["fields"], fields, strict=True)}
    classes = list(by_name.get("class", [None] * len(geometries)))
    placed = about["crs"] and "Undefined" not in about["crs"]
    return geometries, classes, parse_crs(about["crs"], path.name) if placed else None


def _choose_layer(names: list[str], layer: str | None, file_name: str) -> str:
    if not names:
        raise InputError(f"{file_name} holds no shapes.")
    if layer is None and len(names) > 1:
        raise InputError(
            f"{file_name} has the layers {', '.join(names)}. "
            f'Name one: {{ file = "{file_name}", layer = "{names[0]}" }}.'
        )
    if layer is not None and layer not in names:
        raise InputError(f'{file_name} has no layer "{layer}". {suggestion(layer, names)}')
    return layer or names[0]
