import pytest

from rhino_ibm import RhinoModel
from wildrange import InputWarning


def empty_valley(**parameters):
    return RhinoModel(seed=1, initial_population=0, kills=None, captures=None, **parameters)


@pytest.mark.parametrize(
    ("parameters", "days"),
    [
        ({}, 3),
        ({"scouts": 300}, 1),
        ({"patrol_days": 15}, 2.2),
        ({"performance": 0.5}, 6),
        ({"area_km2": 5000}, 1.5),
        ({"scouts": 10}, 9),
        ({"scouts": 0}, 9),
        ({"scouts": 0, "max_foray_days": 14}, 14),
        ({"scouts": 0, "detection_days": 2}, 2),
    ],
)
def test_days_to_find_a_gang(parameters, days):
    assert empty_valley(**parameters).series["detection_days"] == [pytest.approx(days)]


def test_recorded_patrols_hold_until_1989_and_the_settings_after(run):
    days = run(empty_valley(start_year=1986, years=4, detection_days=1))["detection_days"]
    assert days[1::12] == pytest.approx([9, 33 / 9.86, 3, 1])


@pytest.mark.parametrize(
    ("scouts", "usd_per_km2"), [(200, 147), (500, 307), (350, 227), (800, 467)]
)
def test_cost_lies_on_the_line_through_the_papers_two_budgets(run, scouts, usd_per_km2):
    model = empty_valley(scouts=scouts, years=2)
    assert model.outcomes()["yearly_cost_usd"] == pytest.approx(10_000 * usd_per_km2)
    run(model)
    assert model.outcomes()["total_cost_usd"] == pytest.approx(20_000 * usd_per_km2)


def test_hiring_scouts_now_does_not_change_the_past(run):
    few, many = (run(empty_valley(start_year=1982, years=8, scouts=n)) for n in (100, 500))
    for name in ("cost_usd", "detection_days"):
        assert few[name][:85] == many[name][:85]
        assert few[name][85] != many[name][85]


def test_scouts_hired_mid_run_take_effect_next_month(run):
    model = empty_valley()
    run(model, 3)
    model.parameters = model.parameters.changed(scouts=300)
    assert run(model, 1)["detection_days"][-2:] == pytest.approx([3, 1])


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"scouts": 300, "start_year": 1984, "years": 5}, "scouts has no effect"),
        ({"scout_placement": "river"}, "Set hunting to local"),
        ({"landscape": "homogeneous:4x4", "area_km2": 50}, "area_km2 has no effect"),
    ],
)
def test_user_is_warned_of_a_setting_that_does_nothing(parameters, message):
    with pytest.warns(InputWarning, match=message):
        empty_valley(**parameters)
