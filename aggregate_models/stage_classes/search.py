"""The paper's two ways of choosing parameters: its 27 runs, and its search of the space between."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from aggregate_models.stage_classes.model import StageClassModel
from wildrange import InputError

PUBLISHED_GRID = {
    "birth_rate": (0.25, 0.286, 0.357),
    "female_share": (0.57, 0.58, 0.59),
    "carrying_capacity": (500, 800, 1000),
}
#: The same ranges, in steps of 0.01 calves and 20 rhinos.
FINE_GRID = PUBLISHED_GRID | {
    "birth_rate": (*(hundredths / 100 for hundredths in range(25, 36)), 0.357),
    "carrying_capacity": tuple(range(500, 1001, 20)),
}


def stage_class_grid(
    parameters: Mapping[str, Any] | None = None,
    grid: Mapping[str, Iterable[Any]] = PUBLISHED_GRID,
) -> pd.DataFrame:
    """A run for each combination in ``grid``, by default the paper's 27, beside the counts.

    For each count within the run, ``population_YEAR`` is the model's number, and ``miss_YEAR`` is
    how far that lies above (positive) or below the count's range. ``parameters`` apply to all runs.
    """
    rows = []
    for values in itertools.product(*grid.values()):
        row = dict(zip(grid, values, strict=True))
        model = StageClassModel(**{"seed": 1, **(parameters or {}), **row})
        model.run_model()
        for count, population in model.beside_counts():
            row[f"population_{count.year}"] = population
            row[f"miss_{count.year}"] = count.miss(population)
        rows.append(row)
    return pd.DataFrame(rows)


def stage_class_search(
    parameters: Mapping[str, Any] | None = None,
    grid: Mapping[str, Iterable[Any]] = FINE_GRID,
    through: Sequence[int] = (1978, 1994),
) -> pd.DataFrame:
    """The rows of :func:`stage_class_grid` whose path passes through the counts of these years."""
    runs = stage_class_grid(parameters, grid)
    for year in through:
        if f"miss_{year}" not in runs:
            raise InputError(f"There is no count for {year} within the run, to pass through.")
        runs = runs[runs[f"miss_{year}"] == 0]
    return runs.reset_index(drop=True)
