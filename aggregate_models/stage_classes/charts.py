"""The charts of a run of the Chitwan rhino model."""

from collections.abc import Mapping

from aggregate_models.records import Count, count_marks
from wildrange.charts import (
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    AnyChart,
    Chart,
    Line,
    Mark,
)


def charts_of(
    series: Mapping[str, list[float]],
    years: tuple[float, float],
    counts: tuple[Count, ...],
    reconstructed: bool,
) -> list[AnyChart]:
    """The population beside the counts, its stages, and the removals."""
    year = series["year"]
    population: list[Mark] = [Line("Modelled", year, series["population"], BLUE)]
    population += count_marks(counts, years)
    stages = [
        Line(stage.capitalize(), year, series[stage], colour)
        for stage, colour in (("calves", ORANGE), ("subadults", GREEN), ("adults", PURPLE))
    ]
    # A row holds what was taken in the year before it.
    removals = [
        Line(kind.capitalize(), year[:-1], series[kind][1:], colour)
        for kind, colour in (("poached", VERMILION), ("translocated", SKY))
    ]
    removals_title = "Removals (reconstructed, approximate)" if reconstructed else "Removals"
    return [
        Chart("Rhinos", "Year", "Animals", population, years),
        Chart("Stages", "Year", "Animals", stages, years),
        Chart(removals_title, "Year", "Animals a year", removals, years),
    ]
