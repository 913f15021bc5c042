"""The one raster reader."""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio
from affine import Affine
from numpy.typing import NDArray
from rasterio.enums import ColorInterp
from rasterio.errors import NotGeoreferencedWarning, RasterioError

from landscapes.ascii_grid import read_ascii_grid
from landscapes.formats import RASTER_FORMATS, Format, format_of, isolated, sidecars
from landscapes.frames import check_size
from landscapes.projections import placed_crs, read_prj
from wildrange.errors import InputError


@dataclass(frozen=True, eq=False)
class Raster:
    """Values as a file holds them, with NaN where they are missing."""

    name: str
    values: NDArray[np.float64]
    transform: Affine
    crs: str | None

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        rows, columns = self.values.shape
        a, b, west, d, e, north = tuple(self.transform)[:6]
        corners = [(column, row) for column in (0, columns) for row in (0, rows)]
        xs = [west + a * column + b * row for column, row in corners]
        ys = [north + d * column + e * row for column, row in corners]
        return min(xs), min(ys), max(xs), max(ys)


def read_raster(path: str | os.PathLike[str]) -> Raster:
    """Read a local GeoTIFF or ESRI ASCII grid, whatever its extension."""
    path = Path(path)
    kind = format_of(path)
    if kind not in RASTER_FORMATS:
        raise InputError(
            f"{path.name} is not a raster. Prey must be a GeoTIFF or an ESRI ASCII grid; "
            "a boundary goes under habitat in a landscape description."
        )
    if kind is Format.ASCII:
        (values, transform), crs = read_ascii_grid(path), None
    else:
        values, transform, crs = _read_geotiff(path)
    if crs is None and (prj := sidecars(path).get(".prj")):
        crs = read_prj(prj)
    values[np.isinf(values)] = np.nan
    return Raster(path.name, values, transform, crs)


def _read_geotiff(path: Path) -> tuple[NDArray[np.float64], Affine, str | None]:
    try:
        with isolated(path) as copy, warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            with rasterio.open(copy, driver="GTiff") as source:
                check_size(source.height, source.width, path.name)
                _check_is_a_map(source, path.name)
                values = source.read(1, masked=True, out_dtype=float).filled(np.nan)
                values = values * source.scales[0] + source.offsets[0]
                return values, source.transform, placed_crs(source.crs, path.name)
    except (RasterioError, UnicodeDecodeError, rasterio.errors.CRSError):
        raise InputError(
            f"{path.name} is a damaged or incomplete GeoTIFF. Copy or export it again."
        ) from None


def _check_is_a_map(source: rasterio.DatasetReader, name: str) -> None:
    bands = sum(meaning is not ColorInterp.alpha for meaning in source.colorinterp)
    if bands != 1:
        raise InputError(
            f"{name} has {bands} bands, as a picture or a stack does. Export the one that you mean."
        )
    transform = source.transform
    if transform.is_identity or transform.is_degenerate or not np.isfinite(tuple(transform)).all():
        raise InputError(f"{name} does not say where it lies or how large its cells are.")
