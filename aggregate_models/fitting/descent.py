"""Levenberg and Marquardt's descent within a box, from many starts at once.

A path is a loop over the years, which costs NumPy little more for a thousand paths than for one.
SciPy's solvers take one start at a time, and would need minutes for a bootstrap.
"""

from collections.abc import Callable

import numpy as np

from aggregate_models.fitting.bounds import Array

_NUDGE = 1e-7
_LONGEST_STEP = 1.0
_DAMPING_RANGE = (1e-10, 1e9)


def descend(
    predict: Callable[[Array], Array],
    starts: Array,
    counts: Array,
    box: tuple[Array, Array],
    steps: int,
    tolerance: float,
) -> tuple[Array, Array]:
    """The point that each start leads down to, and its sum of squares.

    Args:
        predict: Turns points (..., coordinate) into the numbers that they predict (count, ...).
        starts: An array of (start, coordinate).
        counts: An array of (start, count). NaN leaves a count out.
        steps: The most steps to try from a start.
        tolerance: A start rests once a step gains less than this share of its sum of squares.
    """
    points = starts.copy()
    sse, gradient, curvature = _linearised(predict, points, counts)
    damping = np.full(len(points), 1e-2)
    moving = np.flatnonzero(np.isfinite(sse))
    for _ in range(steps):
        if not len(moving):
            break
        here = points[moving]
        trial = _stepped(here, gradient[moving], curvature[moving], damping[moving], box)
        trial_sse, trial_gradient, trial_curvature = _linearised(predict, trial, counts[moving])
        gain = sse[moving] - trial_sse
        step = trial - here
        bend = np.einsum("sij,sj->si", curvature[moving], step)
        promised = -np.einsum("si,si->s", 2 * gradient[moving] + bend, step)
        better = gain > 0
        moved = moving[better]
        points[moved], sse[moved] = trial[better], trial_sse[better]
        gradient[moved], curvature[moved] = trial_gradient[better], trial_curvature[better]
        # A small gain from a heavily damped step says nothing about what is left to gain.
        rested = (np.abs(gain) <= tolerance * sse[moving]) & (damping[moving] < 1e-3)
        # A step that gains far less than it promised has overshot, and the next would zigzag back.
        change = np.select(
            [~better, gain < 0.25 * promised, gain < 0.6 * promised], [10, 4, 1], 0.15
        )
        damping[moving] = np.maximum(damping[moving] * change, _DAMPING_RANGE[0])
        moving = moving[~rested & (gain != 0) & (damping[moving] < _DAMPING_RANGE[1])]
    return points, sse


def _linearised(
    predict: Callable[[Array], Array], points: Array, counts: Array
) -> tuple[Array, Array, Array]:
    """At each point: the sum of squares, half its gradient, and Gauss and Newton's curvature."""
    size = points.shape[1]
    nudges = _NUDGE * np.eye(size + 1, size, -1)
    predicted = predict(points[:, None] + nudges).transpose(1, 2, 0)
    with np.errstate(over="ignore", invalid="ignore"):
        rows = (predicted - predicted[:, :1]) / _NUDGE
        rows[:, 0] = predicted[:, 0] - counts
        rows = np.where(np.isnan(counts)[:, None], 0, rows)
        products = rows @ rows.transpose(0, 2, 1)
    usable = np.isfinite(products).all(axis=(1, 2))
    return np.where(usable, products[:, 0, 0], np.inf), products[:, 0, 1:], products[:, 1:, 1:]


def _stepped(
    points: Array, gradient: Array, curvature: Array, damping: Array, box: tuple[Array, Array]
) -> Array:
    """One damped step. A coordinate that presses on its limit stays there."""
    low, high = box
    free = ~(((points <= low) & (gradient > 0)) | ((points >= high) & (gradient < 0)))
    spread = np.sqrt(np.diagonal(curvature, axis1=1, axis2=2))
    # A coordinate that hardly matters must not leap, and so shorten the step of all the others.
    scale = free / np.maximum(spread, 0.05 * spread.max(axis=1, keepdims=True) + 1e-100)
    matrix = curvature * scale[:, :, None] * scale[:, None, :]
    matrix += damping[:, None, None] * np.eye(points.shape[1])
    step = -scale * np.linalg.solve(matrix, (scale * gradient)[..., None])[..., 0]
    step /= np.maximum(1, np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP)
    return np.clip(points + step, low, high)
