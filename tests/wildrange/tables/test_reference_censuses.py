import pytest

from wildrange.tables import AmbiguousTableError, read_census

WOLVES = {"count_column": "wolves"}
# The options in the order that they are asked for, and one row as it stands in the file.
CENSUSES = {
    "rmnp_elk.csv": ({}, [1983, 1562]),
    "lynx_census_harvest.csv": ({}, [2016, 38, 38]),
    "lynx_no_year_column.csv": ({"year_column": "Observation"}, [114, 3396]),
    "isle_royale_wolves_moose.csv": (WOLVES, [2019, 15]),
    "isle_royale_wolves_moose.xlsx": ({"sheet": "1. population level data"} | WOLVES, [1959, 20]),
    "hare_lynx.csv": ({"count_column": "lynx"}, [1904, 59400]),
    "kruger_census_long.tsv": ({"species": "Buffalo"}, [1997, 19477]),
    "karoo_census_long.tsv": ({"species": "Springbok", "repeats": "last"}, [2005, 239]),
    "golden_gate_census_long.tsv": ({"species": "Burchell's zebra"}, [1994, 131]),
    "garamba_survey.csv": ({"species": "Alcelaphus buselaphus"}, [2012, 552]),
    "owid_rhino_populations.csv": ({"site": "Nepal"}, [2016, 645]),
    "owid_rhinos_poached.csv": (
        {"site": "Africa", "count_column": "Rhinos Poached (AfRSG, 2019)"},
        [2015, 1349],
    ),
    "yellowstone_grizzly.csv": ({}, [1997, 99]),
    "serengeti_wildebeest.csv": ({}, [1989, 1.686, 0.04]),
    "serengeti_wild_dogs.csv": ({}, [1991, 26]),
    "gray_whales.csv": ({}, [1997, 26635]),
}


@pytest.mark.parametrize("name", CENSUSES)
def test_real_census_reads_once_its_questions_are_answered(reference_data, name):
    path = reference_data / "census" / name
    answers, row = CENSUSES[name]
    given = {}
    for option, answer in answers.items():
        with pytest.raises(AmbiguousTableError, match=f"--{option.replace('_', '-')}") as raised:
            read_census(path, **given)
        assert raised.value.option == option
        assert answer in raised.value.choices
        given[option] = answer
    assert row in read_census(path, **given).frame.to_numpy().tolist()
