import numpy as np
import pytest

from wildrange import InputError, load_scenario
from wildrange.registry import model_class
from wildrange.streams import Streams


def population(model):
    model.run_model()
    return model.series["population"]


def test_a_model_records_step_0_and_each_step_and_ends_itself():
    model = load_scenario("walk", {"gain": 2, "years": 2}).build()
    model.run_model()
    table = model.datacollector.get_model_vars_dataframe()
    assert table.to_dict("list") == {
        "step": [0, 1, 2],
        "year": [0, 1, 2],
        "population": [100, 102, 104],
    }


def test_with_no_seed_one_is_drawn_and_repeats_the_run():
    walk = model_class("walk")
    first = walk(noise=1)
    assert first.seed != walk(noise=1).seed
    assert population(first) == population(walk(noise=1, seed=first.seed))


def test_a_numpy_generator_serves_as_rng():
    walk = model_class("walk")
    assert walk(rng=np.random.default_rng(1)).seed == walk(rng=np.random.default_rng(1)).seed


@pytest.mark.parametrize(
    "given", [{"seed": -1}, {"seed": 1.5}, {"seed": 1, "rng": 1}, {"replicate": "a"}]
)
def test_an_impossible_seed_is_refused(given):
    with pytest.raises(InputError, match=next(iter(given))):
        model_class("walk")(**given)


def test_draws_of_one_process_leave_the_others_alone():
    busy, idle = Streams(1, 0), Streams(1, 0)
    busy["poaching"].random(), busy.numpy("poaching").random()
    assert busy["mortality"].random() == idle["mortality"].random()
    assert busy.numpy("rain").random() == idle.numpy("rain").random()


def test_no_two_seeds_replicates_or_processes_share_a_stream():
    draws = {
        Streams(seed, i)[name].random() for seed in range(9) for i in range(9) for name in "ab"
    }
    assert len(draws) == 9 * 9 * 2
