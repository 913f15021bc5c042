"""A sweep with Mesa's own batch runner."""

import mesa
import pandas as pd

from tiger_abm import TigerModel

if __name__ == "__main__":  # the worker processes import this file again
    rows = mesa.batch_run(
        TigerModel,
        {
            "cub_survival": [0.4, 0.6],
            "seed": range(3),  # not `iterations`, which would repeat one run of a fixed seed
            "gestation_months": "3,4",  # as text, because a list would be swept
            "years": 5,
        },
        number_processes=2,
        data_collection_period=1,
        max_steps=100_000,  # each run ends itself, and Mesa's default of 1,000 could cut it short
        display_progress=False,
    )
    after_burn_in = pd.DataFrame(rows).query("year > 0")
    print(after_burn_in.groupby("cub_survival")["population"].mean())
