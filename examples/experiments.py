"""The experiment commands as Python functions."""

import wildrange
from wildrange import Scenario

risk = wildrange.run("tiger-economics", {"years": 50}, replicates=32, seed=1, quasi_extinction=20)
print(risk.answer)

grid = wildrange.sweep("chitwan-rhino", {"carrying_capacity": "500:1500:5"}, replicates=1, seed=1)
print(grid.summary[["carrying_capacity", "final_population"]])

plans = [Scenario("zambezi-rhino", {"scouts": n}, name=f"{n} scouts") for n in (100, 300)]
print(wildrange.compare(plans, {"years": 3}, replicates=8, seed=1).answer)

needed = wildrange.solve(
    "chitwan-rhino", {"birth_rate": (0.2, 0.6)}, "final_population>=500", replicates=1, seed=1
)
print(needed.findings)
