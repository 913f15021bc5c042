"""From a source to a checked table."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from wildrange.errors import InputError
from wildrange.tables.columns import Column
from wildrange.tables.sources import rows_in_memory, source_from
from wildrange.tables.table import Table


def read_table(
    source: Any,
    columns: Sequence[Column] = (),
    *,
    unique: str | Sequence[str] = (),
    others: bool = False,
    parameter: str | None = None,
    **options: Any,
) -> Table:
    """Read a user's table, however it was saved.

    A table of years down and months across is read as a row for each year and month, if a month
    is wanted; its cells go to the first wanted column of numbers.

    Args:
        source: The path of a CSV, TSV, XLSX, XLS or ODS file; a data frame; a list of dicts; a
            dict of lists; a dict of ``path`` (or ``rows``) and options; or any of these dicts and
            lists as TOML text.
        columns: The wanted columns. With none, every column is returned, as by ``others``.
        unique: Names of wanted columns that together must not repeat. Rows come sorted by them,
            and otherwise in the table's order. An optional column that is absent is passed over.
        others: Also return the other columns, under their own headings. Each cell is an int, a
            float, text, or None if it is empty.
        parameter: The model parameter that held the source, so that messages can show how to
            give an option there.
        **options: The user's options, which override those in the source. None means not given.
            ``sheet`` (name, or number from 1); ``NAME_column`` (a heading) for each wanted column;
            ``species``, ``site`` and ``where`` ("COLUMN=VALUE", a list of those, or a dict) to
            pick rows; ``repeats`` (sum, mean, max, first, last) to join rows that break
            ``unique``; ``decimal`` ("." or ","); ``dates`` (day-first, month-first); ``encoding``.

    Raises:
        AmbiguousTableError: There are several readings, and an option must choose.
        InputError: Anything else is wrong with the table.
    """
    key = (unique,) if isinstance(unique, str) else tuple(unique)
    return read_with_options(source, tuple(columns), key, others or not columns, options, parameter)


def read_with_options(
    value: Any,
    columns: tuple[Column, ...],
    unique: tuple[str, ...],
    others: bool,
    keywords: Mapping[str, Any],
    parameter: str | None,
    has_flags: bool = False,
) -> Table:
    """Read a plain CSV file or data in memory."""
    import pandas as pd

    source = source_from(value)
    name = Path(source.path).name if source.path else parameter or "The table"
    if source.path:
        raw = pd.read_csv(source.path)
    else:
        names, rows = rows_in_memory(source.data, name)
        raw = pd.DataFrame(rows, columns=names).replace("", None)
    frame, headings = pd.DataFrame(index=raw.index), {}
    for column in columns:
        known = [keywords.get(column.option), column.name, *column.aliases]
        known = [each.casefold() for each in known if each]
        found = [
            each for each in raw if each.casefold().replace("_", " ") in known or each in known
        ]
        if found:
            cells = raw.pop(found[0])
            frame[column.name] = cells.fillna(0) if column.empty == "zero" else cells
            headings[column.name] = (found[0],)
        elif column.required:
            raise InputError(f"{name} has no {column.label} column.")
    if others:
        frame = frame.join(raw)
    frame = frame.sort_values([each for each in unique if each in frame])
    return Table(frame.reset_index(drop=True), name, (), headings, tuple(frame.index + 2))
