import datetime
import zipfile

import openpyxl
import pytest

from wildrange.errors import InputError
from wildrange.tables import AmbiguousTableError, read_census

ELK = [["Elk survey"], [], ["Year", "Count"], [1994, 510], [1995, "1 562"], ["Total", 2072]]


def rows(table):
    return table.frame.to_numpy().tolist()


def edited(path, member, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[member]
    parts[member] = parts[member].replace(old, new)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_workbook_is_known_by_its_content_and_its_table_is_found(workbook, ending):
    path = workbook({"Read me": [["Counts by year"]], "2019": ELK}, f"counts.{ending}")
    table = read_census(path.rename(path.with_suffix(".csv")))
    assert rows(table) == [[1994, 510], [1995, 1562]]
    assert table.place(1) == 'counts.csv, sheet "2019", row 5'


def test_user_chooses_between_sheets_that_could_both_be_the_census(workbook):
    path = workbook({"Elk": ELK, "Moose": [["Date", "N"], [datetime.date(2001, 3, 4), 7]]})
    with pytest.raises(AmbiguousTableError, match="--sheet") as raised:
        read_census(path)
    assert raised.value.choices == ("Elk", "Moose")
    assert rows(read_census(path, sheet="moose")) == rows(read_census(path, sheet=2)) == [[2001, 7]]


def test_merged_species_cell_names_all_its_rows(workbook):
    path = workbook({"A": [["Species", "Year", "N"], ["Elk", 1, 5], [None, 2, 6], ["Moose", 1, 7]]})
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("A2:A3")
    book.save(path)
    assert rows(read_census(path, species="Elk")) == [[1, 5], [2, 6]]


@pytest.mark.parametrize("cell", ["#DIV/0!", "=1+2"])
def test_formula_without_a_result_is_not_taken_for_no_removals(workbook, cell):
    path = workbook({"A": [["Year", "N", "Culled"], [1994, 5, cell]]})
    with pytest.raises(InputError, match=r"row 2: .* a formula with no result"):
        read_census(path)


@pytest.mark.parametrize("far", [b"XFD1048576", b"XFD900000"])
def test_one_far_cell_does_not_exhaust_memory(workbook, far):
    path = edited(workbook({"A": ELK}), "xl/worksheets/sheet1.xml", b'r="B6"', b'r="%s"' % far)
    with pytest.raises(InputError, match="the limit is"):
        read_census(path)


def test_row_repeated_without_end_is_refused(workbook):
    path = workbook({"A": [[1] * 40]}, "counts.ods")
    repeated = b'<table:table-row table:number-rows-repeated="1000000">'
    with pytest.raises(InputError, match=r"spans|damaged"):
        read_census(edited(path, "content.xml", b"<table:table-row>", repeated))


def test_sheet_that_is_only_formatted_to_its_end_is_read(workbook):
    blank = b'<row r="1048576"><c r="Z1048576" s="0"></c></row></sheetData>'
    xlsx = edited(workbook({"A": ELK}), "xl/worksheets/sheet1.xml", b"</sheetData>", blank)
    blank = (
        b'<table:table-row table:number-rows-repeated="1048570">'
        b'<table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:table>'
    )
    ods = edited(workbook({"A": ELK}, "a.ods"), "content.xml", b"</table:table>", blank)
    assert rows(read_census(xlsx)) == rows(read_census(ods)) == [[1994, 510], [1995, 1562]]


def test_archive_that_unpacks_to_far_more_is_refused(workbook):
    path = workbook({"A": ELK})
    padding = b" " * 80_000_000 + b"<sheetData>"
    with pytest.raises(InputError, match="unpacks to 80 MB"):
        read_census(edited(path, "xl/worksheets/sheet1.xml", b"<sheetData>", padding))


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_half_downloaded_workbook_is_refused(workbook, saved, ending):
    content = workbook({"A": ELK}, f"counts.{ending}").read_bytes()
    with pytest.raises(InputError, match="damaged"):
        read_census(saved(content[:1000]))
