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
    texts = {
        name: frame[name].map(as_cell) for name in frame if frame[name].dtype.kind not in "biuf"
    }
    safe = frame.assign(**texts).rename(columns=as_cell)
    return safe.to_csv(index=False, lineterminator="\n")
