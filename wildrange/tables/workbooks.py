"""XLSX, XLS and ODS."""

import io
import pickle
import re
import subprocess
import sys
import zipfile
from collections.abc import Sequence
from typing import Any

from wildrange.errors import InputError
from wildrange.limits import MAX_CELLS, MAX_TABLE_ROWS, check_limit
from wildrange.tables import workbook_process
from wildrange.tables.decoding import not_a_table
from wildrange.tables.sheets import SPARE_ROWS, Row, Sheet
from wildrange.tables.sources import Cell, as_cell, check_size

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_MOST_UNPACKED_MB = 500
_MOST_PACKING = 100
_CELL_WITH_CONTENT = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,10})"[^<>/]*>(?!</c>)')
_UNCALCULATED = re.compile(
    rb'(<c r="\w+")(?: s="\d+")?(?: t="n")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def is_workbook(content: bytes) -> bool:
    """Whether the content starts as a workbook does, whatever the file is called."""
    return content.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(content: bytes, name: str) -> tuple[Sheet, ...]:
    """Every worksheet."""
    size = len(content)
    if content.startswith(_ZIP):
        content, size = _checked_archive(content, name)
    sheets = []
    for title, hidden, height, width, cells, merges in _unpacked(content, size, name):
        place = f'{name}, sheet "{title}"'
        check_size(height, width, place, SPARE_ROWS)
        rows = [tuple(map(as_cell, row)) for row in cells]
        sheets.append(Sheet(place, rows, title, hidden=hidden, merged=_merged(rows, merges)))
    return tuple(sheets)


def _checked_archive(content: bytes, name: str) -> tuple[bytes, int]:
    """The archive, with failed formulas made visible, and its unpacked size."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        members = [
            each
            for each in archive.infolist()
            if each.filename.endswith((".xml", ".rels", ".bin", "mimetype"))
        ]
        size = sum(member.file_size for member in members)
        most_mb = min(_MOST_UNPACKED_MB, 20 + _MOST_PACKING * len(content) // 10**6)
        check_limit(size / 1e6, most_mb, f"{name} unpacks to {{}} MB", "Save the table as CSV.")
        parts = {each.filename: archive.open(each).read(each.file_size) for each in members}
    except InputError:
        raise
    except Exception:  # A damaged archive raises many unrelated kinds, from several modules.
        raise not_a_table(name) from None
    changed = False
    for path, xml in parts.items():
        if "worksheets/" in path:
            _check_extent(xml, name)
            parts[path] = _with_visible_failures(xml)
            changed |= parts[path] != xml
    if changed:
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            for path, xml in parts.items():
                archive.writestr(path, xml)
        content = packed.getvalue()
    return content, size


def _check_extent(xml: bytes, name: str) -> None:
    """Refuse a sheet whose farthest cells span too much, however few of them are filled."""
    # Rows are stored in order, so a sheet that is too long shows it at its end.
    for _, row in _CELL_WITH_CONTENT.findall(xml[-100_000:])[-1:]:
        check_size(int(row), 1, name, SPARE_ROWS)
    height, columns = 0, set()
    for cell in _CELL_WITH_CONTENT.finditer(xml):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    widths = (
        sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
        for letters in columns
    )
    check_size(height, max(widths, default=0), name, SPARE_ROWS)


def _with_visible_failures(xml: bytes) -> bytes:
    """Calamine reads #DIV/0! and formulas that were never calculated as empty. Make them text."""
    xml = xml.replace(b' t="e"', b' t="str"')
    if b"<f>" not in xml:
        return xml
    return _UNCALCULATED.sub(rb'\1 t="str"><v>#UNCALCULATED!</v></c>', xml)


def _unpacked(content: bytes, size: int, name: str) -> list[Any]:
    limits = (200_000_000 + 30 * size, MAX_TABLE_ROWS + SPARE_ROWS, MAX_CELLS)
    command = [sys.executable, "-P", workbook_process.__file__, *map(str, limits)]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=30 + size / 1e6)
    except subprocess.TimeoutExpired:
        raise not_a_table(name) from None
    if done.returncode == 0:
        return pickle.loads(done.stdout)
    if b"ModuleNotFoundError" in done.stderr:
        raise ModuleNotFoundError("Reading a workbook needs the package python-calamine.")
    if b"PasswordError" in done.stderr:
        raise InputError(f"{name} is protected by a password. Save a copy without one.")
    if b"memory" in done.stderr.lower():
        raise InputError(
            f"{name} is damaged, or spans far more cells than it fills. "
            "Copy the table to a new file."
        )
    raise not_a_table(name)


def _merged(rows: Sequence[Row], merges: Sequence[Any]) -> dict[tuple[int, int], Cell]:
    merged: dict[tuple[int, int], Cell] = {}
    for (top, left), (bottom, _) in merges:
        if top < len(rows) and left < len(rows[top]) and len(merged) < MAX_TABLE_ROWS:
            for row in range(top + 1, min(bottom + 1, len(rows))):
                merged[row, left] = rows[top][left]
    return merged
