"""A population's yearly counts, with any removals."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from wildrange.errors import InputError
from wildrange.tables.columns import Column
from wildrange.tables.reading import read_with_options
from wildrange.tables.table import Table

_COUNT_HEADINGS = (
    "counts, counted, census, population, population size, pop, pop size, abundance, estimate, "
    "n, nhat, number, numbers, total, animals, individuals, anzahl, bestand, effectif, nombre, "
    "conteo, poblacion, contagem, aantal"
)
_REMOVAL_HEADINGS = (
    "removal, removed, harvest, harvested, offtake, off take, catch, cull, culls, culled, hunted, "
    "hunting, moved out, "
    "poached, poaching, killed, kills, shot, translocated, translocation, translocations, "
    "captured, captures, sold"
)
_COLUMNS = (
    Column("year", kind="year"),
    Column("count", _COUNT_HEADINGS.split(", "), low=0, empty="missing", any_heading=True),
    Column(
        "removals", _REMOVAL_HEADINGS.split(", "), required=False, low=0, empty="zero", summed=True
    ),
)


def read_census(
    source: Any,
    *,
    sheet: str | int | None = None,
    year_column: str | None = None,
    count_column: str | None = None,
    removals_column: str | Sequence[str] | None = None,
    species: str | None = None,
    site: str | None = None,
    where: str | Sequence[str] | Mapping[str, Any] | None = None,
    repeats: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    parameter: str | None = None,
) -> Table:
    """Read one population's counts.

    The frame has ``year`` (each once, rising), ``count`` and, if the table has them,
    ``removals``. A year with removals but no count is kept, with a count of NaN. A year with
    neither is left out. Empty removals are zero.

    Several columns of removals, such as poached and translocated, are added up;
    ``removals_column`` names one or several, or is "none". The source and the other options are
    those of :func:`read_table`. Unless ``parameter`` is given, messages name an option as a
    command-line flag, such as ``--count-column``.
    """
    options = {
        "sheet": sheet,
        "year_column": year_column,
        "count_column": count_column,
        "removals_column": removals_column,
        "species": species,
        "site": site,
        "where": where,
        "repeats": repeats,
        "decimal": decimal,
        "encoding": encoding,
    }
    table = read_with_options(source, _COLUMNS, ("year",), False, options, parameter, True)
    if table.frame.empty:
        raise InputError(f"{table.name} has no rows of data.")
    _check_century(table)
    return _without_empty_years(table)


def _check_century(table: Table) -> None:
    """Years written 98, 99, 00, 01 would sort into the wrong order."""
    years = table.frame["year"].tolist()
    for row, (year, following) in enumerate(pairwise(years)):
        if year < 100 and following - year > 50:
            raise InputError(
                f"{table.place(row)}: the century of the year {year:02} is not clear. "
                "Write every year with four digits."
            )


def _without_empty_years(table: Table) -> Table:
    frame = table.frame
    kept = frame["count"].notna()
    if not kept.any():
        raise InputError(
            f'{table.name}: the column "{table.headings["count"][0]}" is empty in the rows taken. '
            "Fill it in, or choose another column, species or site."
        )
    if "removals" in frame:
        kept |= frame["removals"] > 0
    if kept.all():
        return table
    years = frame["year"][~kept].tolist()
    shown = ", ".join(map(str, years[:30])) + (" and more" if len(years) > 30 else "")
    return replace(
        table,
        frame=frame[kept].reset_index(drop=True),
        notes=(*table.notes, f"There is no count for {shown}."),
        row_numbers=tuple(table.row_numbers[row] for row in frame.index[kept]),
    )
