import json
from typing import Any

import pandas as pd
import pytest

from wildrange import Parameters, parameter
from wildrange.tables import Column, TableInput, read_table

RAIN = [Column("year", kind="year"), Column("rain", empty="missing")]


class Weather(Parameters):
    rainfall: Any = parameter(None, "Rain in each year.", file=TableInput())


@pytest.mark.parametrize(
    "value",
    ["rain.csv", {"path": "rain.csv", "rain_column": "b"}, '{path="rain.csv", rain_column="b"}'],
)
def test_results_keep_a_copy_that_reads_like_the_users_file(saved, tmp_path, value):
    original = saved("year,rain,b\n1901,600,700", "rain.csv")
    table_input, results = TableInput(), tmp_path / "results"
    located = table_input.located(Weather.checked({"rainfall": value}).rainfall, tmp_path)
    assert table_input.names_file(located)
    expected = read_table(located, RAIN).records()
    recorded = json.dumps(table_input.copied(located, results / "inputs", results))
    original.unlink()
    assert str(tmp_path) not in recorded
    assert (
        read_table(table_input.located(json.loads(recorded), results), RAIN).records() == expected
    )


def test_data_frame_is_recorded_as_plain_data(tmp_path):
    frame = pd.DataFrame({"rain": [1.125, None]}, pd.to_datetime(["1901-01-01", "1902-01-01"]))
    assert not TableInput().names_file(frame)
    recorded = json.dumps(TableInput().copied(frame, tmp_path, tmp_path), allow_nan=False)
    expected = [{"year": 1901, "rain": 1.125}, {"year": 1902}]
    assert read_table(json.loads(recorded), RAIN).records() == expected


def test_parameter_without_a_table_stays_empty(tmp_path):
    assert TableInput().located(None, tmp_path) is None
    assert TableInput().copied(None, tmp_path, tmp_path) is None
