import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wildrange.errors import InputError
from wildrange.tables import AmbiguousTableError, Column, read_census, read_table

MONTHLY = [
    Column("year", kind="year"),
    Column("month", kind="month", required=False),
    Column("count", kind="whole", empty="missing", any_heading=True),
]
WORDS = (
    'year|count|Year|month|date|species|site|poached|culled|total removed|Jan|Feb|Dec|Total|||NA|"'
    "|1994|1995|1996|1994/95|01/02/1994|1994-02|0|1|-1|1.562|1,562|2.5|1e999|1e300|(mm)|# a|Elk|é"
)
CELLS = st.sampled_from(WORDS.split("|")) | st.text(max_size=4)
GRIDS = st.lists(st.lists(CELLS, max_size=5), max_size=7)


def read_every_way(source):
    for read in (
        read_census,
        read_table,
        lambda source, **options: read_table(source, MONTHLY, unique=["year", "month"], **options),
    ):
        options = {}
        with contextlib.suppress(InputError):
            for _ in range(4):
                try:
                    read(source, **options)
                    break
                except AmbiguousTableError as error:
                    options[error.option] = error.choices[0]


@settings(max_examples=100)
@given(start=st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"year,n\n"]), rest=st.binary())
def test_any_bytes_give_a_table_or_a_message(saved, start, rest):
    read_every_way(saved(start + rest))


@settings(max_examples=200)
@given(
    headings=st.sampled_from(
        [[], ["year", "count"], ["year", "Dec", "Jan"], ["date", "site", "n"]]
    ),
    grid=GRIDS,
    separator=st.sampled_from(",;\t "),
)
def test_any_jumble_of_cells_gives_a_table_or_a_message(saved, headings, grid, separator):
    read_every_way(saved("\n".join(map(separator.join, [headings, *grid]))))


@settings(max_examples=60)
@given(st.lists(st.dictionaries(CELLS, CELLS | st.floats() | st.integers() | st.dates())))
def test_any_rows_in_memory_give_a_table_or_a_message(rows):
    read_every_way(rows)


@pytest.mark.parametrize("ending", ["xlsx", "xls"])
@settings(max_examples=8)
@given(damage=st.lists(st.tuples(st.integers(8, 2000), st.integers(0, 255)), min_size=1))
def test_damaged_workbook_gives_a_table_or_a_message(workbook, saved, ending, damage):
    content = bytearray(workbook({"A": [["year", "n"], [1, 2]]}, f"a.{ending}").read_bytes())
    for place, byte in damage:
        content[place] = byte
    with contextlib.suppress(InputError):
        read_census(saved(bytes(content)))


@settings(max_examples=60)
@given(
    counts=st.dictionaries(st.integers(1800, 2100), st.integers(0, 10**7), min_size=1),
    style=st.sampled_from([(",", "{}"), (",", '"{:,}"'), (";", "{},0"), ("\t", "{:,.2f}")]),
    encoding=st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_every_count_that_was_saved_is_read(saved, counts, style, encoding):
    separator, form = style
    lines = [f"{year}{separator}{form.format(count)}" for year, count in counts.items()]
    text = "\r\n".join(["Relevé, annuel", f"Year{separator}Count", *lines, "Park office"])
    frame = read_census(saved(text.encode(encoding))).frame
    assert list(zip(frame["year"], frame["count"], strict=True)) == sorted(counts.items())


def test_table_past_the_row_limit_is_refused(saved):
    with pytest.raises(InputError, match="the limit is 1,000,000"):
        read_census(saved("year,n\n" + "1,2\n" * 1_100_000))
