"""Writing CSV that a spreadsheet opens as data."""

import re
from typing import Any

_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def as_cell(value: Any) -> Any:
    """The value, with an apostrophe before text that a spreadsheet would run as a formula."""
    if isinstance(value, str) and _FORMULA_START.match(value) and not _NUMBER.fullmatch(value):
        return f"'{value}"
    return value


def csv_text(frame: Any) -> str:
    """A data frame as CSV."""
    return frame.map(as_cell).rename(columns=as_cell).to_csv(index=False, lineterminator="\n")
