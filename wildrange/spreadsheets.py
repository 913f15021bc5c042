"""Writing CSV that a spreadsheet opens as data."""

import re
from pathlib import Path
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
    return _harmless(frame).to_csv(index=False, lineterminator="\n")


def write_csv(frame: Any, path: Path) -> None:
    """The same to a file, a few rows at a time."""
    _harmless(frame).to_csv(path, index=False, lineterminator="\n", chunksize=200)


def _harmless(frame: Any) -> Any:
    texts = {
        name: frame[name].map(as_cell) for name in frame if frame[name].dtype.kind not in "biuf"
    }
    return frame.assign(**texts).rename(columns=as_cell)
