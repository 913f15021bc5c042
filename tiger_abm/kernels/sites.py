"""Where a young female starts her territory (section 2.7.3). Radii are in cells."""

import math

import numpy as np

from tiger_abm.kernels.compiling import inner, kernel
from tiger_abm.kernels.lots import lot


@inner
def half_chord(radius: float, down: int) -> int:
    """How many cells to either side lie within a circle, ``down`` rows from its middle."""
    return int(math.sqrt(max(0.0, radius * radius - down * down)) + 1e-9)


@kernel
def neighbourhood_means(prey: np.ndarray, radius: float) -> np.ndarray:
    """For each cell, the mean prey of all the map's cells within the radius."""
    rows, columns = prey.shape
    running = np.zeros((rows, columns + 1))
    for row in range(rows):
        for column in range(columns):
            running[row, column + 1] = running[row, column] + prey[row, column]
    means, counts = np.zeros((rows, columns)), np.zeros(columns)
    reach = half_chord(radius, 0)
    for row in range(rows):
        counts[:] = 0
        for other in range(max(0, row - reach), min(rows, row + reach + 1)):
            half = half_chord(radius, other - row)
            for column in range(columns):
                first, end = max(0, column - half), min(columns, column + half + 1)
                means[row, column] += running[other, end] - running[other, first]
                counts[column] += end - first
        for column in range(columns):
            means[row, column] /= counts[column]
    return means


@kernel
def best_site(
    owner: np.ndarray,
    habitat: np.ndarray,
    mean_prey: np.ndarray,
    natal_row: int,
    natal_column: int,
    reach: float,
    radius: float,
    occupied: np.ndarray,
    key: int,
) -> tuple[int, int]:
    """The habitat cell in reach with the most prey around it, no territory within the radius, and
    no place among the ``occupied`` cells; or (-1, -1).
    """
    rows, columns = owner.shape
    best_row, best_column, best_prey, best_lot = -1, -1, -1.0, 0.0
    span = half_chord(reach, 0)
    for row in range(max(0, natal_row - span), min(rows, natal_row + span + 1)):
        half = half_chord(reach, row - natal_row)
        blocked_until = -1
        for column in range(max(0, natal_column - half), min(columns, natal_column + half + 1)):
            here = mean_prey[row, column]
            if here < best_prey or column <= blocked_until or not habitat[row, column]:
                continue
            draw = lot(key, 0, row, column)
            if here == best_prey and draw <= best_lot:
                continue
            blocked_until = _blocked_until(owner, row, column, radius)
            if blocked_until < column and not _is_among(occupied, row, column):
                best_row, best_column, best_prey, best_lot = row, column, here, draw
    return best_row, best_column


@inner
def _blocked_until(owner: np.ndarray, row: int, column: int, radius: float) -> int:
    """If an owned cell lies within the radius, the last column of this row that it blocks too."""
    rows, columns = owner.shape
    for step in range(2 * half_chord(radius, 0) + 1):
        down = (step + 1) // 2 * (1 if step % 2 else -1)
        if 0 <= row + down < rows:
            half = half_chord(radius, down)
            for other in range(min(columns - 1, column + half), max(0, column - half) - 1, -1):
                if owner[row + down, other] != 0:
                    return other + half
    return -1


@inner
def _is_among(cells: np.ndarray, row: int, column: int) -> bool:
    found = False
    for index in range(len(cells)):
        found |= cells[index, 0] == row and cells[index, 1] == column
    return found
