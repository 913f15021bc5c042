"""The charts of a run of one of the five forms."""

import math
from collections.abc import Mapping

import numpy as np

from aggregate_models.logistic.equations import n_max, surplus
from aggregate_models.records import Count, count_marks
from wildrange.charts import (
    BLUE,
    GREEN,
    GREY,
    VERMILION,
    AnyChart,
    Chart,
    Line,
    Mark,
    Points,
)


def charts_of(
    series: Mapping[str, list[float]],
    years: tuple[float, float],
    counts: tuple[Count, ...],
    r: float,
    k: float,
    n: float,
) -> list[AnyChart]:
    """The population over time, and the yearly increase at each size."""
    marks: list[Mark] = [Line("Modelled", series["year"], series["population"], BLUE)]
    if math.isfinite(k):
        marks.append(Line("Carrying capacity, K", years, [k, k], GREY, dashed=True))
        marks.append(Line("Fastest growth, N_max", years, [n_max(k, n)] * 2, GREEN, dashed=True))
    marks += count_marks(counts, years)
    return [Chart("Population", "Year", "Animals", marks, years), _surplus_chart(series, r, k, n)]


def _surplus_chart(series: Mapping[str, list[float]], r: float, k: float, n: float) -> Chart:
    now, removed = series["population"][-1], series["removed"][-1]
    largest = k if math.isfinite(k) else max(1, *series["population"])
    sizes = np.linspace(0, largest, 201)
    marks: list[Mark] = [Line("Yearly increase", sizes, surplus(sizes, r, k, n), BLUE)]
    if removed:
        marks.append(Line("Removed last year", [0, largest], [removed] * 2, VERMILION, dashed=True))
    if now <= largest:
        marks.append(Points("Now", [now], [surplus(now, r, k, n)], GREEN))
    y_range = (0, None) if r >= 0 else (None, 0)
    return Chart("Surplus at each size", "Population", "Animals a year", marks, y_range=y_range)
