"""A map's cells as an image. Outlines and markers are drawn over it by whoever shows it."""

import math

import numpy as np
from PIL import Image, ImageColor

from wildrange.maps import MapView, Patches

_SHADES = 32
_TINT = 0.38
_WHITE = (255, 255, 255)


def paint(view: MapView, longest_side: int = 1100) -> Image.Image:
    """The ground and its patches, in whole pixels to a cell or whole cells to a pixel."""
    ground = view.ground
    side = max(ground.values.shape)
    stride, zoom = math.ceil(side / longest_side), max(1, min(12, longest_side // side))
    values = ground.values[::stride, ::stride]
    light, dark = (np.array(ImageColor.getrgb(colour)) for colour in ground.colours)
    shades = light + np.linspace(0, 1, _SHADES)[:, None] * (dark - light)
    palette = [_WHITE, *shades]

    level = np.nan_to_num(values / (ground.high or 1)).clip(0, 1) * (_SHADES - 1)
    shade = level.round().astype(np.uint8)
    pixels = _zoomed(np.where(np.isnan(values), 0, 1 + shade).astype(np.uint8), zoom)
    for layer in view.layers:
        if isinstance(layer, Patches) and layer.shown:
            colour = np.array(ImageColor.getrgb(layer.colour))
            groups = _zoomed(layer.groups[::stride, ::stride], zoom)
            np.copyto(pixels, _zoomed(shade + np.uint8(len(palette)), zoom), where=groups > 0)
            palette += [*(shades + _TINT * (colour - shades)), colour * 0.8]
            pixels[_edges(groups)] = len(palette) - 1
    image = Image.fromarray(pixels)
    image.putpalette(np.array(palette).round().astype(np.uint8).tobytes())
    return image


def scale_bar_km(view: MapView) -> float:
    """A round length, up to a quarter of the map's width."""
    most = view.ground.values.shape[1] * view.cell_km / 4
    power = 10 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most * 1.0001)


def _zoomed(array: np.ndarray, zoom: int) -> np.ndarray:
    return array.repeat(zoom, axis=1).repeat(zoom, axis=0)


def _edges(groups: np.ndarray) -> np.ndarray:
    """Pixels of a group that touch anything else."""
    edges = np.zeros(groups.shape, bool)
    across, down = groups[:, 1:] != groups[:, :-1], groups[1:] != groups[:-1]
    edges[:, 1:] |= across
    edges[:, :-1] |= across
    edges[1:] |= down
    edges[:-1] |= down
    return edges & (groups > 0)
