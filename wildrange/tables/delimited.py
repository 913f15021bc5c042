"""CSV, TSV and their like."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from wildrange.errors import InputError
from wildrange.tables.decoding import decoded, not_a_table
from wildrange.tables.sheets import SPARE_ROWS, Row, Sheet
from wildrange.tables.sources import check_size
from wildrange.tables.values import is_value

_SEPARATORS = "\t;,|"
_END = "\0"
_MOST_COLUMNS = 100_000


def read_delimited(content: bytes, name: str, encoding: str | None) -> Sheet:
    """The cells of a text table, whose separator is found from its first lines."""
    body = content.rstrip(b"\r\n\0")
    check_size(
        max(body.count(b"\n"), body.count(b"\r")) if b"\0" not in body else 0, 1, name, SPARE_ROWS
    )
    text, notes = decoded(content, name, encoding)
    if re.match(r"\s*(%PDF|\{\\rtf|<[?!]|<html|<table)", text[:200], re.IGNORECASE):
        raise not_a_table(name)
    text = re.sub(r"(?m)^```\w*$", "", text) if "```" in text else text
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t]*\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text[:50_000])
    if separator == '"':
        raise not_a_table(name)
    lines = text.rstrip("\n").count("\n") + 1
    check_size(lines, 1, name, SPARE_ROWS)
    check_size(1, text.count(separator) if separator != " " else len(text) // 8, name)
    rows = _rows(text, separator, name)
    width = max(map(len, rows), default=0)
    if width > _MOST_COLUMNS:
        raise not_a_table(name)
    check_size(len(rows), width, name, SPARE_ROWS + len(rows))
    return Sheet(name, rows, separator=separator, notes=notes)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text)
    trimmed = (line.strip(" \n") + "\n" for line in lines) if separator == " " else lines
    return csv.reader(trimmed, delimiter=separator, skipinitialspace=True)


def _separator(start: str) -> str:
    """The one that frees the most numbers, or failing that splits the most rows."""

    def merit(separator: str) -> tuple[int, int]:
        split = [row for row in islice(_records(start, separator), 300) if len(row) > 1]
        return sum(is_value(cell.strip()) for row in split for cell in row), len(split)

    best = max(_SEPARATORS, key=merit)
    numbers, rows = merit(best)
    spaced_numbers, spaced_rows = merit(" ")
    if not numbers and spaced_numbers >= spaced_rows > 2 * rows:
        return " "
    return best if rows else ","


def _rows(text: str, separator: str, name: str) -> list[Row]:
    rows: list[Row] = []
    has_quotes = '"' in text
    try:
        # A quote that never closes swallows the end mark with everything else.
        for record in _records(f"{text}\n{_END}", separator):
            if has_quotes and any(_swallows_rows(cell, separator, len(record)) for cell in record):
                break
            if record == [_END]:
                return rows
            rows.append(tuple(map(str.strip, record)))
    except csv.Error:
        if not has_quotes:
            raise not_a_table(name) from None
    raise InputError(
        f'{name}, row {len(rows) + 1}: a quotation mark (") is not closed, so the rows below run '
        "into one cell. Close it or remove it."
    )


def _swallows_rows(cell: str, separator: str, width: int) -> bool:
    if "\n" not in cell:
        return False
    return _END in cell or any(
        line.count(separator) >= max(width - 1, 1)
        and any(is_value(part) for part in line.split(separator))
        for line in cell.split("\n")[1:]
    )
