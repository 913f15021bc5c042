"""The global least-squares fit of one form, to one series of counts or to many at once.

The sum of squares has flat valleys and several minima. So thousands of paths are screened, the
best of each region are followed downhill, and the best of those are followed to the bottom.
"""

import functools
import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from aggregate_models.fitting.bounds import HIGHEST_RN, Array, Space
from aggregate_models.fitting.census import Census
from aggregate_models.fitting.descent import descend
from aggregate_models.logistic.equations import path

# The candidates are the same in every search, so that a fit does not depend on the user's seed.
_CANDIDATE_SEED = 2002


@dataclass(frozen=True)
class Effort:
    """How hard to search. The first three are for Fowler's form; the simpler ones need fewer.

    Attributes:
        candidates: Paths to screen.
        bands: Into how many bands r × n and n are each cut. Every cell gives one start.
        finalists: Starts that are followed to the bottom.
        hops: Rounds of new starts around the finalists, where paths can swing by themselves.
    """

    candidates: int
    bands: int
    finalists: int
    steps: int
    tolerance: float
    hops: int


THOROUGH = Effort(candidates=12_000, bands=10, finalists=12, steps=150, tolerance=1e-10, hops=3)
#: For the many refits of a bootstrap or of past forecasts.
BRISK = Effort(candidates=2000, bands=2, finalists=2, steps=30, tolerance=1e-5, hops=0)


class Fits(NamedTuple):
    """For each series, the best parameters and their sum of squares. No ceiling is K = inf."""

    n0: Array
    r: Array
    k: Array
    n: Array
    sse: Array

    def or_better(self, others: "Fits") -> "Fits":
        """These fits, but the others' wherever they are better by more than rounding."""
        return Fits(*np.where(others.sse < self.sse * (1 - 1e-6), others, self))


@dataclass(frozen=True, eq=False)
class Problem:
    """A form to fit: the census's years, these removals, and a row of counts for each series."""

    census: Census
    removals: Array
    series: Array
    space: Space

    def predict(self, points: Array) -> Array:
        return path(*self.space.parameters(points), self.removals[:-1])[self.census.offsets]


def nested_fits(problem: Problem, effort: Effort, hint: Fits | None = None) -> dict[int, Fits]:
    """The best fits of the problem's form and of each simpler one, by their number of parameters.

    A form includes the simpler ones (n = 1; no ceiling), and so never fits worse than they do.
    ``hint`` is a fit to similar counts, to start from as well.
    """
    fits: dict[int, Fits] = {}
    for size in range(2, problem.space.size + 1):
        simpler = fits.get(size - 1)
        space = replace(problem.space, size=size)
        hints = [each for each in (simpler, hint) if each is not None]
        found = _search(replace(problem, space=space), effort, hints)
        fits[size] = found if simpler is None else simpler.or_better(found)
    return fits


def _search(problem: Problem, effort: Effort, hints: list[Fits]) -> Fits:
    space, series_count = problem.space, len(problem.series)
    generator = np.random.default_rng(_CANDIDATE_SEED)
    candidates = _candidates(problem, effort.candidates >> (4 - space.size), generator)
    starts = [_best_of_each_cell(problem, candidates, effort.bands)]
    for hint in hints:
        point = space.points(*hint[:4])
        starts.append(np.broadcast_to(point[:, None], (series_count, 1, space.size)))
    points, sse = _followed(problem, np.concatenate(starts, axis=1), effort.steps // 8, effort)
    points, sse = _followed(problem, _lowest(points, sse, effort.finalists), effort.steps, effort)
    if space.size > 2 and space.highest_rn > HIGHEST_RN:
        for _ in range(effort.hops):
            points, sse = _hopped(problem, points, sse, effort, generator)
    best = _lowest(points, sse, 1)[:, 0]
    return Fits(*np.broadcast_arrays(*space.parameters(best), sse.min(axis=1)))


def _candidates(problem: Problem, count: int, generator: np.random.Generator) -> Array:
    """Points all over the box, and more of them near to what the counts suggest."""
    space, counts = problem.space, problem.census.counts
    low, high = space.box
    points = generator.uniform(low, high, (count, space.size))
    near = points[count // 8 :]

    def around(values: Array) -> Array:
        centres = np.log(np.maximum(generator.choice(values, len(near)), 1e-3 * counts.max()))
        return centres + generator.normal(0, generator.choice([0.03, 0.15, 0.6], len(near)))

    near[:, 0] = around(counts[:3])
    if space.size == 2:
        near[:, 1] = generator.normal(0, generator.choice([0.02, 0.1, 0.4], len(near)))
    else:
        near[:, 2] = around(counts)
        near[::2, 1] = np.log(space.highest_rn * generator.uniform(0.01, 1, len(near[::2])))
    return np.clip(points, low, high)


def _screened(problem: Problem, candidates: Array) -> Array:
    """The sum of squares of each series and candidate, less the series's own, which ranks none."""
    predicted = np.fmin(problem.predict(candidates), 1e6 * problem.space.largest_count)
    counted, counts = 1.0 - np.isnan(problem.series), np.nan_to_num(problem.series)
    # Not the @ operator, whose threads cost more than they save on a product of this size.
    product = functools.partial(np.einsum, "sy,yc->sc")
    return product(counted, predicted**2) - 2 * product(counts, predicted)


def _best_of_each_cell(problem: Problem, candidates: Array, bands: int) -> Array:
    """For each series, starts that are good and unlike each other."""
    sse, size = _screened(problem, candidates), problem.space.size
    starts = []
    for band in np.array_split(np.argsort(candidates[:, 1]), bands):
        across = band[np.argsort(candidates[band, size - 1 if size > 2 else 0])]
        for cell in np.array_split(across, math.ceil(bands / 2 ** (4 - size))):
            starts.append(candidates[cell[sse[:, cell].argmin(axis=1)]])
    return np.stack(starts, axis=1)


def _followed(problem: Problem, starts: Array, steps: int, effort: Effort) -> tuple[Array, Array]:
    """Descend from starts of (series, start, coordinate)."""
    points, sse = descend(
        problem.predict,
        starts.reshape(-1, starts.shape[2]),
        np.repeat(problem.series, starts.shape[1], axis=0),
        problem.space.box,
        steps,
        effort.tolerance,
    )
    return points.reshape(starts.shape), sse.reshape(starts.shape[:2])


def _hopped(
    problem: Problem, points: Array, sse: Array, effort: Effort, generator: np.random.Generator
) -> tuple[Array, Array]:
    """The finalists, after a look for narrow minima beside them.

    A path that swings has a minimum for every way in which its swings can line up with the counts.
    """
    low, high = problem.space.box
    count = effort.candidates
    centres = points.reshape(-1, problem.space.size)
    nearby = generator.choice(centres, count)
    reach = generator.choice([0.1, 0.3, 1], (count, 1)) * [0.15, 0.3, 0.03, 0.5][: len(low)]
    nearby += generator.normal(0, reach)
    swinging = nearby[::2]
    rn = generator.uniform(HIGHEST_RN * 0.9, problem.space.highest_rn, len(swinging))
    if problem.space.size == 4:
        swinging[:, 3] += (np.log(rn) - swinging[:, 1]) * (generator.random(len(rn)) < 0.7)
    swinging[:, 1] = np.log(rn)
    starts = _best_of_each_cell(problem, np.clip(nearby, low, high), effort.bands)
    found, found_sse = _followed(problem, starts, effort.steps // 10, effort)
    points, sse = np.concatenate([points, found], 1), np.concatenate([sse, found_sse], 1)
    return _followed(problem, _lowest(points, sse, effort.finalists), effort.steps // 6, effort)


def _lowest(points: Array, sse: Array, count: int) -> Array:
    """Each series's best points. Those that have come to the same minimum count once."""
    order = np.argsort(sse, axis=1, kind="stable")
    ranked = np.take_along_axis(sse, order, axis=1)
    repeated = np.zeros(ranked.shape, bool)
    repeated[:, 1:] = ranked[:, 1:] <= ranked[:, :-1] * (1 + 1e-6)
    order = np.take_along_axis(order, np.argsort(repeated, axis=1, kind="stable"), axis=1)
    return np.take_along_axis(points, order[:, :count, None], axis=1)
