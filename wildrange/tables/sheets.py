"""A grid of cells, before anything is known of its layout."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from wildrange.tables.sources import Cell

Row = tuple[Cell, ...]

# The row limit is on data, so early checks of a whole file leave room for titles and notes.
SPARE_ROWS = 100


@dataclass(frozen=True)
class Sheet:
    """A worksheet, a text file or data in memory. Rows may differ in length.

    ``merged`` gives the value of each (row, column) that lies under the top of a merged cell.
    ``line`` is what the user would call one of ``rows``: "column", once it is transposed.
    """

    name: str
    rows: Sequence[Row]
    title: str = ""
    separator: str = ""
    hidden: bool = False
    in_memory: bool = False
    merged: Mapping[tuple[int, int], Cell] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    line: str = "row"

    def number(self, row: int) -> int:
        """A row's number as the user sees it. In memory, the headings are not a row."""
        return row if self.in_memory else row + 1

    def place(self, row: int) -> str:
        """Where a row is, to start a message."""
        return f"{self.name}, {self.line} {self.number(row)}"

    def cell(self, row: int, column: int) -> Cell:
        """One cell, which is empty if its row stops short."""
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def label(self, row: int, column: int) -> Cell:
        """A cell that says what its row is about. Unlike an amount, it may span several rows."""
        cell = self.cell(row, column)
        return self.merged.get((row, column), "") if cell == "" else cell


def filled(row: Row) -> list[Cell]:
    """The cells that hold something."""
    return [cell for cell in row if cell != ""]


def quoted(cell: object) -> str:
    """A cell for a message: on one line, short, and with no control characters."""
    text = " ".join(str(cell)[:200].split())
    text = "".join(each for each in text if each.isprintable())
    return f'"{text}"' if len(text) <= 70 else f'"{text[:67]}..."'
